"""The inputs of `linear`, and the run that joins its parts."""

from collections.abc import Generator

from numexplorer.model.chapters.systems.linear import table
from numexplorer.model.chapters.systems.linear.accuracy import Accuracy, measure
from numexplorer.model.chapters.systems.linear.methods import METHODS, Answer, Factors, factor_and_solve
from numexplorer.model.chapters.systems.linear.problem import Problem, read
from numexplorer.model.chapters.systems.linear.reference import Reference, find_reference
from numexplorer.model.chapters.systems.linear.steps import Step, recorded
from numexplorer.model.chapters.systems.linear.verdict import claim, judge, obstacle
from numexplorer.model.chapters.systems.linear.worksheet import questions
from numexplorer.model.checking.marks import Worksheet, attempt_field
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict
from numexplorer.model.core.workers import in_thread
from numexplorer.model.inputs import Inputs
from numexplorer.model.truth.matrices import condition_of

_SPELLINGS = "[1 2; 3 4], NumPy's brackets, rows of text, hilb(8) or rand(500)"
TOPIC = Topic(
    "linear",
    "solve Ax = b by Gaussian elimination",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("A", "A", f"a square matrix: {_SPELLINGS}", "matrix", leads=True),
        Field("b", "b", "the right-hand side, or a column for each of several", "matrix", optional=True, leads=True),
        Field(
            "pivots", "Pivots", "each pivot's row, or row,column, from 1", "list", methods=("manual",), optional=True
        ),
        PARAMETERS,
        attempt_field("multipliers and new entries row by row, then the unknowns from the last"),
    ),
)


class LinearRun(MarkedRun[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.method = METHODS[inputs.scene.method]
        self.answer: Answer | None = None
        self.reference: Reference | None = None
        self.accuracy = Accuracy()
        self.condition: float | None = None  # in the 2-norm

    def generate(self) -> Generator[Step | None, None, Verdict]:
        problem, method = self.problem, self.method
        factors = yield from in_thread(Factors, problem.given)
        self.answer = Answer(factors)  # all that a stopped run has
        moves = factor_and_solve(problem, factors, method.pivoting or problem.chosen_pivot)
        self.answer = yield from recorded(moves, factors, self.report)
        said = claim(problem, self.answer)
        self.reference = yield from self.checking(said, find_reference(problem))
        self.accuracy = (yield from self.checking(said, measure(problem, self.answer, self.reference))) or Accuracy()
        self.condition = self.reference.condition if self.reference else None
        if self.condition is None:  # a result, not a check, so it has no time limit
            self.condition = yield from in_thread(condition_of, problem.typed[0].doubles)
        failure = obstacle(problem, method, self.answer, self.reference)
        return failure or judge(problem, method, self.answer, self.reference, self.accuracy)

    def columns(self) -> list[Column]:
        return table.columns(self.problem)

    def row(self, k: int) -> Row:
        return table.row(k, self.steps[k])

    def summary(self) -> list[str]:
        return table.summary(self.answer) if self.answer else []

    def result(self) -> Result:
        return table.result(self.problem, self.answer, self.condition, self.accuracy) if self.answer else {}

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        return questions(self.problem, self.steps, arithmetic)


RUN = LinearRun
