"""What really lies near an iterate, found with hundreds of digits and none of the method's numbers."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from numexplorer.model.arithmetic import is_finite, is_nan, sign
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.core.numbers import Real, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.names import PIECEWISE
from numexplorer.model.formula.program import constant_value, function_of
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.truth.judgement import Truth


@dataclass(frozen=True)
class Finding:
    equation: "Equation"
    kind: Literal["root", "pole", "jump"]
    x: Wide
    power: float = 0  # f behaves like (x − r) to this power: a root's multiplicity

    @property
    def size(self) -> Wide:
        """A root at 0 is judged against the starts."""
        return abs(self.x) or self.equation.scale

    @cached_property
    def uncertainty(self) -> Wide:
        """A distance at which |f| is clearly larger on both sides, so that the root lies nearer."""
        equation, least = self.equation, abs(self.equation.f(self.x))
        tries = [self.size / 10**digits for digits in (equation.digits, equation.digits // 2, 28)]
        if not self.x or self.power == math.inf:
            return tries[0]
        sure = (h for h in tries if not any(abs(equation.f(self.x + side)) <= 2 * least for side in (-h, h)))
        return next(sure, self.size / 10**20)

    @property
    def truth(self) -> Truth:
        return Truth(self.x, self.uncertainty, self.size)

    def distance(self, x: Real) -> Wide:
        """|r − x|, and 0 where that is too small for the reference to tell."""
        gap = abs(self.equation.number(x) - self.x)
        return gap * 0 if gap < self.uncertainty else gap


class Equation:
    """f(x) = 0 at high precision. For a fixed point, this f is the problem's f(x) − x."""

    def __init__(self, problem: Problem) -> None:
        self.problem, formula = problem, problem.formula
        equation = Node("-", (formula, Node("variable", text="x"))) if problem.seeks_fixed_point else formula
        # An m-fold root shows only one m-th of the digits carried.
        self.arithmetic = precise(max(300, 4 * problem.arithmetic.digits))
        self.digits = self.arithmetic.digits // 3
        self.number = self.arithmetic.number
        self.f: Callable[[Wide], Wide] = function_of(equation, ["x"], self.arithmetic)
        # The size of x that the user has in mind.
        self.scale = max(abs(self.number(x)) for x in problem.starts) or self.number(1)
        self._piecewise = any(node.op in PIECEWISE for node in post_order([equation]))

    def typed_starts(self) -> list[Wide]:
        return [constant_value(start, self.arithmetic) for start in self.problem.typed_starts]

    def tiny(self, x: Wide, digits: int) -> Wide:
        return (abs(x) or self.scale) / 10**digits

    def noise(self, x: Real, fx: Real) -> Wide:
        """By what share of the true f(x) the method's is wrong."""
        true = self.f(self.number(x))
        wrong = abs(self.number(self.problem.residual(x, fx)) - true)
        return wrong / abs(true) if true else self.number(math.inf if wrong else 0)

    def vanishes_at(self, x: Wide) -> bool:
        """Is f(x) nothing beside its neighbours? Even with these digits, sin π is not quite 0."""
        h = self.tiny(x, 20)
        return not (value := abs(self.f(x))) or any(value * 10**60 < abs(self.f(x + side)) for side in (-h, h))

    def derivative(self, x: Wide, order: int) -> Wide:
        h = self.tiny(x, 30)
        weights = [(-1) ** k * math.comb(order, k) for k in range(order + 1)]
        return sum(w * self.f(x + (order - 2 * k) * h / 2) for k, w in enumerate(weights)) / h**order

    def locate(self, x: Wide, far: Wide) -> Work[Finding | None]:
        """The nearest root, pole or jump within `far` of x."""
        fx = self.f(x)
        if fx == 0 or not is_finite(fx):
            return self._classify(x)
        found = self._classify((yield from self._home_in(x, far)))
        if found and found.kind != "root":  # a pole or a jump counts only with a sign change
            found = None
        if found and not found.distance(x):
            return found
        limit = 0.999 * abs(found.x - x) if found else far
        reaches = [limit / 2**k for k in ((6, 3, 1, 0) if found else (*range(60, 6, -3), *range(6, -1, -1)))]
        # Two small roots may lie either side of 0, with no sign change across both.
        sides = [x + way * reach for reach in reaches for way in (-1, 1)] + [x * 0] * (0 < abs(x) <= limit)
        for side in sorted(sides, key=lambda side: abs(side - x)):
            if sign(self.f(side)) == -sign(fx):
                return (yield from self.between(x, side))
            yield
        return found

    def between(self, a: Wide, b: Wide) -> Work[Finding | None]:
        """What makes f change sign between a and b."""
        sign_a = sign(self.f(a))
        if sign_a == sign(self.f(b)):
            return None
        if a * b < 0:
            zero, h = a * 0, min(abs(a), abs(b)) / 10**20
            beside_a, beside_b = sign(a) * h, sign(b) * h
            if sign(self.f(beside_a)) != sign_a:
                b = beside_a
            elif sign(self.f(beside_b)) == sign_a:
                a = beside_b
            elif found := self._classify(zero):
                return found
            else:
                a, b = (zero, beside_b) if sign(self.f(zero)) == sign_a else (beside_a, zero)
        for _ in range(200):
            if abs(b - a) <= abs(a) / 10**30:
                break
            middle = self._middle(a, b)
            side = sign(self.f(middle))
            if side == 0:
                return self._classify(middle)
            a, b = (middle, b) if side == sign_a else (a, middle)
            yield
        return self._classify((yield from self._home_in(a, 2 * abs(b - a))) if a * b else a * 0)

    def _middle(self, a: Wide, b: Wide) -> Wide:
        """By powers of ten where the ends differ greatly, so that a tiny root gets its own digits."""
        small, large = sorted((a, b), key=abs)
        if not small:
            return large / 10**10
        return (a + b) / 2 if large / small < 4 else small * self.arithmetic.mp.sqrt(large / small)

    def _home_in(self, start: Wide, far: Wide) -> Work[Wide]:
        """The secant method on f/f′, whose zeros are simple at roots of any multiplicity."""
        x, best, least = start, start, math.inf
        before = None
        for _ in range(40):
            fx = self.f(x)
            if abs(fx) < least:
                best, least = x, abs(fx)
            h = self.tiny(x, self.digits + 20)
            rise = self.f(x + h) - fx
            if not (fx and rise and is_finite(rise)):
                break
            u = fx * h / rise
            step = u if before is None or u == before[1] else u * (x - before[0]) / (u - before[1])
            before, x = (x, u), x - step
            if abs(x - start) > far:
                break
            if abs(x) < self.tiny(start, 30) and self._classify(x * 0):
                return x * 0
            if abs(step) < self.tiny(x, self.digits):
                return x
            yield
        return best

    def _classify(self, x: Wide) -> Finding | None:
        """Walk up to x from both sides, and see whether f falls to 0, grows, or stays."""
        h = self.tiny(x, 20)
        sides = [(self.f(x + side * h), self.f(x + side * h / 100)) for side in (-1, 1)]
        sides = [(far, near) for far, near in sides if not is_nan(far + near)]
        powers = [float(self.arithmetic.mp.log10(abs(far / near))) / 2 for far, near in sides if far and near]
        if not powers:
            # Only a piecewise formula can be 0 on a stretch and not everywhere; any other ran out of digits.
            truly_zero = self._piecewise or not any(self.f(self.scale * t) for t in (-0.37, 0.11, 0.73))
            return Finding(self, "root", x, math.inf) if sides and truly_zero and self.f(x) == 0 else None
        if min(powers) < -1e-3:
            return Finding(self, "pole", x, min(powers))
        if min(powers) > 1e-3:
            # Seen from the starts' distance, x² ± 10⁻⁶⁰ has a double root at 0.
            is_root = x or not is_finite(self.f(x)) or (self.problem.may_vanish_at_zero and self.vanishes_at(x))
            return Finding(self, "root", x, round(min(powers), 4)) if is_root else None
        if self.f(x) == 0:
            return Finding(self, "root", x, 1)
        changes_sign = len(sides) == 2 and sign(sides[0][1]) != sign(sides[1][1])
        return Finding(self, "jump", x) if changes_sign else None
