"""A fit's true coefficients, and how near a method came to them."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles, exact_value
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.fitting.fit.methods import Method
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem
from numexplorer.model.chapters.fitting.fit.survey import Survey, survey
from numexplorer.model.core.numbers import Array
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread

_PRECISE_UP_TO = 40_000  # points × functions²; a larger fit is checked against LAPACK


@dataclass(frozen=True)
class Reference:
    survey: Survey  # of the matrix that the method had
    working: Array | None  # None if no one fit is best
    dependent: int  # then, a function that is a combination of the others


def find_reference(problem: Problem, design: Design) -> Work[Reference]:
    own = true = yield from in_thread(survey, doubles(design.a), doubles(design.y))
    if design.a.size * design.a.shape[1] <= _PRECISE_UP_TO:
        a, y = yield from problem.design(precise(130))
        if all_finite(a):
            return Reference(own, *(yield from _precise_fit(a, y)))
    if problem.arithmetic is not DOUBLE:
        a, y = yield from problem.design(DOUBLE)
        true = yield from in_thread(survey, np.nan_to_num(a), y)
    return Reference(own, true.coefficients if true.condition < 1e14 else None, true.weakest)


def _precise_fit(a: Array, y: Array) -> Work[tuple[Array | None, int]]:
    """At high precision: the coefficients, or None and the first column that depends on those before it."""
    m, mp = a.shape[1], y[0].context
    gram = np.empty((m, m + 1), object)
    for i in range(m):
        for j in range(i, m + 1):
            gram[i, j] = gram[j if j < m else i, i if j < m else j] = mp.fdot(a[:, i], a[:, j] if j < m else y)
            yield
    sizes = gram.diagonal().copy()
    for k in range(m):
        if abs(gram[k, k]) <= sizes[k] * 1e6 * mp.eps**0.7:
            return None, k
        gram[k] /= gram[k, k]
        for i in range(m):
            if i != k:
                gram[i] -= gram[k] * gram[i, k]
        yield
    return gram[:, m], m


@dataclass(frozen=True)
class Accuracy:
    condition: float  # of the matrix that the method solves with
    error: float  # relative, of the coefficients; infinite if it found none

    def digits(self, most: int) -> int:
        return max(0, min(most, math.floor(-math.log10(min(self.error, 1))))) if self.error > 0 else most


def accuracy_of(
    problem: Problem, method: Method, design: Design, working: Array | None, reference: Reference
) -> Accuracy:
    condition = reference.survey.condition
    condition = condition * condition if method.squares else condition
    if working is None or reference.working is None or not (all_finite(working) and all_finite(reference.working)):
        return Accuracy(condition, math.inf)
    # Each coefficient weighs as much as its function does, since a true 0 has no relative error.
    weights = [Fraction(size) for size in abs(doubles(design.a)).max(axis=0)]
    true = [exact_value(c) * w for c, w in zip(reference.working, weights, strict=True)]
    gap = max(abs(exact_value(c) * w - t) for c, t, w in zip(working, true, weights, strict=True))
    size = max(*map(abs, true), Fraction(np.nan_to_num(abs(doubles(design.y)).max())))
    return Accuracy(condition, float(DOUBLE.number(gap / (size or 1))) if problem.arithmetic.epsilon else 0.0)
