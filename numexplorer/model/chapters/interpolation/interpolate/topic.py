"""The inputs of `interpolate`, and the run that joins its parts."""

from numexplorer.model.arithmetic import all_finite
from numexplorer.model.chapters.interpolation.interpolate import table
from numexplorer.model.chapters.interpolation.interpolate.exploration import explore
from numexplorer.model.chapters.interpolation.interpolate.methods import ENDS, METHODS, Answer, Step
from numexplorer.model.chapters.interpolation.interpolate.problem import SPACINGS, Problem, read
from numexplorer.model.chapters.interpolation.interpolate.reference import Reference, find_reference
from numexplorer.model.chapters.interpolation.interpolate.verdict import claim, failure, judge
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row, Sheet
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import Inputs
from numexplorer.model.tables.points import data_fields

TOPIC = Topic(
    "interpolate",
    "a curve through points from data, or from f on n + 1 nodes",
    {name: method.title for name, method in METHODS.items()},
    (
        *data_fields(optional=True),
        Field(
            "f", "f(x)", "a function to take the points from, in place of data", "formula", optional=True, leads=True
        ),
        Field("a", "a", "the left end", default="-1", leads=True),
        Field("b", "b", "the right end", default="1", leads=True),
        Field("n", "n", "the number of intervals", default="8", slider=(1, 40), leads=True),
        Field("nodes", "Nodes", "how the nodes are spaced", default="even", choices=SPACINGS, leads=True),
        Field("ends", "Ends", "the end condition", default="not-a-knot", methods=("spline",), choices=ENDS),
        Field(
            "slopes", "End slopes", "a clamped spline's slopes, as in 0; 1", "list", methods=("spline",), optional=True
        ),
        Field("at", "Evaluate at", "values of x", "list", optional=True),
        PARAMETERS,
    ),
)


class InterpolationRun(Run[Problem, Step]):
    blank_result = table.BLANK

    def __init__(self, inputs: Inputs) -> None:
        self.method = METHODS[inputs.scene.method]
        super().__init__(inputs, read(inputs, self.method.is_polynomial, self.report))
        self.answer: Answer | None = None
        self.reference: Reference | None = None
        self.error_by_n: dict[int, float] = {}

    def generate(self) -> Work[Verdict]:
        problem, method = self.problem, self.method
        self.evaluations = len(problem.x) if problem.f else 0
        if all_finite(problem.x) and all_finite(problem.y):
            self.answer = yield from method.solve(problem)
        if answer := self.answer:
            self.steps = range(len(answer.interpolant.coefficients))
            yield
            if all_finite(answer.interpolant.coefficients) and all_finite(answer.values):
                check = find_reference(problem, method, answer)
                self.reference = yield from self.checking(claim(problem, method, answer), check)
                return judge(problem, method, answer, self.reference)
        return failure(problem, method, answer)

    def columns(self) -> list[Column]:
        return table.columns(self.problem, self.method)

    def row(self, k: int) -> Row:
        return table.row(self.problem, self.method, self.answer, k) if self.answer else {}

    def result(self) -> Result:
        return table.result(self.problem, self.answer)

    def summary(self) -> list[str]:
        return table.summary(self.problem, self.answer) if self.answer else []

    def sheets(self) -> dict[str, Sheet]:
        points = self.problem.points
        return super().sheets() | (table.sheets(self.problem, points.labels) if points and self.answer else {})

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, InterpolationRun) and self.shares_with(earlier, but=("n", "at")):
            self.error_by_n = earlier.error_by_n

    def explore(self) -> Work[None]:
        if self.problem.f and self.answer:
            yield from explore(self.problem, self.problem.f, self.method, self.error_by_n)


RUN = InterpolationRun
