"""Where the steps lie against the method's region of stability."""

import math
from collections.abc import Sequence

import numpy as np

from numexplorer.model.chapters.odes.adaptive import Step
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.core.numbers import Array


def origin(steps: Sequence[Step], k: int) -> Step:
    """The step that step k set out from."""
    return next(steps[j] for j in range(max(k - 1, 0), -1, -1) if steps[j].accepted)


def scaled_eigenvalues(problem: Problem, steps: Sequence[Step], k: int) -> Array:
    """hλ for each eigenvalue of the Jacobian where step k sets out."""
    start, h = origin(steps, k), float(steps[k].h or problem.h)
    matrix = problem.jacobian(float(start.t), *map(float, start.x)) * h
    return np.linalg.eigvals(matrix) if np.isfinite(matrix).all() else np.empty(0, complex)


def is_stiff(problem: Problem, steps: Sequence[Step]) -> bool:
    """Is it stability, and not accuracy, that holds the last steps back?"""
    recent = range(max(1, len(steps) - 12), len(steps) - 1)
    held = ((scaled_eigenvalues(problem, steps, k).real < -2).any() for k in recent)
    return len(recent) > 5 and sum(map(bool, held)) > 0.7 * len(recent)


def instability(problem: Problem, steps: Sequence[Step]) -> complex | None:
    """An hλ of a decaying mode that the method makes grow, unless that is only a passing moment."""
    if problem.tableau.is_adaptive or len(steps) < 2:
        return None
    sampled, growth = range(1, len(steps), len(steps) // 30 + 1), problem.tableau.growth
    worst = []
    for k in sampled:
        z = scaled_eigenvalues(problem, steps, k)
        growing = z[(z.real < -1e-9 * abs(z)) & (abs(growth(z)) > 1 + 1e-12)]
        rates = [(math.log(min(abs(growth(each)), 1e300)), complex(each)) for each in growing]
        worst += sorted(rates, key=lambda pair: pair[0])[-1:]
    lasting = len(worst) > 0.7 * len(sampled) or sum(rate for rate, _ in worst) * sampled.step > math.log(2)
    return worst[0][1] if lasting else None
