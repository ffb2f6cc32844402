"""The Runge–Kutta step of ivp/methods.py, tuned for long runs. A test holds the two together, bit for bit."""

import math
from collections.abc import Sequence
from operator import mul

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import Slopes, State
from numexplorer.model.chapters.odes.tableaux import Tableau, weights_of
from numexplorer.model.core.numbers import Arithmetic, Real


class QuickStepper:
    def __init__(self, tableau: Tableau, f: Slopes, arithmetic: Arithmetic = DOUBLE) -> None:
        self.f, self.arithmetic, self.evaluations = f, arithmetic, 0
        self._stages = [(c, *a) for c, a in tableau.later_stages(arithmetic)]
        self._b = weights_of(tableau.b, arithmetic)
        difference = tuple(b - e for b, e in zip(tableau.b, tableau.embedded, strict=False))
        self._difference = weights_of(difference, arithmetic).numerators

    def slopes(self, t: Real, x: State, h: Real, first: Sequence[Real] | None = None) -> tuple[list[list[Real]], State]:
        """For each unknown, its slope at every stage; and the point of the last stage."""
        f, point = self.f, x
        columns = [[slope] for slope in first or f(t, *x)]
        numbered = list(enumerate(columns))
        for c, weights, denominator in self._stages:
            reach = h / denominator
            point = []  # a plain loop is quicker than a comprehension here
            for i, column in numbered:
                point.append(x[i] + reach * sum(map(mul, weights, column)))
            slopes = f(t + c * h, *point)
            for i, column in numbered:
                column.append(slopes[i])
        self.evaluations += len(self._stages) + (first is None)
        return columns, point

    def step(self, t: Real, x: State, h: Real) -> State:
        weights, denominator = self._b
        reach, columns = h / denominator, self.slopes(t, x, h)[0]
        return [value + reach * sum(map(mul, weights, column)) for value, column in zip(x, columns, strict=True)]

    def strain(self, x: State, new: State, columns: list[list[Real]], h: Real, tol: float, units: State) -> float:
        """The root mean square of each unknown's estimated error over tol·(unit + |x|)."""
        total = 0.0
        for i, column in enumerate(columns):
            old, value = abs(x[i]), abs(new[i])
            share = float(h * sum(map(mul, self._difference, column)) / (units[i] + (old if old > value else value)))
            total += share * share
        return math.sqrt(total / len(x)) / tol
