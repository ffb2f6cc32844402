"""The topic `nonlinear`: Newton's method in n unknowns."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import TooManyDigits, all_finite, doubles
from numexplorer.model.arithmetic.exact import until_digit_limit
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.roots.cycles import Visits
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming, failed
from numexplorer.model.core.work import Returning, Work
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import Program
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import MAX_STEPS, Inputs, assignments, items
from numexplorer.model.notation import counted, display_name, pretty
from numexplorer.model.truth import patterns
from numexplorer.model.truth.rates import Rate, observed_rate

MAX_UNKNOWNS = 100
Vector = Callable[[Any], Any]


@dataclass(frozen=True)
class Step:
    x: Any
    f: Any
    jacobian: Any = None  # at the iterate before
    change: Any = None


def newton(f: Vector, jacobian: Vector, x: Any) -> Generator[Step | None, None, str]:
    """Solve J Δx = −f and add Δx, again and again. Order 2 where J is not singular at the root."""
    values = f(x)
    yield Step(x, values)
    while all_finite(values):
        matrix = jacobian(x)
        if not all_finite(matrix):
            break
        change = yield from solve(matrix, -values)
        if change is None:
            return "singular"
        x = x + change
        values = f(x)
        yield Step(x, values, matrix, change)
    return "not-finite"


def _size(vector: Any) -> float:
    return float(np.max(abs(doubles(vector))))


class NonlinearRun(Run[None, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        with blaming("start"):
            pairs = assignments(inputs.text("start"))
            if not 1 <= len(pairs) <= MAX_UNKNOWNS:
                raise InputError(f"This takes from 1 to the limit of {MAX_UNKNOWNS} unknowns, as in x=1; y=2.")
            self.names = [name for name, _ in pairs]
            self.start = np.array([inputs.value(text) for _, text in pairs])
        with blaming("equations"):
            self.equations = inputs.parse_each(items(inputs.text("equations")), self.names)
            if len(self.equations) != len(pairs):
                have = f"{counted(len(self.equations), 'equation')} for {counted(len(pairs), 'unknown')}"
                raise InputError(f"There must be one for each unknown of the start, and this is {have}.")
        inputs.show("equations", *(("0", equation) for equation in self.equations))
        self.jacobian: list[Node] = []  # row by row
        self.tol = inputs.tolerance()
        self.max_steps = inputs.integer("max_steps", 1, MAX_STEPS)
        self.scale = min(1.0, _size(self.start)) or 1.0
        self.precise = precise(2 * self.arithmetic.digits + 60)
        self.root: Any = None  # the true one
        self.answer: Any = None
        self.observed: Rate | None = None

    def _functions(self, arithmetic: Arithmetic) -> tuple[Vector, Vector]:
        f, jacobian = (Program(nodes, self.names, arithmetic) for nodes in (self.equations, self.jacobian))
        return lambda x: np.array(f(*x)), lambda x: np.array(jacobian(*x)).reshape(len(x), -1)

    def generate(self) -> Generator[Step | None, None, Verdict]:
        for equation in self.equations:
            self.jacobian += [derivative(equation, name) for name in self.names]
            yield None
        with blaming("equations"):
            ending = yield from until_digit_limit(self._iterate())
        last = self.steps[-1] if self.steps else None
        if last and ending not in ("not-finite", "digit-limit") and (found := (yield from self._confirm(last, ending))):
            return found
        return self._failure(ending)

    def _iterate(self) -> Generator[Step | None, None, str]:
        visits = Visits()
        for step in (steps := Returning(newton(*self._functions(self.arithmetic), self.start))):
            yield step
            if step is None or not all_finite(step.f):
                continue
            self.evaluations += 1
            small = step.change is not None and _size(step.change) <= self.tol * (_size(step.x) + self.scale) < math.inf
            if small or not step.f.any():
                return "converged"
            if visits.is_repeat(tuple(step.x)):
                return "cycle"
            if len(self.steps) > self.max_steps:
                return "step-limit"
        return str(steps.value)

    def _confirm(self, last: Step, ending: str) -> Work[Verdict | None]:
        """Go on from the answer at high precision. Only at a root do the steps keep shrinking."""
        f, jacobian = self._functions(self.precise)
        x, size = self.precise.array(last.x), _size(last.x) + self.scale
        true = f(x)
        in_noise = abs(self.precise.array(last.f) - true).max() > abs(true).max() / 10
        if ending != "converged" and not in_noise:
            return None
        taken, enough = 0, size * 10.0 ** -(self.arithmetic.digits + 8)
        for step in newton(f, jacobian, x):
            yield
            if step is None:
                continue
            if taken > 400 or not _size(step.x - x) < size / 2:
                return None
            taken += 1
            if not step.f.any() or (step.change is not None and _size(step.change) < enough):
                self.root, self.answer = step.x, last.x
                return self._success(size, singular=taken > 12)
        return None

    def true_error(self, k: int) -> float | None:
        return None if self.root is None else _size(self.precise.array(self.steps[k].x) - self.root)

    def _success(self, size: float, singular: bool) -> Verdict:
        epsilon, error = self.arithmetic.epsilon, self.true_error(-1) or 0.0
        errors = [self.true_error(k) or 0.0 for k in range(max(0, len(self.steps) - 40), len(self.steps))]
        floor = max(20 * epsilon, 1e-40) * size
        self.observed = observed_rate([math.log10(each) for each in errors if each > floor], 1 if singular else 2)
        allowed = 100 * self.tol if self.inputs.given("tol") or not epsilon else min(100 * self.tol, math.sqrt(epsilon))
        inaccurate = error > allowed * size
        sentences = [f"Converged to {self._place(self.answer)} in {counted(len(self.steps) - 1, 'step')}."]
        if inaccurate:
            sentences.append(f"Round-off leaves it {pretty(error, 2)} from the true root.")
        if singular:
            sentences.append("The Jacobian is singular at this root, so convergence is only linear.")
        elif self.observed:
            sentences.append(f"Observed order {self.observed.order:.2f}; theory says 2.")
        return Verdict(
            "ok", " ".join(sentences), warnings=(*["multiple-root"] * singular, *["inaccurate"] * inaccurate)
        )

    def _place(self, x: Any) -> str:
        named = [
            f"{display_name(name)} = {pretty(value, min(self.arithmetic.digits, 7))}"
            for name, value in zip(self.names, x, strict=True)
        ]
        return ", ".join(named[:4] + ["…"] * (len(named) > 4))

    def _failure(self, ending: str) -> Verdict:
        if ending == "digit-limit":
            return failed(ending, TooManyDigits().cause, TooManyDigits().remedy)
        xs = [doubles(step.x) for step in self.steps[-70:]]
        where = self._place(self.steps[-1].x)
        if patterns.runs_away(list(map(_size, xs)), [_size(b - a) for a, b in pairwise(xs)], ending != "step-limit"):
            return failed("diverged", "Diverged: the iterates and their steps keep growing. Start nearer to a root.")
        if ending == "cycle" or (
            ending == "step-limit" and patterns.period([float(x @ np.sqrt(np.arange(len(x)) + 2)) for x in xs])
        ):
            return failed("cycle", f"Caught in a cycle through {where}, which it will never leave.")
        messages = {
            "singular": f"The Jacobian is singular at {where}, so the linear equations give no step. Start elsewhere.",
            "not-finite": f"The equations or their derivatives have no finite value at {where}.",
            "converged": f"The steps or the values became tiny at {where}, but there is no root there.",
            "step-limit": f"No convergence in {counted(self.max_steps, 'step')}, the limit. It ends at {where}.",
        }
        return failed("false-root" if ending == "converged" else ending, messages[ending])

    def columns(self) -> list[Column]:
        digits = min(self.arithmetic.digits, 10 if len(self.names) < 3 else 7)
        unknowns = [Column(f"x.{name}", display_name(name), digits, "error") for name in self.names]
        return [
            Column("n", "n"),
            *unknowns,
            Column("error", "‖εₙ‖", 2, minor=True) if self.root is not None else Column("residual", "‖f‖", 2),
        ]

    def row(self, k: int) -> dict[str, Any]:
        step = self.steps[k]
        unknowns = {f"x.{name}": value for name, value in zip(self.names, step.x, strict=True)}
        return {"n": k, **unknowns, "residual": _size(step.f), "error": self.true_error(k)}

    def result(self) -> dict[str, Any]:
        root = None if self.answer is None else dict(zip(self.names, self.answer, strict=True))
        return {"root": root, "order": self.observed and self.observed.order}


TOPIC = Topic(
    "nonlinear",
    "solve n equations in n unknowns",
    {"newton": "Newton"},
    (
        Field("equations", "Equations", "one equation for each unknown, such as x^2 + y^2 = 4; xy = 1", "lines"),
        Field("start", "Start", "each unknown with its starting value, as in x=1; y=2", "list"),
        Field("tol", "Tolerance", "the relative step to stop at; 1e-12 in double", optional=True),
        Field("max_steps", "Step limit", "the most steps to take", default="200"),
        PARAMETERS,
    ),
)
RUN = NonlinearRun
