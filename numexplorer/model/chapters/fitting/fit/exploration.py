"""The other method's accuracy, and ρ at other degrees, for the side pictures."""

import numpy as np

from numexplorer.model.chapters.fitting.fit.methods import METHODS
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem
from numexplorer.model.chapters.fitting.fit.reference import Reference
from numexplorer.model.chapters.fitting.fit.survey import Survey
from numexplorer.model.chapters.fitting.fit.verdict import Accuracy, accuracy_of
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work, quietly
from numexplorer.model.core.workers import in_thread

_HIGHEST_DEGREE = 14

ByDegree = tuple[list[float], list[float]]


def explore(
    problem: Problem, design: Design, own: Survey, reference: Reference | None, accuracy: dict[str, Accuracy]
) -> Work[ByDegree | None]:
    """Fill in the methods that `accuracy` lacks. Only a fit in one variable has a ρ by degree."""
    for name, method in METHODS.items():
        if name not in accuracy and problem.arithmetic.epsilon:
            answer = yield from quietly(method.steps(problem, design))
            accuracy[name] = accuracy_of(problem, method, answer, own, reference)
    if len(problem.basis.columns) != 1:
        return None
    return (yield from in_thread(rho_by_degree, *problem.points.numbers.doubles.T[:2]))


def rho_by_degree(x: Doubles, y: Doubles) -> ByDegree:
    """For degrees 0, 1, …: ρ, and ρ when each point is predicted by a fit to all the others."""
    t = (x - x.min()) / (np.ptp(x) or 1) * 2 - 1
    columns = [np.full(len(x), len(x) ** -0.5)]  # orthonormal polynomials on these points
    residual, leverage, fitted, predicted = y.copy(), np.zeros(len(x)), [], []
    while len(columns) <= min(_HIGHEST_DEGREE + 1, max(2, len(x) - 1)):
        residual -= columns[-1] * (columns[-1] @ residual)
        leverage += columns[-1] ** 2
        fitted.append(float(residual @ residual))
        predicted.append(float(((residual / (1 - leverage)) ** 2).sum()) if leverage.max() < 1 - 1e-12 else np.nan)
        new = t * columns[-1]
        for column in columns * 2:
            new -= column * (column @ new)
        if (length := np.linalg.norm(new)) < 1e-9:
            break
        columns.append(new / length)
    return fitted, predicted
