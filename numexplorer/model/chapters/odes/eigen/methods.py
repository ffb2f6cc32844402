"""Eigenvalues μ = λ² of y″ + (μ − q)y = 0. Both ways count zeros, so that none can be skipped."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import System
from numexplorer.model.chapters.odes.ivp.methods import Stepper
from numexplorer.model.chapters.odes.ivp.reference import Solution, integrate
from numexplorer.model.chapters.odes.ivp.tableaux import TABLEAUX
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal, solve_tridiagonal
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.formula.tree import Node


@dataclass(frozen=True)
class Problem:
    q: Node
    a: float
    b: float
    free: tuple[bool, bool]  # y′ = 0 at that end, in place of y = 0

    @cached_property
    def q_at(self) -> Callable[[Any], Any]:
        return on_arrays(self.q, ["x"], DOUBLE)

    @cached_property
    def _quick_q(self) -> Callable[..., Sequence[float]]:
        return System("x", [], [self.q]).compiled(DOUBLE)

    @property
    def unit(self) -> float:
        """The size of μ that the length sets."""
        return (math.pi / (self.b - self.a)) ** 2

    def stepper(self, f: Callable[..., list[Any]], method: str = "dormand-prince") -> Stepper:
        return Stepper(TABLEAUX[method], System("x", [], []), DOUBLE, f)

    def shoot(self, mu: float, tol: float = 1e-10) -> Work[Solution]:
        q = self._quick_q
        stepper = self.stepper(lambda x, y, z: [z, (q(x)[0] - mu) * y])
        return integrate(stepper, self.a, [1.0, 0.0] if self.free[0] else [0.0, 1.0], self.b, tol, 20_000)

    def miss(self, shot: Solution) -> float:
        return shot.xs[-1][self.free[1]] if shot.complete else math.nan

    def misses(self, mus: Any, steps: int) -> Work[Any]:
        """F for many μ at once, well enough to draw."""
        q, h = self._quick_q, (self.b - self.a) / steps
        stepper, state = (
            self.stepper(lambda x, y, z: [z, (q(x)[0] - mus) * y], "rk4"),
            [0 * mus + self.free[0], 0 * mus + (not self.free[0])],
        )
        for k in range(steps):
            state = stepper.step(self.a + k * h, state, h)
            yield
        return state[self.free[1]]

    def half_turns(self, mu: float) -> Work[float]:
        """How far (y, y′) turns from end to end, in units of π: k at the eigenvalue whose mode has k zeros.

        The angle is followed inwards from both ends to where q is least, the way in which errors die out.
        """
        xs = np.linspace(self.a, self.b, 41)[1:-1]
        meeting = float(xs[np.argmin(self.q_at(xs) + 1e-9 * abs(xs - xs[19]))])
        q, scale = self._quick_q, math.sqrt(max(mu - self._quick_q(meeting)[0], self.unit))

        def turning(x: float, angle: float) -> list[float]:
            sine = math.sin(angle) if abs(angle) < math.inf else math.nan
            return [scale + ((mu - q(x)[0]) / scale - scale) * sine * sine]

        starts = (self.a, math.pi / 2 * self.free[0]), (self.b, math.pi / 2 if self.free[1] else math.pi)
        angles = []
        for x, angle in starts:
            solution = yield from integrate(self.stepper(turning), x, [angle], meeting, 1e-12, 30_000)
            angles.append(solution.xs[-1][0] if solution.complete else math.nan)
        return (angles[0] - angles[1]) / math.pi

    def by_shooting(self, k: int, near: float) -> Work[float]:
        """Bracket the eigenvalue by the count of turns, and close in by false position. NaN if a shot fails."""
        reach = 1e-3 * (abs(near) + self.unit)
        ends = []
        for side in (-1, 1):
            mu, step = near, reach
            while side * (excess := (yield from self.half_turns(mu := mu + side * step)) - k) < 0:
                step *= 4
            ends.append((mu, excess))
        (low, below), (high, above), kept = *ends, 0
        for _ in range(100):
            mu = low + (high - low) * below / (below - above) if below < above else math.nan
            excess = (yield from self.half_turns(mu)) - k if mu == mu else 0
            if abs(excess) < 1e-13 or high - low < 1e-12 * (abs(mu) + self.unit):
                break
            # Halving the value at an end that stays keeps false position from sticking.
            if excess < 0:
                low, below, above, kept = mu, excess, above / 2 if kept == 1 else above, 1
            else:
                high, above, below, kept = mu, excess, below / 2 if kept == -1 else below, -1
        return mu


class Matrix:
    """The problem on n interior points: Ty = h²μy."""

    def __init__(self, problem: Problem, n: int) -> None:
        self.problem, self.h = problem, (problem.b - problem.a) / (n + 1)
        self.x = np.linspace(problem.a, problem.b, n + 2)
        self.q = np.array(problem.q_at(self.x[1:-1]))
        self._q = self.q.tolist()

    def system(self, mu: float = 0) -> Tridiagonal:
        below, above, diagonal = -np.ones(len(self.q)), -np.ones(len(self.q)), 2 + self.h**2 * (self.q - mu)
        if self.problem.free[0]:  # y₀ = (4y₁ − y₂)/3
            diagonal[0], above[0] = diagonal[0] - 4 / 3, -2 / 3
        if self.problem.free[1]:
            diagonal[-1], below[-1] = diagonal[-1] - 4 / 3, -2 / 3
        return Tridiagonal(below, diagonal, above, self.q, {})

    def count_below(self, mu: float) -> Work[int]:
        """Sturm's count: the sign changes of the solution from the left.

        It follows s = yᵢ₊₁/yᵢ − 1, because h²μ would be lost beside the 2 of the diagonal.
        """
        (left, right), square, qs = self.problem.free, self.h**2, self._q
        count, carried = 0, 1.0  # s/(1 + s) of the row before
        if left:
            s = 1.5 * square * (qs[0] - mu)
            count, carried = int(s < -1), s / (1 + s or 1e-300)
        for first in range(left, len(qs) - right, 50_000):
            for q in qs[first : min(first + 50_000, len(qs) - right)]:
                s = carried + square * (q - mu)
                if s < -1:
                    count += 1
                carried = s / (1 + s or 1e-300)
            yield
        return count + (right and 2 / 3 * carried + square * (qs[-1] - mu) < 0)

    def eigenvalue(self, k: int) -> Work[float]:
        """Number k from 0, by bisection on the count."""
        unit = self.problem.unit
        low, high = self.q.min() - unit, self.q.max() + 1.1 * unit * (k + 1) ** 2 + unit
        while (yield from self.count_below(high)) <= k:
            high += high - low
        while high - low > 2e-16 * max(abs(low), abs(high), unit):
            middle = float(low + high) / 2
            if middle in (low, high):
                break
            low, high = (low, middle) if (yield from self.count_below(middle)) > k else (middle, high)
        return float(low + high) / 2

    def mode(self, mu: float) -> Work[Any]:
        """At all n + 2 nodes, by inverse iteration."""
        system = self.system(mu + 1e-7 * (abs(mu) + self.problem.unit))
        y = np.cos(np.arange(len(self.q)) ** 2 + 0.5) + 0.3
        for _ in range(3):
            solved = yield from solve_tridiagonal(system.below, system.diagonal, system.above, y)
            y = y if solved is None else solved / abs(solved).max()
        y = np.pad(y, 1)
        y[0], y[-1] = (4 * y[1] - y[2]) / 3 * self.problem.free[0], (4 * y[-2] - y[-3]) / 3 * self.problem.free[1]
        return y / abs(y).max() * np.sign(y[np.argmax(abs(y) > 1e-3)])
