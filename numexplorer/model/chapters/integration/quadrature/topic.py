"""The inputs of `quadrature`, and the run that joins its parts."""

from collections.abc import Generator
from dataclasses import replace

from numexplorer.model.arithmetic import all_finite, is_finite
from numexplorer.model.chapters.integration.quadrature import table
from numexplorer.model.chapters.integration.quadrature.exploration import Errors, explore
from numexplorer.model.chapters.integration.quadrature.methods import METHODS, RULES, Answer, Rule, Step, trapezoids
from numexplorer.model.chapters.integration.quadrature.problem import Data, Problem, read
from numexplorer.model.chapters.integration.quadrature.reference import (
    Reference,
    doubling_estimate,
    find_reference,
    true_trapezoids,
)
from numexplorer.model.chapters.integration.quadrature.verdict import Samples, claim, judge, judge_data
from numexplorer.model.chapters.integration.quadrature.worksheet import questions
from numexplorer.model.checking.marks import Worksheet, attempt_field
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic, Array, Real
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import Inputs
from numexplorer.model.tables.points import data_fields

TOPIC = Topic(
    "quadrature",
    "integrate f from a to b, or data by the trapezoid rule",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("f", "f(x)", "a formula in x, such as exp(-x^2)", "formula", leads=True),
        Field("a", "a", "the lower limit", leads=True),
        Field("b", "b", "the upper limit", leads=True),
        *data_fields(optional=True, methods=tuple(name for name, method in METHODS.items() if method.needs.takes_data)),
        Field(
            "n",
            "n",
            "the number of subintervals, or of Gauss points",
            default="4",
            methods=tuple(RULES),
            slider=(1, 40),
        ),
        Field(
            "tol",
            "Tolerance",
            "the absolute error allowed; 1e-8 in double, for an integral of ordinary size",
            methods=tuple(name for name in METHODS if name not in RULES),
            optional=True,
        ),
        PARAMETERS,
        attempt_field("values of f at the nodes, then the integral", tuple(RULES)),
    ),
)


class QuadratureRun(MarkedRun[Problem | Data, Step]):
    blank_result = table.BLANK

    def __init__(self, inputs: Inputs) -> None:
        self.method = METHODS[inputs.scene.method]
        super().__init__(inputs, read(inputs, self.method.needs, self.report))
        self.answer = Answer("unfinished")
        self.reference: Reference | None = None
        self.errors = Errors()
        self._first_bad: Real | None = None

    def generate(self) -> Generator[Step | None, None, Verdict]:
        problem, method = self.problem, self.method
        if isinstance(problem, Data):
            self.answer = trapezoids(problem)
            self.steps = self.answer.panels
            return judge_data(problem, self.answer, true_trapezoids(problem))
        with blaming("f"):
            self.answer = yield from method.steps(self._watched(problem))
        if isinstance(method, Rule):
            self.steps = self.answer.panels
        samples = Samples(self.evaluations, self._first_bad)
        said = claim(self.answer, samples)
        if isinstance(method, Rule) and self.answer.value is not None:
            estimate = yield from self.checking(said, doubling_estimate(problem, method))
            self.answer = replace(self.answer, estimate=estimate)
        self.reference = yield from self.checking(said, find_reference(problem, method, self.answer, samples.count))
        return judge(problem, method, self.answer, samples, self.reference)

    def _watched(self, problem: Problem) -> Problem:
        """With an f that counts its calls, and notes the first to fail."""

        def f(x: Real) -> Real:
            self.evaluations += 1
            if not is_finite(value := problem.f(x)) and self._first_bad is None:
                self._first_bad = x
            return value

        def f_at(xs: Array) -> Array:
            self.evaluations += len(xs)
            if not all_finite(values := problem.f_at(xs)) and self._first_bad is None:
                self._first_bad = next(x for x, value in zip(xs, values, strict=True) if not is_finite(value))
            return values

        return replace(problem, f=f, f_at=f_at)

    def columns(self) -> list[Column]:
        return table.columns(self.problem, self.method)

    def row(self, k: int) -> Row:
        return table.row(k, self.steps[k], self.reference)

    def result(self) -> Result:
        return table.result(self.problem, self.answer, self.reference)

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        if isinstance(self.method, Rule):
            yield from questions(self.problem, self.method, arithmetic)

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, QuadratureRun) and self.shares_with(earlier, but=("n",)):
            self.errors = earlier.errors

    def explore(self) -> Work[None]:
        if isinstance(self.problem, Problem) and isinstance(self.method, Rule) and self.reference:
            yield from explore(self.problem, self.method, self.reference, self.errors)


RUN = QuadratureRun
