"""The inputs of `eigen`, and the run that joins its parts."""

from collections.abc import Generator

import numpy as np

from numexplorer.model.chapters.odes.boundary import ENDS, INTERIOR, SHOOTING
from numexplorer.model.chapters.odes.eigen import table
from numexplorer.model.chapters.odes.eigen.exploration import explore_errors, explore_misses
from numexplorer.model.chapters.odes.eigen.matrix import Matrix
from numexplorer.model.chapters.odes.eigen.methods import METHODS, Answer, Known, Step, eigenvalues, shoot
from numexplorer.model.chapters.odes.eigen.problem import Problem, read
from numexplorer.model.chapters.odes.eigen.reference import Reference, find_reference
from numexplorer.model.chapters.odes.eigen.verdict import claim, failure, judge
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict
from numexplorer.model.core.work import Returning, Work
from numexplorer.model.inputs import Inputs

_GUESSES = "two for λ, to find one eigenvalue by the secant method"

TOPIC = Topic(
    "eigen",
    "the eigenvalues of y'' + (λ² − q(x)) y = 0",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("q", "q(x)", "a formula in x", "formula", default="0", leads=True),
        *ENDS,
        INTERIOR,
        Field("count", "How many", "the number of eigenvalues; by default 3", optional=True),
        Field("guesses", "Guesses", _GUESSES, "list", methods=SHOOTING, optional=True),
        Field("trial", "Try λ", "a λ whose shot is drawn", methods=SHOOTING, optional=True),
        PARAMETERS,
    ),
    has_arithmetic=False,
)


class EigenRun(Run[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.method, self.answer = METHODS[inputs.scene.method], Answer("unfinished")
        self.reference: Reference = {}
        self._known: Known = {}  # shooting keeps its answers here, for the next run
        self.matrix: Matrix | None = None
        self.trial: Step | None = None
        self.curve: tuple[Doubles, Doubles] | None = None  # λ and F(λ)
        self.error_by_n: dict[int, list[float]] = {}

    def generate(self) -> Generator[Step | None, None, Verdict]:
        self.answer = yield from self._solve()
        if self.answer.ending != "done":
            return failure(self.answer)
        yield from self.checking(claim(self.found), find_reference(self.problem, self.found, self.reference))
        return judge(self.problem, self.method, self.steps, self.found, self.reference)

    def _solve(self) -> Generator[Step | None, None, Answer]:
        problem = self.problem
        self.matrix = matrix = Matrix(problem, problem.n)
        if not (usable := abs(matrix.q) < 1e100).all():
            return Answer("bad-q", matrix.x[1 + np.argmin(usable)])
        if problem.trial is not None:
            self.trial = yield from shoot(problem, problem.trial * problem.trial, 1e-8)
        for step in (steps := Returning(self.method.steps(problem, matrix, self._known))):
            self.progress = None if problem.guesses else len(self.steps) / problem.count
            yield step
        return steps.value

    @property
    def found(self) -> dict[int, float]:
        return eigenvalues(self.problem, self.steps, self.answer)

    def columns(self) -> list[Column]:
        return table.columns(self.problem, self.method)

    def row(self, k: int) -> Row:
        return table.row(self.steps[k], None if self.method.shoots else self.reference.get(k))

    def result(self) -> Result:
        return table.result(list(self.found.values()))

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, EigenRun) and self.shares_with(earlier, but=("n", "trial", "count", "guesses")):
            self.reference, self._known = earlier.reference, earlier._known
            if self.shares_with(earlier, but=("n", "trial")) and self.problem.count == earlier.problem.count:
                self.curve, self.error_by_n = earlier.curve, earlier.error_by_n

    def explore(self) -> Work[None]:
        if not self.method.shoots:
            yield from explore_errors(self.problem, self.reference, self.error_by_n)
        elif self.curve is None and self.steps:
            self.curve = yield from explore_misses(self.problem, self.steps)


RUN = EigenRun
