"""The inputs of `roots`, and the run that joins its parts."""

from collections.abc import Generator
from dataclasses import replace

from numexplorer.model.arithmetic.exact import until_digit_limit
from numexplorer.model.chapters.roots.roots import table
from numexplorer.model.chapters.roots.roots.equation import Equation
from numexplorer.model.chapters.roots.roots.iteration import answer_of, iterate
from numexplorer.model.chapters.roots.roots.methods import METHODS, Answer, Step
from numexplorer.model.chapters.roots.roots.problem import Problem, read
from numexplorer.model.chapters.roots.roots.reference import Reference, find_reference
from numexplorer.model.chapters.roots.roots.verdict import claim, judge
from numexplorer.model.chapters.roots.roots.worksheet import questions
from numexplorer.model.checking.marks import Worksheet, attempt_field
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, blaming
from numexplorer.model.core.work import Returning
from numexplorer.model.inputs import Inputs

_TWO_STARTS = tuple(name for name, method in METHODS.items() if method.needs.starts == 2)

TOPIC = Topic(
    "roots",
    "solve f(x) = 0, or x = f(x) by fixed-point",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("f", "f(x)", "a formula in x, such as x^2 - 2", "formula", leads=True),
        Field("x0", "x₀", "the starting value"),
        Field("x1", "x₁", "the second starting value", methods=_TWO_STARTS),
        Field("tol", "Tolerance", "the relative step to stop at; 1e-12 in double", optional=True),
        Field("max_steps", "Step limit", "the most steps to take", default="200"),
        PARAMETERS,
        attempt_field("x0, x1, and so on"),
    ),
)


class RootRun(MarkedRun[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        self.method = METHODS[inputs.scene.method]
        super().__init__(inputs, read(inputs, self.method.needs))
        self._equation = Equation(self.problem)  # now, or loading mpmath would use up the first slice
        self.answer, self.reference = Answer("unfinished", self.steps), Reference()
        self.slope_evaluations = 0
        self.costs: list[int] = []  # evaluations of f and f′ up to each step

    def generate(self) -> Generator[Step | None, None, Verdict]:
        problem, method = self.problem, self.method
        iteration = Returning(until_digit_limit(iterate(replace(problem, f=self._f, df=self._df), method)))
        with blaming("f"):
            for step in iteration:
                self.costs.append(self.evaluations + self.slope_evaluations)
                yield step
        self.answer = answer_of(method, iteration.value, self.steps)
        check = find_reference(problem, method, self._equation, self.answer)
        reference = yield from self.checking(claim(problem, self.answer), check)
        self.reference = reference or Reference(reached=self.answer.ending == "converged")
        return judge(problem, self.answer, reference)

    def _f(self, x: Real) -> Real:
        self.evaluations += 1
        return self.problem.f(x)

    def _df(self, x: Real) -> Real:
        self.slope_evaluations += 1
        return self.problem.df(x)

    def columns(self) -> list[Column]:
        return table.columns(self.problem, self.reference.root)

    def row(self, k: int) -> Row:
        return table.row(self.problem, k, self.steps[k], self.reference.root)

    def result(self) -> Result:
        return table.result(self.answer, self.reference, self.slope_evaluations)

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        return questions(self.problem, self.method, self.steps, arithmetic, length)


RUN = RootRun
