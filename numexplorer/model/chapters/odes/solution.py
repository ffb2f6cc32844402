"""A solution that can be asked for at any time between its steps."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from numexplorer.model.chapters.odes.adaptive import adaptive_steps
from numexplorer.model.chapters.odes.equations import Slopes, State, native
from numexplorer.model.chapters.odes.quick import QuickStepper
from numexplorer.model.core.numbers import Doubles, Real
from numexplorer.model.core.work import Returning, Work


@dataclass(frozen=True)
class Solution:
    f: Slopes
    step: Callable[[Real, State, Real], State]  # from t and x, by h
    ts: list[Real]
    xs: list[State]
    ending: str

    @property
    def complete(self) -> bool:
        return self.ending == "done"

    def covers(self, t: float) -> bool:
        return min(self.ts[0], self.ts[-1]) <= t <= max(self.ts[0], self.ts[-1])

    def at(self, t: Real) -> State:
        """By one more step from the one before, so as accurate as the steps themselves."""
        forward = self.ts[-1] >= self.ts[0]
        k = max(0, bisect_right(self.ts, t if forward else -t, key=lambda each: each if forward else -each) - 1)
        return self.xs[k] if t == self.ts[k] else self.step(self.ts[k], self.xs[k], t - self.ts[k])

    @cached_property
    def smooth(self) -> tuple[Doubles, Doubles]:
        """Times and states in doubles, with enough of them between the steps to draw a curve."""
        ts, xs = np.array(self.ts, float), np.array(self.xs, float)
        if not 1 < len(ts) < 400:
            return ts, xs
        slopes = np.array([self.f(t, *x) for t, x in zip(self.ts, self.xs, strict=True)], float)
        s, h = np.linspace(0, 1, 400 // len(ts) + 3)[:-1, None], np.diff(ts)[:, None, None]
        x0, x1, d0, d1 = xs[:-1, None], xs[1:, None], slopes[:-1, None] * h, slopes[1:, None] * h
        hermite = x0 + s * d0 + s**2 * (3 * (x1 - x0) - 2 * d0 - d1) + s**3 * (2 * (x0 - x1) + d0 + d1)
        return np.append(ts[:-1, None, None] + s * h, ts[-1]), np.vstack([hermite.reshape(-1, xs.shape[1]), xs[-1]])


def integrate(stepper: QuickStepper, t: Real, x: Sequence[Real], end: Real, tol: float, most: int) -> Work[Solution]:
    arithmetic = stepper.arithmetic
    start = native(t, arithmetic), [native(value, arithmetic) for value in x], native(end, arithmetic)
    ts, xs = [], []
    for count, step in enumerate(steps := Returning(adaptive_steps(stepper, *start, tol, most))):
        if step.accepted:
            ts.append(step.t)
            xs.append(step.x)
        if count % 20 == 19:
            yield
    return Solution(stepper.f, stepper.step, ts, xs, steps.value)
