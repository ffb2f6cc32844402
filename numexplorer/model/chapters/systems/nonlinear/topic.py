"""The inputs of `nonlinear`, and the run that joins its parts."""

from collections.abc import Generator

from numexplorer.model.arithmetic.exact import until_digit_limit
from numexplorer.model.chapters.systems.nonlinear import table
from numexplorer.model.chapters.systems.nonlinear.methods import METHODS, Step
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, read
from numexplorer.model.chapters.systems.nonlinear.reference import Reference, find_reference
from numexplorer.model.chapters.systems.nonlinear.stopping import iterate
from numexplorer.model.chapters.systems.nonlinear.verdict import claim, failure, judge, unchecked
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, blaming
from numexplorer.model.inputs import Inputs

TOPIC = Topic(
    "nonlinear",
    "solve n equations in n unknowns",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("equations", "Equations", "one equation for each unknown, such as x^2 + y^2 = 4; xy = 1", "lines"),
        Field("start", "Start", "each unknown with its starting value, as in x=1; y=2", "list"),
        Field("tol", "Tolerance", "the relative step to stop at; 1e-12 in double", optional=True),
        Field("max_steps", "Step limit", "the most steps to take", default="200"),
        PARAMETERS,
    ),
)


class NonlinearRun(Run[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.method = METHODS[inputs.scene.method]
        self.reference: Reference | None = None
        self._has_root = False

    def generate(self) -> Generator[Step | None, None, Verdict]:
        with blaming("equations"):
            ending = yield from until_digit_limit(iterate(self.problem, self.method, self._count))
        problem, steps = self.problem, self.steps
        found = yield from self.checking(claim(problem, steps), find_reference(problem, steps, ending))
        if isinstance(found, Reference):
            self.reference, self._has_root = found, True
            return judge(problem, steps, found)
        self._has_root = found is None and ending == "converged"
        return unchecked(problem, steps) if self._has_root else failure(problem, steps, ending, found or "no-root")

    def _count(self) -> int:
        self.evaluations += 1
        return self.evaluations

    def columns(self) -> list[Column]:
        return table.columns(self.problem, self.reference)

    def row(self, k: int) -> Row:
        return table.row(self.problem, k, self.steps[k], self.reference)

    def result(self) -> Result:
        return table.result(self.problem, self.steps, self.reference) if self._has_root else dict(table.BLANK)


RUN = NonlinearRun
