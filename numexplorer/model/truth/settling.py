"""The true value of a formula, and of each of its parts, from more and more digits."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from numexplorer.model.arithmetic import is_finite, is_nan
from numexplorer.model.arithmetic.precise import Precise, precise
from numexplorer.model.core.numbers import Operation, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import operations
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.truth.judgement import Truth

_MOST, _MOST_IF_SLOW = 5120, 640  # digits
_SLOW = {"gamma", "digamma", "erf"}
_TAILS = {"tanh": 1, "coth": 1, "expm1": 1, "erf": 2}  # at u, these can differ from ±1 only after |u|ᵖ digits
_POLES = {"tan", "cot", "sec", "csc"}  # theirs are not at whole numbers
_SUMS = {"+", "-", "=", "neg", "parameter"}


def _doubling(digits: int, most: int) -> Iterator[Precise]:
    """At least two."""
    yield precise(digits)
    yield precise(digits := 2 * digits)
    while (digits := 2 * digits) <= most:
        yield precise(digits)


@dataclass(frozen=True)
class TrueValues:
    """A part that has no finite value has NaN or ∞, with no uncertainty. One that is not known has an infinite one."""

    of: dict[Node, Truth]
    digits: int  # that it took


def is_settled(truth: Truth, digits: int) -> bool:
    return _Ball(truth.value, truth.uncertainty).is_known_to(digits)


class _Ball(NamedTuple):
    value: Wide
    radius: Wide

    def is_known_to(self, digits: int) -> bool:
        return bool(not self.radius or self.radius * 10**digits <= abs(self.value) < math.inf)


def true_values(formulas: Sequence[Node], wanted: int, x: Node | None = None, most: int = _MOST) -> Work[TrueValues]:
    """Double the digits until these formulas are known to `wanted` digits. Their variable has the constant value x.

    Each operation carries a bound on its error. No bound can show that sin π is exactly 0, and a sign or a root may
    depend on that. So once the digits far exceed the span of the sizes that occur, what may be whole is taken to be.
    """
    roots = [x, *formulas] if x else formulas
    is_slow = any(node.op in _SLOW for node in post_order(roots))
    most, span = min(most, _MOST_IF_SLOW) if is_slow else most, math.inf
    for wide in _doubling(80, most):
        if is_slow:
            yield from wide.prepare_gamma()
        is_ample = wide.digits >= max(min(200 + 10 * span, most), 2 * span + wanted)
        balls: dict[Node, _Ball] = {}
        sizes: dict[Node, Wide] = {}
        for node, function, arguments in operations(roots, wide):
            used = [x if x and argument.op == "variable" else argument for argument in arguments]
            ball = yield from _applied(function, [balls[each] for each in used], wide)
            balls[node] = _made_exact(node, ball, wide) if is_ample else ball
            sizes[node] = _size(node, function, balls[node], [(balls[each], sizes[each]) for each in used])
        for node in post_order(formulas):
            if x and node.op == "variable":
                balls[node], sizes[node] = balls[x], sizes[x]
        if all(balls[formula].is_known_to(wanted) for formula in formulas):
            break
        span = _span(balls, wide)
    truths = {}
    for node, (value, radius) in balls.items():
        # Answers are compared at a fixed precision, so not many more digits are claimed than were wanted.
        least = abs(value) / 10 ** (wanted + 20) if radius and is_finite(value) else 0
        truths[node] = Truth(value, max(radius, least), sizes[node])
    return TrueValues(truths, wide.digits)


def _applied(function: Operation, arguments: Sequence[_Ball], wide: Precise) -> Work[_Ball]:
    """The operation's own rounding, and how far it moves as each argument goes to the ends of its range."""
    values = [argument.value for argument in arguments]
    value = function(*values)
    radius = 4 * wide.mp.eps * abs(value) if is_finite(value) else wide.mp.zero
    if not is_finite(value) and any(is_finite(each) and wide.mp.mag(each) > 1024 for each in values):
        radius = wide.mp.inf  # `precise` may only have given up
    for k, (middle, reach) in enumerate(arguments):
        if not is_finite(reach):
            return _Ball(value, wide.mp.inf)
        moves = [0]
        for end in (middle - reach, middle + reach) if reach else ():
            yield
            other = function(*values[:k], end, *values[k + 1 :])
            if other != value and not (is_nan(other) and is_nan(value)):
                moves.append(abs(other - value) if is_finite(other - value) else wide.mp.inf)
        radius += max(moves)
    return _Ball(value, radius)


def _made_exact(node: Node, ball: _Ball, wide: Precise) -> _Ball:
    far = 10 ** (wide.digits // 3)
    if node.op in _POLES and ball.radius > abs(ball.value) / 2 > far:
        return _Ball(wide.mp.inf, wide.mp.zero)
    if not 0 < ball.radius * far < 1:
        return ball
    whole = wide.mp.nint(ball.value)
    return _Ball(whole, wide.mp.zero) if abs(ball.value - whole) <= ball.radius else ball


def _span(balls: Mapping[Node, _Ball], wide: Precise) -> float:
    """The decades from the least size that occurs to the greatest, with 1 among them."""
    bits = [0, *(wide.mp.mag(b.value) for b in balls.values() if b.value and is_finite(b.value) and b.is_known_to(3))]
    tails = [abs(balls[node.args[0]].value) ** _TAILS[node.op] for node in balls if node.op in _TAILS]
    return float(max([wide.number(max(bits) - min(bits)) * math.log10(2), *filter(is_finite, tails)]))


def _size(node: Node, function: Operation, ball: _Ball, arguments: Sequence[tuple[_Ball, Wide]]) -> Wide:
    """Of what was added up to give this value, so that a 0 has a size too."""
    if node.op in _SUMS:
        return max(size for _, size in arguments)
    if ball.value or not arguments:
        return abs(ball.value)
    if node.op in ("*", "/", "^", "sqrt", "cbrt", "abs", "min", "max"):
        divisor = arguments[-1][0].value if node.op in ("/", "^") and len(arguments) == 2 else None
        sizes = [size for _, size in arguments]
        size = abs(function(*sizes) if divisor is None else function(sizes[0], divisor))
        return size if is_finite(size) else abs(ball.value)
    return min(max(size for _, size in arguments), ball.value + 1)  # such a function's own values are of size 1
