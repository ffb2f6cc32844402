"""The eigenvalues and modes of the finite-difference matrix."""

import numpy as np

from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal, solve_tridiagonal
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work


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
        for rows in slices(left, len(qs) - right, 50_000):
            for q in qs[rows]:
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
            high += max(high - low, 1e-15 * abs(high))  # beside a huge q, the two may have been rounded to one
        while high - low > 2e-16 * max(abs(low), abs(high), unit):
            middle = float(low + high) / 2
            if middle in (low, high):
                break
            low, high = (low, middle) if (yield from self.count_below(middle)) > k else (middle, high)
        return float(low + high) / 2

    def mode(self, mu: float) -> Work[Doubles]:
        """At all n + 2 nodes, by inverse iteration."""
        system = self.system(mu + 1e-7 * (abs(mu) + self.problem.unit))
        y = np.cos(np.arange(len(self.q)) ** 2 + 0.5) + 0.3
        for _ in range(3):
            solved = yield from solve_tridiagonal(system.below, system.diagonal, system.above, y)
            y = y if solved is None else solved / abs(solved).max()
        y = np.pad(y, 1)
        y[0], y[-1] = (4 * y[1] - y[2]) / 3 * self.problem.free[0], (4 * y[-2] - y[-3]) / 3 * self.problem.free[1]
        return y / abs(y).max() * np.sign(y[np.argmax(abs(y) > 1e-3)])
