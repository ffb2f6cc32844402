"""A solution that can be asked for at any time between its steps."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import System
from numexplorer.model.chapters.odes.ivp.methods import (
    MAX_ATTEMPTS,
    State,
    Stepper,
    adaptive_steps,
    fixed_steps,
    native,
)
from numexplorer.model.chapters.odes.ivp.tableaux import TABLEAUX
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.work import Returning, Work


@dataclass
class Solution:
    stepper: Stepper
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
        return self.xs[k] if t == self.ts[k] else self.stepper.step(self.ts[k], self.xs[k], t - self.ts[k])

    @cached_property
    def smooth(self) -> tuple[Any, Any]:
        """Times and states in doubles, with enough of them between the steps to draw a curve."""
        ts, xs = np.array(self.ts, float), np.array(self.xs, float)
        if not 1 < len(ts) < 400:
            return ts, xs
        slopes = np.array([self.stepper.f(t, *x) for t, x in zip(self.ts, self.xs, strict=True)], float)
        s, h = np.linspace(0, 1, 400 // len(ts) + 3)[:-1, None], np.diff(ts)[:, None, None]
        x0, x1, d0, d1 = xs[:-1, None], xs[1:, None], slopes[:-1, None] * h, slopes[1:, None] * h
        between = (
            x0 + s * d0 + s**2 * (3 * (x1 - x0) - 2 * d0 - d1) + s**3 * (2 * (x0 - x1) + d0 + d1)
        )  # Hermite's cubic
        return np.append(ts[:-1, None, None] + s * h, ts[-1]), np.vstack([between.reshape(-1, xs.shape[1]), xs[-1]])


def integrate(stepper: Stepper, t: Any, x: Any, end: Any, tol: float, most: int = MAX_ATTEMPTS) -> Work[Solution]:
    arithmetic = stepper.arithmetic
    start = native(t, arithmetic), [native(value, arithmetic) for value in x], native(end, arithmetic)
    ts, xs = [], []
    for count, step in enumerate(steps := Returning(adaptive_steps(stepper, *start, tol, most))):
        if step.accepted:
            ts.append(step.t)
            xs.append(step.x)
        if count % 20 == 19:
            yield
    return Solution(stepper, ts, xs, steps.value)


def integrate_stiff(system: System, t: Any, x: Any, end: Any) -> Work[Solution | None]:
    """Backward Euler on two grids, extrapolated, to about five digits. None unless they nearly agree."""
    stepper = Stepper(TABLEAUX["backward-euler"], system, DOUBLE)
    runs: list[Any] = []
    for n in (1000, 2000):
        ts = float(t) + float(end - t) * np.linspace(0, 1, n + 1) ** 4  # crowded where the fast modes die out
        states = []
        for step in fixed_steps(
            stepper, float(t), list(map(float, x)), zip(ts[1:].tolist(), np.diff(ts).tolist(), strict=True)
        ):
            states.append(step.x)
            yield
        if len(states) <= n:
            return None
        runs.append(np.array(states))
    coarse, fine = runs[0], runs[1][::2]
    gaps = abs(fine - coarse) / (abs(fine).max() or 1)
    agree = gaps.max() <= 0.1 and gaps[-1].max() <= 0.003
    return Solution(stepper, ts[::2].tolist(), (2 * fine - coarse).tolist(), "done") if agree else None
