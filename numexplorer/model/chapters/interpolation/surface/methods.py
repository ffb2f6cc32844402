"""Interpolating along y at each x, and then once along x."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass

import numpy as np

from numexplorer.model.chapters.interpolation.interpolate.methods import Interpolant, lagrange, linear, spline
from numexplorer.model.chapters.interpolation.surface.problem import Problem
from numexplorer.model.core.numbers import ArrayFunction, Doubles
from numexplorer.model.core.work import Work


@dataclass(frozen=True)
class Cut:
    """One interpolation in one dimension."""

    nodes: Doubles
    values: Doubles
    curve: ArrayFunction
    result: float


@dataclass(frozen=True)
class Method:
    title: str
    build: Callable[[Doubles, Doubles], Work[Interpolant | None]]
    reach: tuple[int, int] | None = None  # the nodes on each side that a rough reference takes, and a fine one

    def cut(self, nodes: Doubles, values: Doubles, at: float) -> Work[Cut]:
        curve = (yield from self.build(nodes, values)) or (lambda t: t * math.nan)
        return Cut(nodes, values, curve, float(curve(np.array([at]))[0]))

    def steps(self, problem: Problem) -> Generator[Cut | None, None, float]:
        (x, y), results = problem.at, []
        for row in problem.z:
            yield (cut := (yield from self.cut(problem.ys, row, y)))
            results.append(cut.result)
        yield (cut := (yield from self.cut(problem.xs, np.array(results), x)))
        return cut.result


METHODS = {
    "linear": Method("Linear", linear, (1, 1)),
    "spline": Method("Cubic spline", spline, (20, 26)),
    "polynomial": Method("Polynomial", lagrange),
}


def on_grid(problem: Problem, method: Method, along_y: Sequence[Cut], xs: Doubles, ys: Doubles) -> Work[Doubles]:
    """The surface at these places, with a row for each x."""
    rows, values = [], np.empty((len(xs), len(ys)))
    for cut in along_y:
        rows.append(cut.curve(ys))
        yield
    for j, column in enumerate(np.array(rows).T):
        values[:, j] = (yield from method.cut(problem.xs, column, 0)).curve(xs)
    return values
