"""The inputs of `derivative`, and the run that joins its parts."""

from collections.abc import Generator

from numexplorer.model.chapters.odes.derivative import table
from numexplorer.model.chapters.odes.derivative.exploration import best_step, explore
from numexplorer.model.chapters.odes.derivative.methods import METHODS, Step
from numexplorer.model.chapters.odes.derivative.problem import Problem, read
from numexplorer.model.chapters.odes.derivative.reference import Reference, find_reference
from numexplorer.model.chapters.odes.derivative.verdict import claim, judge
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import Inputs

TOPIC = Topic(
    "derivative",
    "a derivative by finite differences",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("f", "f(x)", "a formula in x", "formula", leads=True),
        Field("x", "x", "where to differentiate", leads=True),
        Field("h", "h", "the step"),
        PARAMETERS,
    ),
)


class DerivativeRun(Run[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.method = METHODS[self.scene.method]
        self.answer: Real | None = None
        self.reference: Reference | None = None
        self.errors: dict[float, float] = {}

    def generate(self) -> Generator[Step | None, None, Verdict]:
        problem, method = self.problem, self.method
        with blaming("f"):
            for offset in method.weights:
                self.evaluations += 1
                yield Step(offset, x := problem.x + offset * problem.h, problem.f(x))
            self.answer = method(problem.f, problem.x, problem.h)
        said, best = claim(method, self.answer), None
        found = yield from self.checking(said, find_reference(problem, method))
        if isinstance(found, Reference):
            self.reference = found
            best = yield from self.checking(said, best_step(problem, method, found))
        return judge(problem, method, self.steps, self.answer, found, best)

    def columns(self) -> list[Column]:
        return table.columns()

    def row(self, k: int) -> Row:
        return table.row(self.steps[k], self.method)

    def result(self) -> Result:
        return table.result(self.answer, self.reference)

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, DerivativeRun) and self.shares_with(earlier, but=("h",)):
            self.errors = earlier.errors

    def explore(self) -> Work[None]:
        if self.reference:
            yield from explore(self.problem, self.method, self.reference, self.errors)


RUN = DerivativeRun
