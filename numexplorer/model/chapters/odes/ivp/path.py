"""The error on the way to t₁, since a good end can hide a pulse that was missed and has died away."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.odes.adaptive import Step
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.trajectory import Trajectory
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.truth.judgement import MISS

_MOST_VALUES = 20_000  # of a longer run, only some steps are looked at
_AT_ONCE = 2000


@dataclass(frozen=True)
class Path:
    errors: Doubles  # the largest that is certain, for each unknown
    times: Doubles  # of those
    shares: Doubles  # the same errors, over each unknown's true size
    overshoot: float  # the most that an unknown's computed size is, in times its true size
    skipped: tuple[float, float] | None  # the step that passed over something in the forcing


def path_of(problem: Problem, steps: Sequence[Step], true: Trajectory) -> Work[Path | None]:
    every, rows = len(steps) * len(problem.x0) // _MOST_VALUES + 1, []
    some, chunk = [*steps[:-1:every], steps[-1]], _AT_ONCE // len(problem.x0)
    for first in range(0, len(some), chunk):
        known = [(s.t, *s.x) for s in some[first : first + chunk] if s.accepted and true.covers(float(s.t))]
        if known:
            own = doubles(known)
            xs, doubts = true.at(own[:, 0])
            rows.append(np.hstack([own, np.fmax(abs(own[:, 1:] - xs) - doubts, 0)]))
        yield
    if not rows:
        return None
    ts, xs, errors = np.split(np.vstack(rows), [1, 1 + len(problem.x0)], axis=1)
    ts, scales = ts[:, 0], np.where(true.scales, true.scales, np.inf)
    skipped = _skipped(problem, ts, xs, errors, true) if every == 1 else None
    largest = errors.max(axis=0)
    return Path(largest, ts[errors.argmax(axis=0)], largest / scales, (abs(xs) / scales).max(), skipped)


def _skipped(
    problem: Problem, ts: Doubles, xs: Doubles, errors: Doubles, true: Trajectory
) -> tuple[float, float] | None:
    """A step over fine detail of the forcing, in which the solution made a swing that the method never saw."""
    way, edges = true.forcing.way, np.array(true.forcing.edges)
    ts, (true_ts, true_xs) = ts * way, true.points
    detail = np.searchsorted(edges, ts[1:]) - np.searchsorted(edges, ts[:-1], side="right")
    places, ranges = np.searchsorted(true_ts * way, ts), np.ptp(true_xs, axis=0)
    limits = MISS * problem.allowed(true.scales) + true.scales * max(problem.arithmetic.epsilon, 1e-16) ** 0.5
    for k in np.flatnonzero(detail > 2)[:500].tolist():
        inside, ends = true_xs[places[k] : places[k + 1]], xs[k : k + 2]
        beyond = np.maximum(inside - ends.max(axis=0), ends.min(axis=0) - inside).max(axis=0, initial=0)
        # An error that was there before, or the passing of a fast start, is not this step's fault.
        unseen = (beyond > ranges / 2 + limits) & (beyond > 10 * errors[: k + 1].max(axis=0))
        sudden = (errors[k + 1] > limits) & (errors[k + 1] > MISS * errors[: k + 1].max(axis=0))
        h, within = ts[k + 1] - ts[k], edges[slice(*np.searchsorted(edges, ts[k : k + 2]))]
        is_pulse = unseen.any() and np.diff(within).min() < h / 16 and (k > 0 or _is_calm_at_first(true, h, ranges))
        if is_pulse or (problem.tableau.is_adaptive and sudden.any()):
            return ts[k] * way, ts[k + 1] * way
    return None


def _is_calm_at_first(true: Trajectory, h: float, ranges: Doubles) -> bool:
    early = true.at(true.ts[:1] + true.forcing.way * h / 20)[0][0]
    return bool((abs(early - true.xs[0, 0]) <= ranges / 10).all())
