"""What really lies near an iterate, found with hundreds of digits and none of the method's numbers."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from numexplorer.model.arithmetic import is_finite, is_nan, sign
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.core.numbers import Real, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.names import PIECEWISE
from numexplorer.model.formula.program import function_of
from numexplorer.model.formula.tree import Node, post_order


@dataclass(frozen=True)
class Finding:
    equation: "Equation"
    kind: Literal["root", "pole", "jump"]
    x: Wide
    power: float = 0  # f behaves like (x − r) to this power: a root's multiplicity

    @property
    def size(self) -> Wide:
        return abs(self.x) + self.equation.scale

    def distance(self, x: Real) -> Wide:
        """|r − x|, and 0 where that is too small for the reference to tell."""
        gap = abs(self.equation.number(x) - self.x)
        return gap * 0 if gap < self.equation.tiny(self.x, self.equation.digits) else gap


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
        self.scale = self.number(problem.start_size or 1)  # the size of x that the user has in mind
        self._piecewise = any(node.op in PIECEWISE for node in post_order([equation]))

    def tiny(self, x: Wide, digits: int) -> Wide:
        return (abs(x) + self.scale) / 10**digits

    def lost_in_round_off(self, x: Real, fx: Real, share: float = 0.1) -> bool:
        """Is the method's f(x) wrong by this share of the true one?"""
        true = self.f(self.number(x))
        return bool(abs(self.number(self.problem.residual(x, fx)) - true) > share * abs(true))

    def derivative(self, x: Wide, order: int) -> Wide:
        h = self.tiny(x, 30)
        weights = [(-1) ** k * math.comb(order, k) for k in range(order + 1)]
        return sum(w * self.f(x + (order - 2 * k) * h / 2) for k, w in enumerate(weights)) / h**order

    def locate(self, x: Wide, near: Wide, far: Wide) -> Work[Finding | None]:
        """The nearest root, pole or jump within `far` of x. Anything within `near` will do."""
        fx = self.f(x)
        if fx == 0 or not is_finite(fx):
            return self._classify(x)
        best = yield from self._home_in(x, far)
        found = self._classify(best)
        if found and found.kind != "root":  # a pole or a jump counts only with a sign change
            found = None
        reach, limit = near, abs(best - x) if found else far
        while reach <= limit:
            for side in (x - reach, x + reach):
                if sign(self.f(side)) == -sign(fx):
                    return (yield from self.between(x, side))
                yield
            reach = min(8 * reach, limit) if reach < limit else 2 * reach
        return found

    def between(self, a: Wide, b: Wide) -> Work[Finding | None]:
        """What makes f change sign between a and b."""
        sign_a = sign(self.f(a))
        if sign_a == sign(self.f(b)):
            return None
        while abs(b - a) > self.tiny(a, 30):
            middle = (a + b) / 2
            side = sign(self.f(middle))
            if side == 0:
                return self._classify(middle)
            a, b = (middle, b) if side == sign_a else (a, middle)
            yield
        zero = a * 0
        if a * b <= 0 and (found := self._classify(zero)):
            return found
        return self._classify((yield from self._home_in(a, 2 * abs(b - a))))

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
            if abs(step) < self.tiny(x, self.digits):
                return x if abs(x) > self.tiny(x, self.digits) else x * 0
            yield
        return best if abs(best) > self.tiny(best, 40) else best * 0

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
            return Finding(self, "root", x, round(min(powers), 4))
        if self.f(x) == 0:
            return Finding(self, "root", x, 1)
        changes_sign = len(sides) == 2 and sign(sides[0][1]) != sign(sides[1][1])
        return Finding(self, "jump", x) if changes_sign else None
