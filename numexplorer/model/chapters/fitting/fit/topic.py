"""The inputs of `fit`, and the run that joins its parts."""

from collections.abc import Generator

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.chapters.fitting.fit import table
from numexplorer.model.chapters.fitting.fit.exploration import ByDegree, explore
from numexplorer.model.chapters.fitting.fit.methods import METHODS, Answer, Stage, ends_of
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem, read
from numexplorer.model.chapters.fitting.fit.reference import Reference, find_reference
from numexplorer.model.chapters.fitting.fit.residuals import Residuals, residuals_of
from numexplorer.model.chapters.fitting.fit.survey import Survey, survey
from numexplorer.model.chapters.fitting.fit.verdict import (
    Accuracy,
    accuracy_of,
    claim,
    judge,
    judge_dependent,
    judge_design,
)
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column, Result, Row, Sheet
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.inputs import Inputs
from numexplorer.model.tables.points import data_fields

_BASIS = "functions of x or of named columns, as in 1; x; sin(x)"
_CENTRE = "whether a polynomial is solved for about the middle of the data"
_CENTRINGS = {"auto": "When it matters", "on": "Always", "off": "Never"}

TOPIC = Topic(
    "fit",
    "fit a combination of functions to points by least squares",
    {name: method.title for name, method in METHODS.items()},
    (
        *data_fields(),
        Field("degree", "Degree", "a polynomial's degree", default="1", slider=(0, 12), leads=True),
        Field("basis", "or basis", _BASIS, "list", optional=True, leads=True),
        Field("centre", "Centre x", _CENTRE, default="auto", choices=_CENTRINGS),
        PARAMETERS,
    ),
)


class FitRun(Run[Problem, Stage]):
    blank_result = table.BLANK

    def __init__(self, inputs: Inputs) -> None:
        self.method = METHODS[inputs.scene.method]
        super().__init__(inputs, read(inputs, self.method.takes_roots, self.report))
        self.design: Design | None = None
        self.answer = Answer("unfinished")
        self.survey: Survey | None = None
        self.reference: Reference | None = None
        self.residuals: Residuals | None = None
        self.accuracy: dict[str, Accuracy] = {}  # by method
        self.by_degree: ByDegree | None = None

    def generate(self) -> Generator[Stage | None, None, Verdict]:
        problem, method = self.problem, self.method
        self.design = design = yield from problem.design(problem.arithmetic)
        self.evaluations = design.a.size
        yield Stage("design", ends_of(design.a), ends_of(design.y))
        if failure := judge_design(problem, design):
            return failure
        self.answer = answer = yield from method.steps(problem, design)
        self.survey = own = yield from in_thread(survey, doubles(design.a), doubles(design.y))
        self.accuracy[self.scene.method] = accuracy_of(problem, method, answer, own, None)
        # Where the basis looks dependent, the coefficients wait for the check to say that there are any.
        may_be_dependent = own.condition * max(problem.arithmetic.epsilon, DOUBLE.epsilon) > 0.01
        if not may_be_dependent:
            yield from self._last_stages(design, own)
        check = find_reference(problem, design, own)
        self.reference = reference = yield from self.checking(claim(problem, answer), check)
        if reference and reference.dependent is not None:
            self.answer, self.residuals, self.accuracy = Answer("singular"), None, {}  # all that was round-off
            return judge_dependent(problem, reference.dependent)
        if may_be_dependent:
            yield from self._last_stages(design, own)
        self.accuracy[self.scene.method] = accuracy = accuracy_of(problem, method, answer, own, reference)
        return judge(problem, method, answer, self.residuals, accuracy.condition, reference)

    def _last_stages(self, design: Design, own: Survey) -> Generator[Stage, None, None]:
        if (working := self.answer.working) is not None:
            self.residuals = residuals_of(self.problem, design, working, own)
            yield from (Stage("coefficient", column=j) for j in range(len(working)))
            yield Stage("rho")

    def columns(self) -> list[Column]:
        return table.columns(self.problem)

    def row(self, k: int) -> Row:
        return table.row(self.problem, self.steps[k], self.answer, self.residuals)

    def result(self) -> Result:
        accuracy = self.accuracy.get(self.scene.method)
        return table.result(self.problem, self.answer, self.residuals, accuracy.condition if accuracy else None)

    def summary(self) -> list[str]:
        return table.summary(self.problem, self.answer)

    def sheets(self) -> dict[str, Sheet]:
        points = table.sheets(self.problem, self.design, self.residuals) if self.design and self.residuals else {}
        return super().sheets() | points

    def explore(self) -> Work[None]:
        if self.design and self.survey and self.accuracy:
            self.by_degree = yield from explore(self.problem, self.design, self.survey, self.reference, self.accuracy)


RUN = FitRun
