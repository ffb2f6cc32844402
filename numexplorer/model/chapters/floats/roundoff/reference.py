"""The true value at each operation of a formula."""

from dataclasses import dataclass

from numexplorer.model.arithmetic import is_finite, is_nan
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.floats.roundoff.methods import trace
from numexplorer.model.core.numbers import Arithmetic, Real, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import Node, post_order

_LADDER = (40, 80, 160, 320, 640, 1280, 2560, 5120)


@dataclass(frozen=True)
class Reference:
    values: dict[Node, Wide]
    digits: int  # that it took
    floor: float  # it cannot tell a smaller relative error from none
    trusted: bool


def find_reference(formula: Node, x: Node, arithmetic: Arithmetic) -> Work[Reference]:
    """Double the digits until two precisions agree.

    Agreement alone can deceive, when both drop the same tiny term. So the digits must also span the
    sizes that occur, and 0 is believed only at the top of the ladder.
    """
    slow = any(node.op in ("gamma", "erf") for node in post_order([formula]))
    ladder, wanted = _LADDER[: -3 if slow else None], arithmetic.digits + 10
    coarse = trace(formula, x, precise(ladder[0]))
    for digits in ladder[1:]:
        yield
        if slow:
            yield from precise(digits).prepare_gamma()
        fine: dict[Node, Wide] = trace(formula, x, precise(digits))
        a, b = coarse[formula], fine[formula]
        sizes = [value.context.mag(value) for value in fine.values() if value and is_finite(value)]
        spans = digits / 2 >= 0.302 * min(max(sizes, default=0) - min(sizes, default=0), 10**6) + wanted
        agree = a == b or (is_nan(a) and is_nan(b)) or abs(a - b) * 10**wanted <= abs(b) < b.context.inf
        if agree and (digits == ladder[-1] or (spans and b and is_finite(b))):
            return Reference(fine, digits, 10.0**-wanted, True)
        if digits == ladder[-1] and (not a or not b or abs(b) * 10 ** (digits // 4) < abs(a)):
            # What shrinks as the digits grow is the round-off of a true zero.
            return Reference(fine | {formula: b * 0}, digits, 10.0**-wanted, bool(a))
        coarse = fine
    return Reference(coarse, ladder[-1], 10.0**-wanted, False)


def relative_error(value: Real, true: Real) -> float:
    """1 where a true 0 was missed; infinite where a finite value overflowed or became NaN."""
    value = precise(_LADDER[3]).number(value)
    if value == true or (is_nan(value) and is_nan(true)):
        return 0.0
    if not (is_finite(value) and is_finite(true)):
        return float("inf")
    error = float(abs((value - true) / true)) if true else 1.0
    return error if error > 1e-150 else 0.0  # less is the reference's own round-off
