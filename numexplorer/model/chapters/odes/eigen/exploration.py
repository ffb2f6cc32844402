"""The miss against λ, and the grid's error against n, for the side picture."""

import math
from collections.abc import Sequence

import numpy as np

from numexplorer.model.chapters.odes.eigen.matrix import Matrix
from numexplorer.model.chapters.odes.eigen.methods import Step
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.chapters.odes.eigen.reference import Reference
from numexplorer.model.chapters.odes.equations import State
from numexplorer.model.chapters.odes.quick import QuickStepper
from numexplorer.model.chapters.odes.tableaux import RK4
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work


def explore_misses(problem: Problem, steps: Sequence[Step]) -> Work[tuple[Doubles, Doubles]]:
    """λ and F(λ), by shooting with all λ at once, well enough to draw."""
    span = math.sqrt(problem.unit)
    top = math.sqrt(max(0, *(step.mu for step in [*steps[:2], steps[-1]]))) + 0.7 * span
    lambdas = np.linspace(0, min(top, 300 * span), 400)
    q, mus, n = problem.q, lambdas**2, int(100 + 12 * lambdas[-1] / span)
    stepper = QuickStepper(RK4, lambda x, y, z: [z, (q(x)[0] - mus) * y])
    state: State = [0 * mus + problem.free[0], 0 * mus + (not problem.free[0])]
    h = (problem.b - problem.a) / n
    for k in range(n):
        state = stepper.step(problem.a + k * h, state, h)
        yield
    return lambdas, np.asarray(state[problem.free[1]])


def explore_errors(problem: Problem, true: Reference, by_n: dict[int, list[float]]) -> Work[None]:
    """Fill in what `by_n` lacks."""
    values = [float(truth.value) if (truth := true.get(k)) else math.nan for k in range(min(3, problem.count))]
    for n in (2**k - 1 for k in range(2, 10) if true):
        if n not in by_n:
            matrix, errors = Matrix(problem, n), []
            for k, value in enumerate(values if np.isfinite(matrix.q).all() else []):
                errors.append(abs((yield from matrix.eigenvalue(k)) - value))
            by_n[n] = errors
