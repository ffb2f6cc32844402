"""The error at other steps: for the picture, and to tell whether h is to blame."""

import math
from collections.abc import Mapping
from decimal import Decimal

import numpy as np

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.chapters.odes.derivative.methods import Method
from numexplorer.model.chapters.odes.derivative.problem import Problem
from numexplorer.model.chapters.odes.derivative.reference import Reference
from numexplorer.model.core.numbers import Wide
from numexplorer.model.core.work import Work
from numexplorer.model.truth.judgement import Part, unit_of

_SAMPLES, _STRETCH = 120, 12


def _error_at(h: Decimal, problem: Problem, method: Method, reference: Reference) -> Wide:
    value = method(problem.f, problem.x, problem.arithmetic.number(h))
    part = Part(value, reference.truth, problem.arithmetic)
    return 0 if part.error < 4 * part.uncertainty else part.error


def best_step(problem: Problem, method: Method, reference: Reference) -> Work[tuple[Decimal, Wide] | None]:
    """The power of ten that does best, with the sign of h, and its error."""
    length = reference.reach.length or abs(float(problem.h))
    if not (problem.arithmetic.epsilon and 0 < length < math.inf):
        return None
    top, tried = math.floor(math.log10(length)), []
    for power in range(top, top - problem.arithmetic.digits, -1):
        h = Decimal(f"{-1 if problem.h < 0 else 1}e{power}")
        if is_finite(error := _error_at(h, problem, method, reference)):
            tried.append((h, error))
        yield
    return min(tried, key=lambda each: each[1], default=None)


def explore(problem: Problem, method: Method, reference: Reference, errors: dict[float, float]) -> Work[None]:
    """Fill in what `errors`, by h, lacks."""
    size = max(unit_of(reference.reach.length, problem.arithmetic), abs(float(problem.x)))
    for h in (size * np.geomspace(1, (problem.arithmetic.epsilon or 1e-16) / 2, _SAMPLES)).tolist():
        if h not in errors:
            errors[h] = float(_error_at(Decimal(f"{h:.3g}"), problem, method, reference))
            yield


def observed_order(errors: Mapping[float, float]) -> float | None:
    """The slope of the straightest stretch on which the error falls with h. None if no stretch is straight."""
    with np.errstate(all="ignore"):
        points = np.log10([[float(f"{h:.3g}"), error] for h, error in sorted(errors.items())])
    fits = []
    for first in range(0, len(points) - _STRETCH + 1, 2):
        hs, heights = points[first : first + _STRETCH].T
        if np.isfinite(hs + heights).all() and (slope := (heights[-1] - heights[0]) / (hs[-1] - hs[0])) > 0.1:
            fits.append((np.ptp(heights - slope * hs) / (heights[-1] - heights[0]), float(slope)))
    crookedness, order = min(fits, default=(math.inf, 0))
    return order if crookedness < 0.02 else None
