"""The whole surface, for the picture."""

from collections.abc import Sequence

import numpy as np

from numexplorer.model.chapters.interpolation.surface.methods import Cut, Method, on_grid
from numexplorer.model.chapters.interpolation.surface.problem import Problem
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work

_PICTURE = 240  # samples a side


def explore(problem: Problem, method: Method, along_y: Sequence[Cut]) -> Work[Doubles]:
    """With a row for each x."""
    fine_x, fine_y = (v[0] + (np.arange(_PICTURE) + 0.5) / _PICTURE * (v[-1] - v[0]) for v in (problem.xs, problem.ys))
    return (yield from on_grid(problem, method, along_y, fine_x, fine_y))
