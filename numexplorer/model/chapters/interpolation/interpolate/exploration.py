"""The largest error as n grows, for the side picture."""

import math

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.chapters.interpolation.interpolate.methods import Interpolant, Method
from numexplorer.model.chapters.interpolation.interpolate.problem import Problem, Sampled, nodes_between
from numexplorer.model.core.work import Work


def explore(problem: Problem, f: Sampled, method: Method, error_by_n: dict[int, float]) -> Work[None]:
    """Fill in what `error_by_n` lacks, in double."""
    for n in range(1, 61) if method.is_polynomial else np.unique(np.geomspace(2, 1000, 28).astype(int)).tolist():
        if n not in error_by_n:
            x = nodes_between(*problem.domain, n, f.spacing, DOUBLE)
            curve = yield from method.through(x, np.array(f.curve(x)), problem.ends, doubles(problem.slopes))
            error_by_n[n] = math.nan if curve is None else _largest_on_grid(f, curve)


def _largest_on_grid(f: Sampled, curve: Interpolant) -> float:
    grid = np.linspace(min(f.a, f.b), max(f.a, f.b), 701)
    return float(np.fmax.reduce(abs(curve(grid) - f.curve(grid))))
