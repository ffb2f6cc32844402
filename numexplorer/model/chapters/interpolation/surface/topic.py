"""The inputs of `surface`, and the run that joins its parts."""

import math
from collections.abc import Generator

import numpy as np

from numexplorer.model.chapters.interpolation.surface.exploration import explore
from numexplorer.model.chapters.interpolation.surface.methods import METHODS, Cut
from numexplorer.model.chapters.interpolation.surface.problem import Problem, read
from numexplorer.model.chapters.interpolation.surface.reference import find_reference
from numexplorer.model.chapters.interpolation.surface.verdict import claim, judge
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, failed
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import pretty, subscript

TOPIC = Topic(
    "surface",
    "interpolate on a grid in two dimensions",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("xs", "Grid in x", "the grid's values of x", "list", leads=True),
        Field("ys", "Grid in y", "the grid's values of y", "list", leads=True),
        Field(
            "f", "f(x, y)", "a function to take the values from, in place of z", "formula", optional=True, leads=True
        ),
        Field("z", "or z", "the values, with a row for each x", "matrix", optional=True, leads=True),
        Field("at", "Point", "where to interpolate, as x; y", "list"),
        PARAMETERS,
    ),
    has_arithmetic=False,
)


class SurfaceRun(Run[Problem, Cut]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.method = METHODS[inputs.scene.method]
        self.answer: float | None = None
        self.picture = np.empty(0)

    def generate(self) -> Generator[Cut | None, None, Verdict]:
        problem = self.problem
        self.evaluations = problem.z.size if problem.formula else 0
        if len(bad := np.argwhere(~np.isfinite(problem.z))):
            i, j = bad[0]
            return failed("not-finite", f"f has no finite value at ({pretty(problem.xs[i])}, {pretty(problem.ys[j])}).")
        self.answer = answer = yield from self.method.steps(problem)
        if not math.isfinite(answer):
            return failed("not-finite", "The numbers overflowed.")
        reference = yield from self.checking(claim(problem, answer), find_reference(problem, self.method, self.steps))
        return judge(problem, self.method, answer, reference)

    def columns(self) -> list[Column]:
        return [Column("step", "interpolate"), Column("value", "result", 10)]

    def row(self, k: int) -> Row:
        xs = self.problem.xs
        name = f"along y at x{subscript(k)} = {pretty(xs[k], 4)}" if k < len(xs) else "along x"
        return {"step": name, "value": self.steps[k].result}

    def result(self) -> Result:
        return {"value": self.answer}

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, SurfaceRun) and self.shares_with(earlier, but=("at",)):
            self.picture = earlier.picture

    def explore(self) -> Work[None]:
        if self.answer is not None and not self.picture.size:
            self.picture = yield from explore(self.problem, self.method, self.steps[:-1])


RUN = SurfaceRun
