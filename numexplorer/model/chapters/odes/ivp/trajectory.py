"""The true solution in double, with an uncertainty that the equations themselves carry forward.

Each unknown's error is held small beside that unknown. Each step's error and round-off is then passed through the later
steps' sensitivities, so the uncertainty dies away in a decay and grows in chaos.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import System
from numexplorer.model.chapters.odes.ivp.kinks import Kinks
from numexplorer.model.chapters.odes.ivp.radau import TINY, Collocated, Collocation, Rule
from numexplorer.model.chapters.odes.ivp.runaway import levels_off
from numexplorer.model.chapters.odes.ivp.terrain import Forcing, Terrain
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work

# The solution itself ends in the first three ways. In the others it only could not be followed further.
Ending = Literal["blow-up", "vertical", "domain", "overflow", "sensitive", "unfinished", "done"]

_MOST_FORCED = 100


class Effort(NamedTuple):
    stages: int
    tol: float
    attempts: int


def full_effort(system: System) -> Effort:
    """Newton's matrix has a row for each unknown at each node, so a large system gets fewer nodes."""
    count = len(system.names)
    return Effort(16, 1e-13, 3000) if count <= 8 else Effort(10, 1e-11, 1500) if count <= 24 else Effort(6, 1e-8, 300)


@dataclass(frozen=True)
class Trajectory:
    rule: Rule
    forcing: Forcing
    ts: Doubles  # the start, and the end of each step
    xs: Doubles  # by step, node and unknown
    doubts: Doubles  # the uncertainty within each step, by unknown
    last: Doubles
    last_doubt: Doubles
    break_doubt: Doubles  # the share of that which comes from breaks, and which more digits would not lessen
    added: Doubles  # the usual size of the terms in each slope, times the span
    ending: Ending

    @property
    def complete(self) -> bool:
        return self.ending == "done"

    @cached_property
    def peaks(self) -> Doubles:
        """The largest size that each unknown is sure to reach."""
        sure = np.fmax(abs(self.xs).max(axis=1) - self.doubts, 0).max(axis=0, initial=0)
        return np.maximum(sure, abs(self.points[1][0]))

    @cached_property
    def scales(self) -> Doubles:
        """Each unknown's largest size; or, if that is mere round-off, the size of what cancelled."""
        doubts = 4 * self.doubts.max(axis=0, initial=0)
        is_zero = (self.points[1][0] == 0) & (self.peaks <= doubts) & (doubts < 1e-10 * self.added)
        return np.where(is_zero, self.added, self.peaks)

    @cached_property
    def points(self) -> tuple[Doubles, Doubles]:
        """The time and state at every node."""
        ts = self.ts[:-1, None] + np.diff(self.ts)[:, None] * self.rule.nodes[:-1]
        return np.append(ts, self.ts[-1]), np.vstack([self.xs[:, :-1].reshape(-1, len(self.last)), self.last])

    @cached_property
    def smooth(self) -> tuple[Doubles, Doubles]:
        """Enough times and states to draw a curve."""
        if not 0 < len(self.xs) < 200:
            return self.points
        shares = np.linspace(0, 1, 400 // len(self.xs) + 30)[:-1]
        ts = np.append(self.ts[:-1, None] + np.diff(self.ts)[:, None] * shares, self.ts[-1])
        return ts, np.vstack([(self.rule.basis(shares) @ self.xs).reshape(-1, len(self.last)), self.last])

    @cached_property
    def _rising(self) -> Doubles:
        return self.ts * self.forcing.way

    def covers(self, t: float) -> bool:
        """A whole trajectory also serves the times that rounding has put just outside it."""
        return len(self.xs) > 0 and (self.complete or t * self.forcing.way <= self._rising[-1])

    def at(self, ts: Doubles) -> tuple[Doubles, Doubles]:
        """The states at these times, and their uncertainties."""
        k = np.searchsorted(self._rising[1:-1], ts * self.forcing.way)
        shares = np.minimum(np.maximum((ts - self.ts[k]) / (self.ts[k + 1] - self.ts[k]), 0), 1)
        return (self.rule.basis(shares)[:, None] @ self.xs[k])[:, 0], self.doubts[k]


class _Doubt:
    """A few samples of how the errors so far may have added up. The last two hold only those made at breaks."""

    def __init__(self, start: Doubles) -> None:
        self._random = np.random.default_rng(0)
        self._samples = np.zeros((len(start), 8))
        self._samples[:, :6] = start[:, None] * self._random.choice([-1, 1], (len(start), 6))

    def carry(self, step: Collocated, error: Doubles, at_break: Doubles | None) -> None:
        # Some errors are random. Others, such as a rounded constant's, keep pushing the same way.
        signs = np.copysign(1, self._random.random(self._samples.shape) - 0.5)
        signs[:, 0], signs[:, 1] = np.copysign(1, step.slopes[-1]), np.copysign(1, step.xs[-1])
        signs[:, 2] = signs[:, 6] = 1
        self._samples = step.sensitivity @ self._samples
        self._samples[:, :6] += signs[:, :6] * error[:, None]
        if at_break is not None:
            self._samples += signs * at_break[:, None]

    @property
    def size(self) -> Doubles:
        return 2 * np.fmin(abs(self._samples).max(axis=1), np.inf)  # not NaN

    @property
    def from_breaks(self) -> Doubles:
        return 4 * abs(self._samples[:, 6:]).max(axis=1)


def follow(
    system: System, forcing: Forcing, terrain: Terrain, x: Doubles, effort: Effort, floors: Doubles
) -> Work[Trajectory]:
    """An unknown that has not yet risen to its floor is held to the tolerance of that floor."""
    collocation, way = Collocation(system, effort.stages), forcing.way
    t, t1 = forcing.edges[0] * way, forcing.edges[-1] * way
    slope = collocation.slopes(np.array([t]), x[None])[0]
    doubt = _Doubt(DOUBLE.epsilon * (abs(x) + abs(t * np.nan_to_num(slope, nan=0, posinf=0, neginf=0))))
    # Where the equations are smooth, a step's end is far better than its polynomial.
    kinks = Kinks(system, collocation.rule)
    share_at_end = 1 if kinks.exist else 0.02
    xs: list[Doubles] = []
    ts, slopes, doubts, terms, peaks, lost_at = [t], [abs(slope)], [], [], abs(x), t1
    span, size, most_growth, forced = abs(t1 - t), abs(t1 - t), 4.0, 0
    ending: Ending = "unfinished"
    for attempt in range(effort.attempts):
        if t == t1 or t * way >= forcing.limit or forced > _MOST_FORCED:
            break
        yield
        least = max(16 * math.ulp(t), 1e-30 * span)
        end, at_break = forcing.step_from(t, max(size, least), effort.stages / 4)
        h, is_forced = abs(end - t), at_break or size <= least
        step = yield from collocation.step(t, x, end, effort.tol, at_break=at_break)
        if not is_forced and (step is None or step.damps_growth or terrain.is_leapt(step.xs)):
            size, most_growth = h / 4, 1
            continue
        if step is None and kinks.exist and not at_break:
            # With a node right on a jump in the slope, the step has no solution. A longer one moves the nodes.
            end, at_break = forcing.step_from(t, 3 * h, effort.stages / 4)
            h, step = abs(end - t), (yield from collocation.step(t, x, end, effort.tol, at_break=at_break))
        if step is None:
            beyond = collocation.slopes(np.array([end]), (x + 100 * (end - t) * slope)[None])
            ending = _singularity(ts, xs, slopes, least) or ("unfinished" if np.isfinite(beyond).all() else "domain")
            ending = "overflow" if ending in ("unfinished", "domain") and slopes[-1].max() > 1 / TINY else ending
            break
        sizes = abs(step.xs).max(axis=0)
        allowed = effort.tol * np.where(peaks < floors, np.maximum(sizes, floors), sizes) + TINY
        strain = float((np.maximum(step.error - step.noise, 0) / allowed).max())
        factor = min(max(0.85 * (strain or 1e-99) ** (-1 / (effort.stages + 1)), 0.2), most_growth)
        if not (strain <= 1 or is_forced):
            size, most_growth = h * (factor if strain > 1 else 0.2), 1
            continue
        if not is_forced and kinks.is_grazed(t, end, step.xs):
            size, most_growth = h / 4, 1
            continue
        jump = None
        if at_break or not strain <= 1:  # all that is known is the range of the slopes
            jump = abs(step.sensitivity) @ np.ptp(step.slopes, axis=0) * h + step.error
            forced += not at_break
            if (jump > 1e-3 * peaks).any() and (singular := _singularity(ts, xs, slopes, max(h, least))):
                ending = singular
                break
        before = doubt.size
        doubt.carry(step, step.end_noise + share_at_end * step.error + TINY * (sizes > 0), jump)
        doubts.append(np.maximum(before, doubt.size) + 2 * step.error + 4 * DOUBLE.epsilon * sizes)
        t, x, slope = end, step.xs[-1], step.slopes[-1]
        ts.append(t)
        xs.append(step.xs)
        slopes.append(abs(slope))
        terms.append(step.terms)
        peaks = np.maximum(peaks, sizes)
        size, most_growth = max(h * factor, size if h < 0.9 * size else 0, 2 * least), 4
        if peaks.max() > 1 / TINY:
            ending = "overflow"
            break
        if (doubt.size > np.maximum(peaks, 1e-6 * span * step.terms) / 10 + 1e10 * TINY).any():
            lost_at = t if lost_at == t1 else lost_at
            if attempt > 400:
                ending = _singularity(ts, xs, slopes, h) or "sensitive"
                break
    if ending in ("blow-up", "vertical") and not forcing.breaks_near(t, 1e-6 * span):
        ending = "unfinished" if (yield from levels_off(collocation, t, x, way)) else ending
    if (t - lost_at) * way > 1e-6 * abs(t - ts[0]):  # whatever befell it after that may be its own error
        ending = "sensitive"
    rounded_end = DOUBLE.epsilon * abs(t * slope) if xs else 0
    shape = (len(xs), effort.stages + 1, len(x))
    return Trajectory(
        collocation.rule,
        forcing,
        np.array(ts),
        np.reshape(xs, shape),
        np.reshape(doubts, shape[::2]),
        x,
        doubt.size + rounded_end,
        doubt.from_breaks,
        _usual(np.array(ts), np.array(terms)) * abs(t - ts[0]) if xs else 0 * x,
        "done" if t == t1 else ending,
    )


def _usual(ts: Doubles, values: Doubles) -> Doubles:
    """The median over time, of a value for each step. A mean would be ruled by the steps beside a pole."""
    gaps = abs(ts - ts[0])
    return np.median(values[np.searchsorted(gaps[1:-1], gaps[-1] * np.linspace(0.03, 0.97, 21))], axis=0)


def _singularity(ts: list[float], xs: list[Doubles], slopes: list[Doubles], h: float) -> Ending | None:
    """The evidence is a slope that has gone on growing while the steps shrank by many powers of ten."""
    gaps = abs(np.array(ts) - ts[-1])
    far, near = (int((gaps > h * times).sum()) - 1 for times in (1e8, 1e4))
    if not 0 <= far < near < len(xs):
        return None
    steep = (slopes[-1] > 3 * slopes[near]) & (slopes[near] > 3 * slopes[far])
    first, second, third = xs[far][0], xs[near][0], xs[-1][-1]
    unbounded = steep & (abs(third - second) > abs(second - first) / 2)
    return "blow-up" if unbounded.any() else "vertical" if steep.any() else None
