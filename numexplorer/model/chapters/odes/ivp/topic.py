"""The inputs of `ivp`, and the run that joins its parts."""

from collections.abc import Generator
from dataclasses import replace

from numexplorer.model.chapters.odes.adaptive import MAX_ATTEMPTS, Step, Steps
from numexplorer.model.chapters.odes.ivp import table
from numexplorer.model.chapters.odes.ivp.exploration import Trial, explore
from numexplorer.model.chapters.odes.ivp.methods import METHODS, Answer, begin
from numexplorer.model.chapters.odes.ivp.problem import Problem, read
from numexplorer.model.chapters.odes.ivp.reference import Reference, find_reference
from numexplorer.model.chapters.odes.ivp.stability import is_stiff
from numexplorer.model.chapters.odes.ivp.units import units_of
from numexplorer.model.chapters.odes.ivp.verdict import claim, judge
from numexplorer.model.chapters.odes.ivp.worksheet import questions
from numexplorer.model.checking.marks import Worksheet, attempt_field
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, blaming
from numexplorer.model.core.work import Returning, Work
from numexplorer.model.inputs import Inputs

_ADAPTIVE = tuple(name for name, method in METHODS.items() if method.tableau and method.tableau.is_adaptive)
_FIXED = tuple(name for name in METHODS if name not in _ADAPTIVE)
_ALPHA = "where rk2 takes its second slope"
_TOL = "relative and absolute, for each step; 1e-6 in double, on the scale of each unknown"
_EXACT = "the true solution, if known: a formula in t for each unknown"

TOPIC = Topic(
    "ivp",
    "solve differential equations from their starting values",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("equations", "Equations", "such as x' = -x, x'' + x = 0 or dx/dt = y; dy/dt = -x", "lines", leads=True),
        Field("start", "Start", "the values at t0, as in x=1; x'=0", "list", leads=True),
        Field("t0", "From t₀", "the starting time", default="0", leads=True),
        Field("t1", "To t₁", "the final time", leads=True),
        Field("n", "Steps n", "the number of steps", default="10", methods=_FIXED, slider=(1, 100)),
        Field("h", "or step h", "the step, in place of n", methods=_FIXED, optional=True),
        Field("alpha", "α", _ALPHA, default="2/3", methods=("rk2",), slider=(5, 150), notch=0.01),
        Field("tol", "Tolerance", _TOL, methods=_ADAPTIVE, optional=True),
        Field("exact", "Solution", _EXACT, "list", optional=True),
        PARAMETERS,
        attempt_field("values of each unknown, from the start on", _FIXED),
    ),
)


class IvpRun(MarkedRun[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        self.method = METHODS[inputs.scene.method]
        super().__init__(inputs, read(inputs, self.method.tableau))
        self.answer = Answer(Step(self.problem.t0, self.problem.x0))
        self.reference = Reference(self.problem)
        self.trials: list[Trial] = []

    def generate(self) -> Generator[Step | None, None, Verdict]:
        with blaming("equations"):
            if self.problem.tableau.is_adaptive and not self.problem.tol_is_typed:
                self.problem = replace(self.problem, units=(yield from units_of(self.problem)))
            self.answer.ending = yield from self.take_steps()
        problem, answer = self.problem, self.answer
        if answer.ending not in ("stiff", "step-limit"):  # those speak for themselves
            found = yield from self.checking(claim(problem, answer), find_reference(problem, self.steps, answer))
            self.reference = found or self.reference
        return judge(problem, self.steps, answer, self.reference)

    def take_steps(self) -> Steps:
        """The method's steps, counted. A stiff problem is given up once it is sure to pass the limit."""
        problem, answer = self.problem, self.answer
        method, stepper = begin(problem)
        for count, step in enumerate(steps := Returning(method), 1):
            if not step.accepted:
                answer.rejected += 1
            elif count > 1:  # the start is no step
                answer.last, answer.accepted = step, answer.accepted + 1
            self.evaluations = stepper.evaluations
            yield step
            if count % 1000 == 0:
                self.progress = float(answer.last.t - problem.t0) / float(problem.t1 - problem.t0)
                too_slow = problem.tableau.is_adaptive and count > MAX_ATTEMPTS * self.progress * 1.5
                if too_slow and is_stiff(problem, self.steps):
                    return "stiff"
        self.evaluations = stepper.evaluations
        return steps.value

    def columns(self) -> list[Column]:
        return table.columns(self.problem)

    def row(self, k: int) -> Row:
        return table.row(self.problem, k, self.steps[k], self.reference if self.verdict else None)

    def result(self) -> Result:
        return table.result(self.problem, self.answer, self.reference if self.verdict else None)

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        return questions(self.problem, arithmetic, length)

    def build_on(self, earlier: AnyRun) -> None:
        if (
            isinstance(earlier, IvpRun)
            and self.shares_with(earlier, but=("n", "h", "tol"))
            and (earlier.problem.tol_is_typed == self.problem.tol_is_typed)
        ):
            self.trials = earlier.trials

    def explore(self) -> Work[None]:
        yield from explore(self.problem, self.reference, self.trials)


RUN = IvpRun
