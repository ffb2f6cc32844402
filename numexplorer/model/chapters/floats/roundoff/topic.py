"""The inputs of `roundoff`, and the run that joins its parts."""

from collections.abc import Generator

from numexplorer.model.chapters.floats.roundoff import table
from numexplorer.model.chapters.floats.roundoff.exploration import explore
from numexplorer.model.chapters.floats.roundoff.methods import Step, evaluate
from numexplorer.model.chapters.floats.roundoff.problem import Problem, read
from numexplorer.model.chapters.floats.roundoff.reference import Reference, find_references
from numexplorer.model.chapters.floats.roundoff.verdict import claim, judge
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import Inputs

TOPIC = Topic(
    "roundoff",
    "the rounding errors of a formula and of its rewrite",
    {"evaluate": "Evaluate"},
    (
        Field("formula", "f(x)", "a formula in x", "formula"),
        Field("rewritten", "Rewrite", "the same function in another form", "formula", optional=True),
        Field("x", "x", "where to evaluate"),
        Field("range", "Plot x in", "the least and greatest x of the plot, as in 1; 1e16", "list", optional=True),
        Field(
            "list",
            "List",
            "whose operations to list",
            default="formula",
            choices={"formula": "Operations of f", "rewritten": "Operations of g"},
        ),
        PARAMETERS,
    ),
)


class RoundoffRun(Run[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.listings: dict[str, list[Step]] = {}
        self.references: dict[str, Reference] = {}
        self.errors: dict[str, dict[float, float]] = {name: {} for name in self.problem.formulas}

    def generate(self) -> Generator[Step | None, None, Verdict]:
        problem = self.problem
        for name, formula in problem.formulas.items():
            with blaming(name):
                self.listings[name] = evaluate(formula, problem.typed_x, problem.arithmetic)
            self.evaluations += 1
        yield from self.listings[problem.shown]
        check = find_references(self.listings, problem.typed_x, problem.arithmetic)
        self.references = (yield from self.checking(claim(self.listings["formula"]), check)) or {}
        return judge(problem, self.listings, self.references)

    def columns(self) -> list[Column]:
        return table.columns()

    def row(self, k: int) -> Row:
        return table.row(k, self.steps[k], self.references.get(self.problem.shown))

    def result(self) -> Result:
        return table.result(self.listings, self.references, self.problem.shown)

    def build_on(self, earlier: AnyRun) -> None:
        same = self.shares_with(earlier, but=("x", "list"))
        if same and isinstance(earlier, RoundoffRun) and earlier.problem.range == self.problem.range:
            self.errors = earlier.errors

    def explore(self) -> Work[None]:
        yield from explore(self.problem, self.errors)


RUN = RoundoffRun
