"""y″ = f(x, y, y′) by central differences, with a value or a slope given at each end."""

import math
import re
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles
from numexplorer.model.arithmetic.arrays import counting
from numexplorer.model.chapters.odes.equations import System, with_primes
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal, solve_tridiagonal
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.formula.tree import post_order
from numexplorer.model.inputs import Inputs

MAX_NEWTON_STEPS = 60


class End(NamedTuple):
    is_slope: bool
    value: Real


def read_end(inputs: Inputs, name: str, place: Real) -> End:
    match = re.fullmatch(r"\s*(?:[^\W\d]\w*('?)\s*(?:\((.*)\))?\s*=)?([^=]+)", with_primes(inputs.text(name))[0])
    with blaming(name):
        if not match:
            raise InputError("This takes a value or a slope, as in y=0 or y'=0.")
        if match[2] and match[2].strip() not in ("a", "b") and inputs.value(match[2]) != place:
            raise InputError(f"This end is not at {match[2]}.")
        return End(bool(match[1]), inputs.value(match[3]))


@dataclass(frozen=True)
class Iterate:
    y: Any  # at all n + 2 nodes
    system: Tridiagonal | None = None  # that gave the change to it
    change: float = math.nan


class Grid:
    def __init__(self, system: System, a: Real, b: Real, ends: tuple[End, End], n: int, arithmetic: Arithmetic) -> None:
        self.ends, self.n, self.arithmetic = ends, n, arithmetic
        self.h = (b - a) / (n + 1)
        self.x = np.append(counting(n + 1, arithmetic) * self.h + a, b)
        f, variables = system.slopes[1], [system.variable, *system.names]
        partials = [derivative(f, name) for name in system.names]
        self.is_linear = not any(node.op == "variable" and node.text in system.names for node in post_order(partials))
        self._f, self._by_y, self._by_slope = (on_arrays(node, variables, arithmetic) for node in (f, *partials))
        self.evaluations = 0

    def with_ends(self, inner: Any) -> Any:
        """A slope gives its end's value by the one-sided formula of second order."""
        left, right = self.ends
        y = np.concatenate([[left.value], inner, [right.value]])
        if left.is_slope:
            y[0] = (4 * y[1] - y[2] - 2 * self.h * left.value) / 3
        if right.is_slope:
            y[-1] = (4 * y[-2] - y[-3] + 2 * self.h * right.value) / 3
        return y

    def linearised(self, y: Any) -> Work[Tridiagonal]:
        """The equations −yᵢ₋₁ + 2yᵢ − yᵢ₊₁ + h²f = 0, for the change in the inner y."""
        h, size = self.h, 100 if y.dtype == object else 30_000
        below, diagonal, above, right = np.empty((4, self.n), y.dtype)
        self.evaluations += self.n
        for first in range(0, self.n, size):
            rows, near = slice(first, first + size), y[first : first + size + 2]
            at = self.x[1:-1][rows], near[1:-1], (near[2:] - near[:-2]) / (2 * h)
            drift = self._by_slope(*at) * (h / 2)
            below[rows], diagonal[rows], above[rows] = -1 - drift, 2 + self._by_y(*at) * (h * h), drift - 1
            right[rows] = np.diff(near, 2) - self._f(*at) * (h * h)
            yield
        if self.ends[0].is_slope:
            diagonal[0], above[0] = diagonal[0] + 4 * below[0] / 3, above[0] - below[0] / 3
        if self.ends[1].is_slope:
            diagonal[-1], below[-1] = diagonal[-1] + 4 * above[-1] / 3, below[-1] - above[-1] / 3
        return Tridiagonal(below, diagonal, above, right, {})

    def first_guess(self) -> Any:
        """0 for a linear equation, so that its one system is the textbook's. Else a straight line."""
        inner, known = self.x[1:-1], [end.value for end in self.ends if not end.is_slope]
        if self.is_linear or not known:
            return inner - inner
        return (inner - self.x[0]) / (self.x[-1] - self.x[0]) * (known[-1] - known[0]) + known[0]

    def solve(self, tol: float, guess: Any = None) -> Generator[Iterate | None, None, str]:
        """Newton's method, which needs one step for a linear equation."""
        y = self.with_ends(self.first_guess() if guess is None else guess)
        if not self.is_linear:
            yield Iterate(y)
        before = math.inf
        for count in range(MAX_NEWTON_STEPS):
            system = yield from self.linearised(y)
            parts = system.below, system.diagonal, system.above, system.right
            if not all(map(all_finite, parts)):
                return "diverged" if count > 1 else "not-finite"
            change = yield from solve_tridiagonal(*parts)
            if change is None:
                return "singular"
            y, size = self.with_ends(y[1:-1] + change), float(abs(doubles(change)).max())
            yield None
            if not all_finite(y):
                return "diverged"
            yield Iterate(y, system, size)
            scale = abs(doubles(y)).max()
            stalled = before / 2 <= size <= math.sqrt(self.arithmetic.epsilon) * scale
            # A long linear system in double is worth one more step, to mend its round-off.
            if (
                (self.is_linear and (count or self.n <= 2000 or self.arithmetic is not DOUBLE))
                or size <= tol * scale
                or stalled
            ):
                return "done"
            before = size
        return "step-limit"
