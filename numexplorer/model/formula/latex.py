"""A formula as LaTeX, showing how it was read."""

import re
from typing import NamedTuple

from numexplorer.model.formula.names import INVERSES, LETTERS
from numexplorer.model.formula.tree import Node, fold, rational

# Longer than this is unreadable on a page, and slow to typeset.
MAX_LENGTH = 700
TOO_LONG = r"\text{(too long to show)}"

SUM, NEGATIVE, PRODUCT, FRACTION, POWER, ATOM = range(6)

_WRAPPED = {
    "sqrt": r"\sqrt{{{}}}",
    "cbrt": r"\sqrt[3]{{{}}}",
    "abs": r"\left|{}\right|",
    "floor": r"\left\lfloor {}\right\rfloor ",
    "ceil": r"\left\lceil {}\right\rceil ",
}
_FUNCTION_NAMES = {
    "log": r"\mathrm{ln}",
    "log2": r"\mathrm{log}_{2}",
    "log10": r"\mathrm{log}_{10}",
    "gamma": r"\Gamma ",
    "digamma": r"\psi ",
    **{inverse: rf"\mathrm{{arc{name}}}" for name, inverse in INVERSES.items()},
}


class _Piece(NamedTuple):
    text: str
    level: int  # how tightly it holds together

    def at(self, level: int) -> str:
        return self.text if self.level >= level else brackets(self.text)


class _TooLong(Exception):
    pass


def brackets(text: str) -> str:
    return rf"\left({text}\right)" if r"\frac" in text or r"\sqrt" in text else f"({text})"


def matrix_latex(rows: list[list[str]]) -> str:
    return r"\begin{pmatrix}" + r"\\".join(r"\;&\;".join(row) for row in rows) + r"\end{pmatrix}"


def stacked(lines: list[str]) -> str:
    lines = lines if len(lines) <= 6 else [*lines[:5], r"\vdots"]
    return lines[0] if len(lines) == 1 else r"\begin{array}{l}" + r"\\".join(lines) + r"\end{array}"


def name_latex(name: str) -> str:
    """sigma as σ, x1 as x₁. A name is letters, digits and primes, so nothing needs escaping."""
    match = re.fullmatch(r"([^\d_']+)_*([^']*)('*)", name)
    stem, index, primes = match.groups() if match else (re.sub(r"\W", "", name), "", "")
    stem = LETTERS.get(stem, stem)
    text = stem if len(stem) == 1 else rf"\mathrm{{{stem}}}"
    return text + (f"_{{{index.replace('_', ',')}}}" if index else "") + primes


def to_latex(formula: Node) -> str | None:
    """None for a formula too long to typeset."""
    try:
        return fold(formula, _visit).text
    except _TooLong:
        return None


def _visit(node: Node, args: list[_Piece]) -> _Piece:
    piece = _piece(node, args)
    if len(piece.text) > MAX_LENGTH:
        raise _TooLong
    return piece


def _piece(node: Node, args: list[_Piece]) -> _Piece:
    match node.op:
        case "number":
            digits, _, exponent = node.text.lower().partition("e")
            digits = ("0" if digits[0] == "." else "") + digits.rstrip(".")
            if not exponent:
                return _Piece(digits, ATOM)
            ten = "10^{" + re.sub(r"^\+?(-?)0*(?=\d)", r"\1", exponent) + "}"
            return _Piece(ten, POWER) if digits == "1" else _Piece(rf"{digits}\times {ten}", PRODUCT)
        case "variable" | "constant" | "parameter":
            return _Piece(name_latex(node.text), ATOM)
        case "neg":
            return _Piece("{-" + args[0].at(PRODUCT) + "}", NEGATIVE)
        case "=" if rational(node.args[1]) == 0:
            return args[0]
        case "+":
            right = args[1].at(PRODUCT) if args[1].text.startswith("{-") else args[1].text
            return _Piece(f"{args[0].text}+{right}", SUM)
        case "-" | "=":
            return _Piece(f"{args[0].text}-{args[1].at(PRODUCT)}", SUM)
        case "*":
            left, right = args[0].at(NEGATIVE), args[1].at(PRODUCT)
            dot = right[0].isdigit() or right.startswith(r"\frac")
            return _Piece(left + (r"\cdot " if dot else r"\,") + right, min(PRODUCT, args[0].level or PRODUCT))
        case "/":
            return _Piece(rf"\frac{{{args[0].text}}}{{{args[1].text}}}", FRACTION)
        case "^":
            return _power(node, *args)
        case "exp" if len(args[0].text) < 40:
            return _Piece(f"e^{{{args[0].text}}}", POWER)
        case "if_positive" | "unless_positive":
            relation = r"\gt" if node.op == "if_positive" else r"\le"
            return _Piece(rf"[{args[0].text}{relation} 0]\,{args[1].at(PRODUCT)}", PRODUCT)
        case op if op in _WRAPPED:
            return _Piece(_WRAPPED[op].format(args[0].text), POWER if op.endswith("rt") else ATOM)
        case op:
            name = _FUNCTION_NAMES.get(op, rf"\mathrm{{{op}}}")
            return _Piece(name + brackets(",".join(arg.text for arg in args)), POWER)


def _power(node: Node, base: _Piece, exponent: _Piece) -> _Piece:
    p = rational(node.args[1])
    raised = str(p) if p is not None and r"\frac" in exponent.text else exponent.text
    if node.args[0].op in INVERSES and p is not None and p > 1 and p.denominator == 1:
        name, _, rest = base.text.partition("}")
        return _Piece(f"{name}}}^{{{raised}}}{rest}", POWER)
    text = base.at(ATOM)
    return _Piece((f"{{{text}}}" if text.endswith("'") else text) + f"^{{{raised}}}", POWER)
