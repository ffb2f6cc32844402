"""Typed differential equations of any order, as a system of first order."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.quick import QUICK
from numexplorer.model.core.numbers import Arithmetic, Array, Literal, Real
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.formula import derivative as algebra
from numexplorer.model.formula.derivative import ZERO, derivative
from numexplorer.model.formula.latex import name_latex
from numexplorer.model.formula.names import FUNCTIONS
from numexplorer.model.formula.parser import MAX_LENGTH
from numexplorer.model.formula.program import Program
from numexplorer.model.formula.tokens import canonical
from numexplorer.model.formula.tree import Node, fold, post_order
from numexplorer.model.inputs import Inputs, items
from numexplorer.model.notation import counted

MAX_UNKNOWNS = 100
State = list[Real]  # a value for each unknown
Slopes = Callable[..., Sequence[Real]]  # of t and the unknowns
Jacobian = Callable[..., Array]  # of the same

_NAME = r"[^\W\d_²³]\w{0,20}?"
_LEIBNIZ = re.compile(rf"d\^?([2-4²³]?)\s*({_NAME})\s*/\s*d([^\W\d_])(?:\^?[2-4²³])?")
_PRIMES = {"′": "'", "’": "'", "″": "''", "”": "''", '"': "''", "‴": "'''", "\u0307": "'", "\u0308": "''"}
_TIDY: dict[str, Callable[..., Node]]
_TIDY = {"+": algebra.add, "-": algebra.sub, "*": algebra.mul, "/": algebra.div, "neg": algebra.neg}


def native(value: Literal | Real, arithmetic: Arithmetic) -> Real:
    """The number as a state holds it: Python's float for a double."""
    return float(value) if arithmetic is DOUBLE else arithmetic.number(value)


@dataclass(frozen=True)
class System:
    variable: str
    names: list[str]  # x, x', y, …
    slopes: list[Node]  # of each

    def compiled(self, arithmetic: Arithmetic, nodes: Sequence[Node] | None = None) -> Slopes:
        nodes, variables = self.slopes if nodes is None else nodes, [self.variable, *self.names]
        careful = Program(nodes, variables, arithmetic)
        if arithmetic is not DOUBLE:
            return careful
        try:
            quick = Program(nodes, variables, QUICK).__call__
        except (ArithmeticError, ValueError):
            quick = None

        def slopes(*values: float) -> Sequence[Real]:
            """Python's floats are the quicker, but they raise where IEEE has inf or NaN."""
            try:
                if quick:
                    return quick(*values)
            except (ArithmeticError, ValueError):
                pass
            return [float(value) for value in careful(*map(np.float64, values))]

        return slopes

    @cached_property
    def partials(self) -> list[Node]:
        """The entries of the Jacobian, row by row."""
        return [derivative(slope, name) for slope in self.slopes for name in self.names]

    def jacobian(self, arithmetic: Arithmetic) -> Jacobian:
        entries = self.compiled(arithmetic, self.partials)
        return lambda *values: np.array(entries(*values)).reshape(len(self.names), -1)


def with_primes(text: str) -> tuple[str, str | None]:
    """dx/dt, ẋ and x′ all as x'; and the t of dx/dt."""
    text = "".join(_PRIMES.get(c, c) for c in unicodedata.normalize("NFD", text))
    variable = match[3] if (match := _LEIBNIZ.search(text)) else None
    text = _LEIBNIZ.sub(lambda m: m[2] + "'" * int(unicodedata.normalize("NFKC", m[1]) or 1), text)
    return unicodedata.normalize("NFC", text), variable


def read_system(inputs: Inputs, field: str, stems: Sequence[str], variables: Sequence[str]) -> System:
    """`stems` are the unknowns that are expected, and `variables` the likely names of the independent one."""
    with blaming(field):
        if len(inputs.text(field)) > MAX_LENGTH:
            raise InputError(f"The equations pass the limit of {MAX_LENGTH:,} characters.")
        text, variable = with_primes(inputs.text(field))
        orders: dict[str, int] = {}
        for word, primes in re.findall(r"([^\W\d_]\w*)('+)", text):
            same = [stem for stem in stems if canonical(stem) == canonical(word)]
            stem = max(same or [stem for stem in stems if word.endswith(stem)] or [word], key=len)  # Rq' is R·q'
            orders[stem] = max(orders.get(stem, 0), len(primes))
        if not orders:
            raise InputError("There is no derivative here. Write one as x' = -x or dx/dt = -x.")
        if sum(orders.values()) > MAX_UNKNOWNS:
            raise InputError(f"The system passes the limit of {MAX_UNKNOWNS} unknowns.")
        free = [name for name in variables if name not in orders and name not in inputs.parameters] or ["s"]
        spare = re.sub(r"[a-z]{3,}", "", text)
        variable = variable or next((name for name in free if name in spare), free[0])

        def without_argument(match: re.Match[str]) -> str:
            """x(t) is x and not x·t, but cos(t) stays, even with an unknown s."""
            word = match[1].rstrip("'")
            is_unknown = word.endswith(tuple(orders)) and not word.lower().endswith(tuple(FUNCTIONS))
            return match[1] + " " if is_unknown else match[0]

        text = re.sub(rf"(\w{{1,40}}'*)\(\s*{variable}\s*\)", without_argument, text)
        texts = items(text)
        if len(texts) != len(orders):
            given = f"{counted(len(texts), 'equation')} for {', '.join(orders)}"
            raise InputError(f"Each unknown needs one equation. This is {given}.")
        names = [stem + "'" * k for stem, order in orders.items() for k in range(order)]
        highest = [stem + "'" * order for stem, order in orders.items()]
        solved = dict(_solved(equation, highest) for equation in inputs.parse_each(texts, [variable, *names, *highest]))
        if len(solved) < len(highest):
            raise InputError(f"No equation gives {next(name for name in highest if name not in solved)}.")
    system = System(variable, names, [solved.get(name + "'") or Node("variable", text=name + "'") for name in names])
    _show(inputs, field, system)
    return system


def _uses(node: Node, names: Sequence[str]) -> list[str]:
    return list({each.text for each in post_order([node]) if each.op == "variable" and each.text in names})


def _solved(equation: Node, highest: list[str]) -> tuple[str, Node]:
    """The highest derivative in the equation, and what it equals."""
    if len(found := _uses(equation, highest)) != 1:
        raise InputError(f"Each equation must hold exactly one of the highest derivatives, {', '.join(highest)}.")
    if equation.op != "=":
        raise InputError(f"This needs an equals sign, as in {found[0]} = …")
    name, (left, right) = found[0], equation.args
    if left.op == "variable" and not _uses(right, highest):
        return name, right
    factor = derivative(equation, name)
    if factor is ZERO or _uses(factor, highest):
        raise InputError(f"This cannot be solved for {name}. Write it as {name} = …")
    rest = algebra.sub(_without(right, name), _without(left, name))
    if factor.op == "neg":
        rest, factor = algebra.neg(rest), algebra.neg(factor)
    return name, rest if factor is algebra.ONE else algebra.div(rest, factor)


def _without(formula: Node, name: str) -> Node:
    """With 0 for the variable."""

    def visit(node: Node, args: list[Node]) -> Node:
        if (node.op, node.text) in (("variable", name), ("number", "0")):
            return ZERO
        if all(new is old for new, old in zip(args, node.args, strict=True)):
            return node
        return _TIDY[node.op](*args) if node.op in _TIDY else Node(node.op, tuple(args), node.text)

    return fold(formula, visit)


def _show(inputs: Inputs, field: str, system: System) -> None:
    """The reduction to first order: each derivative below the highest is an unknown of its own."""
    reduced = len({name.rstrip("'") for name in system.names}) < len(system.names)
    new = {name: f"u{k + 1}" if reduced else name for k, name in enumerate(system.names)}

    def renamed(node: Node, args: list[Node]) -> Node:
        return Node(node.op, tuple(args), new.get(node.text, node.text) if node.op == "variable" else node.text)

    lefts = [
        rf"{name_latex(new[name])}={name_latex(name)}:\quad " * reduced + name_latex(new[name]) + "'"
        for name in system.names
    ]
    inputs.show(field, *zip(lefts, (fold(slope, renamed) for slope in system.slopes), strict=True))
