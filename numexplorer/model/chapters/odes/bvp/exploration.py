"""The miss at many guesses, and a grid's error against h, for the side picture."""

import math

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.interpolation.pieces import Pieces
from numexplorer.model.chapters.odes.adaptive import dormand_prince
from numexplorer.model.chapters.odes.bvp.methods import Shot, shoot
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.chapters.odes.bvp.reference import on_grid
from numexplorer.model.core.work import Work


def explore_misses(problem: Problem, shots: list[Shot], misses: dict[float, float]) -> Work[None]:
    tried = [float(shot.guess) for shot in [*shots[:4], shots[-1]] if abs(shot.guess) < 1e100] or [0.0]
    margin, stepper = (max(tried) - min(tried)) * 0.6 or 1, dormand_prince(problem.system.compiled(DOUBLE))
    for guess in np.linspace(min(tried) - margin, max(tried) + margin, 41).tolist():
        misses[guess] = float((yield from shoot(problem, stepper, guess, 1e-6, 300)).miss)
        yield


def explore_errors(problem: Problem, true: Pieces, errors: dict[float, float]) -> Work[None]:
    for n in (2**k - 1 for k in range(2, 9)):
        found, h = (yield from on_grid(problem, n, true)), (float(problem.b) - float(problem.a)) / (n + 1)
        errors[h] = abs(found.y - true(found.x)).max() if found else math.nan
