"""What Bits and Number line share: the exact value of a typed constant, and the verdict on rounding it once."""

import math
from dataclasses import replace
from fractions import Fraction

from numexplorer.model.arithmetic import arithmetic_named, exact_value, is_finite, is_nan
from numexplorer.model.arithmetic.binary import Binary, Format
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import Wide
from numexplorer.model.core.reading import Caution
from numexplorer.model.core.verdict import InputError, Verdict
from numexplorer.model.core.work import completed
from numexplorer.model.formula.program import constant_value
from numexplorer.model.formula.tree import Node, literal
from numexplorer.model.notation import pretty
from numexplorer.model.truth.judgement import Part, Truth, verdict_on
from numexplorer.model.truth.settling import is_settled, true_values

_DIGITS = 50
_FAR = 2**5000  # out of every format's range, and still quick as a fraction


def exact_constant(node: Node, cautions: list[Caution]) -> Fraction | float:
    """A float only for ∞ and NaN. An irrational number is near enough to round as the true one does."""
    try:
        value = constant_value(node, arithmetic_named("exact"))
        return exact_value(value) if is_finite(value) else float(value)
    except InputError:
        truth = _true(node, cautions)
    if is_nan(truth.value) or (abs(truth.value) == math.inf and not truth.uncertainty):
        return float(truth.value)
    near = _within_reach(precise(20).mp.fadd(truth.value, 0))
    if is_far(near) or not near:
        return near
    # Whether √2·√2 is held exactly, or is a tie, depends on what is left beyond the format's bits.
    return near + exact_value(_true(Node("-", (node, literal(near))), cautions).value)


def is_far(value: Fraction) -> bool:
    """Does it only stand for a number that is too large or too small to write out?"""
    return abs(value) in (_FAR, Fraction(1, _FAR))


def _true(node: Node, cautions: list[Caution]) -> Truth:
    truth = completed(true_values([node], _DIGITS)).of[node]
    if is_finite(truth.value) and not is_settled(truth, _DIGITS):
        cautions.append(Caution("unchecked", "Even thousands of digits do not settle its last bits."))
    return truth


def _within_reach(value: Wide) -> Fraction:
    sign = -1 if value < 0 else 1
    if abs(value) > _FAR:
        return Fraction(sign * _FAR)
    return Fraction(sign, _FAR) if 0 < abs(value) * _FAR < 1 else exact_value(value)


def rounding_text(typed: Fraction, stored: float, is_tie: bool = False) -> str:
    """For a number that was rounded to a finite one other than 0."""
    error = Fraction(stored) - typed
    relative = pretty(precise(20).number(abs(error / typed)), 2)
    tie = ", from exactly halfway to the neighbour whose last bit is 0" * is_tie
    return f"with a relative error of {relative}. It was rounded {'up' if error > 0 else 'down'}{tie}."


def rounding_verdict(typed: Fraction | float, stored: float, format: Format, *sentences: str) -> Verdict:
    """Only a number that is held exactly gets the tick."""
    message = " ".join(filter(None, sentences))
    if isinstance(typed, float) and not math.isfinite(typed):
        return Verdict("ok", message, is_right=True)
    if math.isinf(stored) or (typed and not stored):
        return Verdict("ok", message, warnings=("overflow" if stored else "underflow",), correct_digits=0)
    part = Part(stored, Truth(precise(150).number(typed)), Binary(format))
    return replace(verdict_on([part], message), is_right=stored == typed)
