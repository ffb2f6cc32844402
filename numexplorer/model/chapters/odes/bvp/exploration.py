"""The miss at many guesses, and a grid's error against h, for the side picture."""

import math
from dataclasses import replace

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.bvp.collocation import Curve
from numexplorer.model.chapters.odes.bvp.methods import Grid, Gun, Iterate, Shot
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.core.work import Work, quietly


def explore_misses(problem: Problem, shots: list[Shot], misses: dict[float, float]) -> Work[None]:
    tried = [float(shot.guess) for shot in [*shots[:4], shots[-1]] if abs(shot.guess) < 1e100] or [0.0]
    margin, gun = (max(tried) - min(tried)) * 0.6 or problem.units[not problem.ends[0].is_slope], Gun(problem, DOUBLE)
    for guess in np.linspace(min(tried) - margin, max(tried) + margin, 41).tolist():
        misses[guess] = float((yield from gun.shoot(guess, 1e-6, 300)).miss)
        yield


def explore_errors(problem: Problem, true: Curve, errors: dict[float, float]) -> Work[None]:
    for n in (2**k - 1 for k in range(2, 9)):
        grid = Grid(replace(problem.as_typed, n=n))
        last = yield from quietly(grid.solve(None if grid.is_linear else true(grid.x[1:-1])))
        errors[float(grid.h)] = abs(last.y - true(last.x)).max() if isinstance(last, Iterate) else math.nan
