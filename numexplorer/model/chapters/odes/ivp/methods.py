"""One stepper for every tableau, and the two ways of choosing steps. A state is a list of numbers."""

import math
from collections.abc import Callable, Generator, Iterable, Sequence
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles, is_finite
from numexplorer.model.chapters.odes.equations import Slopes, System
from numexplorer.model.chapters.odes.ivp.tableaux import TABLEAUX, Row, Tableau, over_one_denominator
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.work import completed

MAX_ATTEMPTS = 100_000
State = list[Real]


class Step(NamedTuple):
    """Where a step of size h has led. A rejected one leads nowhere: the next starts from the same place."""

    t: Real
    x: State
    h: Real = 0
    accepted: bool = True
    strain: float = 0.0  # the estimated error, over what is allowed


class NoSolution(Exception):
    """Newton's method could not solve an implicit step."""


def native(value: Any, arithmetic: Arithmetic) -> Real:
    """The number as the stepper wants it: Python's float for a double."""
    return float(value) if arithmetic is DOUBLE else arithmetic.number(value)


class Stepper:
    def __init__(self, tableau: Tableau, system: System, arithmetic: Arithmetic, f: Slopes | None = None) -> None:
        self.tableau, self.arithmetic = tableau, arithmetic
        self.f = f or system.compiled(arithmetic)
        self.evaluations = 0
        self._jacobian = system.jacobian(arithmetic) if tableau.is_implicit else None
        self._stages = [
            (native(c, arithmetic), *self._weights(row)) for c, row in zip(tableau.c, tableau.a, strict=True)
        ][1:]
        self._b = self._weights(tableau.b)
        self._difference = self._weights(tuple(b - e for b, e in zip(tableau.b, tableau.embedded, strict=False)))[0]

    def _weights(self, row: Row) -> tuple[list[Real], int]:
        weights, denominator = over_one_denominator(row)
        return [native(w, self.arithmetic) for w in weights], denominator

    def slopes(self, t: Real, x: State, h: Real, first: Sequence[Real] | None = None) -> tuple[list[list[Real]], State]:
        """For each unknown, its slope at every stage; and the point of the last stage."""
        if self._jacobian:
            point = self._implicit(t + h, x, h, self._jacobian)
            return [[slope] for slope in self.f(t + h, *point)], point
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
        if self._jacobian:
            return self._implicit(t + h, x, h, self._jacobian)
        weights, denominator = self._b
        reach = h / denominator
        return [
            value + reach * sum(map(mul, weights, column))
            for value, column in zip(x, self.slopes(t, x, h)[0], strict=True)
        ]

    def _implicit(self, t: Real, x: State, h: Real, jacobian: Callable[..., Any]) -> State:
        """Solve y = x + h f(t, y) by Newton's method."""
        y, small = x, 8 * self.arithmetic.epsilon or 1e-14
        last = math.inf
        for _ in range(50):
            self.evaluations += 1
            miss = [old + h * slope - new for old, slope, new in zip(x, self.f(t, *y), y, strict=True)]
            if not any(miss) or not all(map(is_finite, miss)):
                return [new + gap for new, gap in zip(y, miss, strict=True)]
            matrix = np.eye(len(x), dtype=int) - jacobian(t, *y) * h
            change = completed(solve(matrix, np.array(miss))) if len(x) > 1 else np.array(miss) / matrix[0]
            if change is None or not is_finite(size := abs(doubles(change)).max()):
                break
            y = [new + delta for new, delta in zip(y, change.tolist(), strict=True)]
            scale = max(abs(float(value)) for value in (*x, *y))
            if size <= small * scale or last <= size <= math.sqrt(small) * scale:  # the second is round-off
                return y
            last = size
        raise NoSolution

    def strain(self, x: State, new: State, columns: list[list[Real]], h: Real, tol: float) -> float:
        """The root mean square of each unknown's estimated error over tol·(1 + |x|)."""
        total = 0.0
        for i, column in enumerate(columns):
            old, value = abs(x[i]), abs(new[i])
            share = float(h * sum(map(mul, self._difference, column)) / (1 + (old if old > value else value)))
            total += share * share
        return math.sqrt(total / len(x)) / tol


def fixed_steps(stepper: Stepper, t: Real, x: State, times: Iterable[tuple[Real, Real]]) -> Generator[Step, None, str]:
    """`times` gives each step's end and size."""
    yield Step(t, x)
    for end, h in times:
        try:
            t, x = end, stepper.step(t, x, h)
        except NoSolution:
            return "no-convergence"
        if not all(map(is_finite, x)):
            return "not-finite" if any(value != value for value in x) else "blow-up"
        yield Step(t, x, h)
    return "done"


def adaptive_steps(
    stepper: Stepper, t: Real, x: State, end: Real, tol: float, most: int = MAX_ATTEMPTS
) -> Generator[Step, None, str]:
    """Dormand–Prince. The last stage is taken at the new point, so it serves as the next first."""
    arithmetic = stepper.arithmetic
    yield Step(t, x)
    first, span = stepper.f(t, *x), float(end - t)
    stepper.evaluations += 1
    if not all(map(is_finite, first)):
        return "not-finite"
    speed = max(abs(float(slope)) / (1 + abs(float(value))) for slope, value in zip(first, x, strict=True))
    wanted = math.copysign(min(abs(span) / 17, tol**0.2 / (speed or 1e-300)), span)
    longest, strain, was_accepted = abs(span) / 10, 0.0, True
    for _ in range(most):
        if t == end:
            return "done"
        last = abs(wanted) >= abs(float(end - t))
        h = end - t if last else native(wanted, arithmetic)
        if not last and (t + h == t or abs(wanted) < 1e-17 * abs(span) * min(1, abs(float(t)) + 1e-100)):
            return "blow-up" if strain == strain or max(abs(float(v)) for v in x) > 1e30 else "not-finite"
        columns, new = stepper.slopes(t, x, h, first)
        strain = stepper.strain(x, new, columns, h, tol)
        if accepted := strain <= 1 and is_finite(sum(new)):
            t, x, first = end if last else t + h, new, [column[-1] for column in columns]
        yield Step(t if accepted else t + h, new, h, accepted, strain)
        # The local error goes as h⁵. Aim a little short, and do not leap.
        factor = (
            min(5.0 if was_accepted else 1.0, max(0.2, 0.9 * (strain or 1e-10) ** -0.2))
            if accepted or strain > 1
            else 0.2
        )
        wanted, was_accepted = math.copysign(min(abs(float(h)) * factor, longest), span), accepted
    return "done" if t == end else "step-limit"


def dormand_prince(system: System, arithmetic: Arithmetic = DOUBLE) -> Stepper:
    return Stepper(TABLEAUX["dormand-prince"], system, arithmetic)
