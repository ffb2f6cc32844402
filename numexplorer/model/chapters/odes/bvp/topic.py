"""The inputs of `bvp`, and the run that joins its parts."""

from collections.abc import Generator

from numexplorer.model.chapters.odes.boundary import ENDS, INTERIOR, SHOOTING
from numexplorer.model.chapters.odes.bvp import table
from numexplorer.model.chapters.odes.bvp.exploration import explore_errors, explore_misses
from numexplorer.model.chapters.odes.bvp.methods import METHODS, Answer, Iterate, Shot, Step
from numexplorer.model.chapters.odes.bvp.problem import Problem, read
from numexplorer.model.chapters.odes.bvp.reference import Reference, TrueSolution, find_reference
from numexplorer.model.chapters.odes.bvp.verdict import claim, judge
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import Inputs

TOPIC = Topic(
    "bvp",
    "solve y'' = f(x, y, y') with a condition at each end",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("equation", "Equation", "such as y'' = -x(1-x)", "formula", leads=True),
        *ENDS,
        INTERIOR,
        Field("guesses", "Guesses", "two for whichever of y(a) and y'(a) is not given", "list", "0; 1", SHOOTING),
        Field(
            "tol",
            "Tolerance",
            "of the shots, or of Newton's method; 1e-10 in double, for a solution of ordinary size",
            optional=True,
        ),
        Field("at", "Evaluate at", "values of x", "list", optional=True),
        PARAMETERS,
    ),
)


class BvpRun(Run[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.method, self.answer = METHODS[inputs.scene.method], Answer("unfinished")
        self.reference: Reference | None = None
        self.misses: dict[float, float] = {}  # F at many guesses
        self.error_by_h: dict[float, float] = {}

    def generate(self) -> Generator[Step | None, None, Verdict]:
        with blaming("equation"):
            self.answer = yield from self.method.steps(self.problem, self._tally)
        if self.answer.ending == "done" or self.problem.is_linear:  # a linear equation needs no answer to start from
            said, check = (
                claim(self.problem, self.steps, self.answer),
                find_reference(self.problem, self.method, self.answer),
            )
            self.reference = yield from self.checking(said, check)
        return judge(self.problem, self.steps, self.answer, self.reference)

    def _tally(self, evaluations: int) -> None:
        self.evaluations = evaluations

    @property
    def iterates(self) -> list[Iterate]:
        return [step for step in self.steps if isinstance(step, Iterate)]

    @property
    def shots(self) -> list[Shot]:
        return [step for step in self.steps if isinstance(step, Shot)]

    def columns(self) -> list[Column]:
        return table.columns(self.problem, self.method)

    def row(self, k: int) -> Row:
        return table.row(k, self.steps[k])

    def summary(self) -> list[str]:
        return table.summary(self.problem, self.answer)

    def result(self) -> Result:
        return table.result(self.answer)

    def explore(self) -> Work[None]:
        if self.shots:
            yield from explore_misses(self.problem, self.shots, self.misses)
        elif isinstance(self.reference, TrueSolution):
            yield from explore_errors(self.problem, self.reference.curve, self.error_by_h)


RUN = BvpRun
