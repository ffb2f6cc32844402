"""Where the steps lie against the method's region of stability."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from numexplorer.model.chapters.odes.adaptive import Step
from numexplorer.model.chapters.odes.ivp.path import Path
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.trajectory import Trajectory
from numexplorer.model.core.numbers import Array, Real


def origin(steps: Sequence[Step], k: int) -> Step:
    """The step that step k set out from."""
    return next(steps[j] for j in range(max(k - 1, 0), -1, -1) if steps[j].accepted)


def scaled_eigenvalues(problem: Problem, steps: Sequence[Step], k: int) -> Array:
    """hλ for each eigenvalue of the Jacobian where step k sets out."""
    start, h = origin(steps, k), float(steps[k].h or problem.h)
    return _eigenvalues(problem, start.t, start.x, h)


def _eigenvalues(problem: Problem, t: Real, x: Iterable[Real], h: float) -> Array:
    matrix = problem.jacobian(float(t), *map(float, x)) * h
    return np.linalg.eigvals(matrix) if np.isfinite(matrix).all() else np.empty(0, complex)


def is_stiff(problem: Problem, steps: Sequence[Step]) -> bool:
    """Is it stability, and not accuracy, that holds the last steps back?"""
    recent = range(max(1, len(steps) - 12), len(steps) - 1)
    held = ((scaled_eigenvalues(problem, steps, k).real < -2).any() for k in recent)
    return len(recent) > 5 and sum(map(bool, held)) > 0.7 * len(recent)


def is_wave(z: complex) -> bool:
    """Is this hλ purely imaginary?"""
    return abs(z.real) <= 1e-9 * abs(z)


def instability(
    problem: Problem, steps: Sequence[Step], true: Trajectory | None, path: Path | None, is_done: bool
) -> complex | None:
    """An hλ of a mode that should not grow and that the method makes grow, unless that does no harm.

    The true solution is looked at too: the steps may have settled on a false one, or have overflowed at once.
    """
    harm = path.shares.max() if path and is_done and true and true.complete else math.inf
    if (
        problem.tableau.is_adaptive
        or problem.tableau.is_implicit
        or harm <= (problem.arithmetic.epsilon or 1e-16) ** 0.5
    ):
        return None
    every, h = len(steps) // 30 + 1, float(problem.h)
    own = [scaled_eigenvalues(problem, steps, k) for k in range(1, len(steps), every)]
    met = []
    if true and true.ending not in ("blow-up", "vertical", "domain"):
        times = [float(step.t) for step in steps[::every]] + [float(steps[-1].t) + h] * (not is_done)
        if times := list(filter(true.covers, times)):
            met = [_eigenvalues(problem, t, x, h) for t, x in zip(times, true.at(np.array(times))[0], strict=True)]
    for samples, is_true in ((met, True), (own, False)):
        growing = _growing(problem, samples, waves=False)
        is_lasting = len(growing) > 0.7 * len(samples)
        is_settled = is_true and len(_growing(problem, samples[-3:], waves=False)) == 3
        is_strong = sum(rate for rate, _ in growing) * every > math.log(2) and harm > 0.1
        if is_lasting or is_settled or is_strong:
            return growing[-1 if is_true and is_done else 0][1]
    # Euler's method makes every oscillation grow a little. That is ordinary error until it is ruinous.
    if growing := _growing(problem, met or own, waves=True):
        rate, z = max(growing, key=lambda pair: pair[0])
        grown = sum(rate for rate, _ in growing) * every  # its logarithm
        overshoot = (path.overshoot if path else 0) if is_done else math.inf
        if not (true and true.complete) and grown > math.log(100):  # with no reference, theory is the evidence
            return z
        if overshoot > (2 if rate > 0.2 else 10) and grown > math.log(2):
            return z
    return None


def _growing(problem: Problem, samples: list[Array], waves: bool) -> list[tuple[float, complex]]:
    """Of each sample that has one, the wave or the decay that grows most, with the logarithm of that growth."""
    found = []
    for sample in samples:
        modes = [z for z in map(complex, sample) if is_wave(z) == waves and (waves or z.real < 0)]
        factors = abs(problem.tableau.growth(np.array(modes, complex)))
        if (factors > 1 + 1e-12).any():
            found.append((math.log(min(float(np.nanmax(factors)), 1e300)), modes[np.nanargmax(factors)]))
    return found
