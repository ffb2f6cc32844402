"""The topic `derivative`: difference formulas."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, is_finite, is_nan
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic, ArrayFunction, Function, Real, Wide
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming, failed
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import constant_value, function_of, on_arrays
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import pretty


@dataclass(frozen=True)
class Problem:
    formula: Node
    curve: ArrayFunction  # f in double
    x: Real
    h: Real
    typed: tuple[Node, Node]  # x and h before they were rounded
    arithmetic: Arithmetic


def read(inputs: Inputs) -> Problem:
    formula, x, h = inputs.formula("f", ["x"]), inputs.number("x"), inputs.number("h")
    if h == 0:
        raise InputError(f"The step is 0 in {inputs.arithmetic.title}, and cannot be divided by.", "h")
    typed = inputs.constant(inputs.text("x")), inputs.constant(inputs.text("h"))
    return Problem(formula, on_arrays(formula, ["x"], DOUBLE), x, h, typed, inputs.arithmetic)


@dataclass(frozen=True)
class Step:
    offset: int
    x: Real
    y: Real


@dataclass(frozen=True)
class Method:
    """Σ weight × f(x + offset·h), over divisor × h to the power `derivative`."""

    title: str
    weights: dict[int, int]  # by offset
    divisor: int
    order: int  # of the truncation error
    derivative: int = 1

    def __call__(self, f: Function, x: Real, h: Real) -> Real:
        total = sum(weight * f(x + offset * h) for offset, weight in self.weights.items())
        return total / (self.divisor * (h if self.derivative == 1 else h * h))


METHODS = {
    "forward": Method("Forward", {1: 1, 0: -1}, 1, 1),
    "backward": Method("Backward", {0: 1, -1: -1}, 1, 1),
    "central": Method("Central", {1: 1, -1: -1}, 2, 2),
    "forward2": Method("3-point forward", {0: -3, 1: 4, 2: -1}, 2, 2),
    "backward2": Method("3-point backward", {0: 3, -1: -4, -2: 1}, 2, 2),
    "second": Method("Second derivative", {1: 1, 0: -2, -1: 1}, 1, 2, derivative=2),
}


@dataclass(frozen=True)
class Reference:
    value: Wide
    unrounded: Wide  # what the method gives without round-off
    arithmetic: Arithmetic  # of both


def find_reference(problem: Problem, method: Method) -> Work[Reference | None]:
    """The limit from both sides, or from the one side where f is defined, at two tiny steps. None if there is none."""
    fine = precise(3 * problem.arithmetic.digits + 200)
    if any(node.op == "gamma" for node in post_order([problem.formula])):
        yield from fine.prepare_gamma()
    f, second = function_of(problem.formula, ["x"], fine), METHODS["second"]
    x, h = (constant_value(node, fine) for node in problem.typed)
    slopes = []
    for d in (side * (abs(x) or x + 1) / 10**digits for side in (1, -1) for digits in (50, 60)):
        slopes += [METHODS["forward"](f, x, d)] if method.derivative == 1 else [second(f, x + d, d), second(f, x, d)]
        yield
    slopes = [slope for slope in slopes if not is_nan(slope)]
    if not slopes or not all(abs(slope - slopes[-1]) <= 1e-15 * (abs(slopes[-1]) + 1e-5) for slope in slopes):
        return None
    # A tiny slope that shrinks with the step is a true 0.
    value = slopes[-1] if abs(slopes[-1]) > 1e-45 or slopes[0] / 2 < slopes[-1] < 2 * slopes[0] else x * 0
    return Reference(value, method(f, x, h) if h else value, fine)  # h may be nothing but round-off


def judge(
    problem: Problem, method: Method, steps: Sequence[Step], answer: Real, reference: Reference | None
) -> Verdict:
    if not is_finite(answer):
        bad = next((step for step in steps if not is_finite(step.y)), None)
        cause = f"f has no finite value at {pretty(bad.x)}." if bad else "The difference overflows."
        return failed("not-finite", cause)
    value, name = pretty(answer, min(problem.arithmetic.digits, 12)), "f" + "′″"[method.derivative - 1]
    if reference is None:
        message = f"The formula gives {value}, but {name} does not exist at this point."
        return Verdict("ok", message, warnings=("inaccurate",))
    height, unrounded = max(abs(float(step.y)) for step in steps), reference.unrounded
    parts = abs(unrounded - reference.value), abs(reference.arithmetic.number(answer) - unrounded)
    truncation, round_off = (part * (part > 1e-45 * height) for part in parts)
    message = f"{name} ≈ {value}. Truncation errs by {pretty(truncation, 2)}, and round-off by {pretty(round_off, 2)}."
    # A true 0 has no digits to lose, so there the size of f stands in.
    if round_off > math.sqrt(problem.arithmetic.epsilon) * max(abs(reference.value) or height, abs(unrounded)):
        message += " Round-off has taken half the digits: h is too small."
        return Verdict("ok", message, warnings=("inaccurate",))
    return Verdict("ok", message)


def explore(problem: Problem, method: Method, reference: Reference, errors: dict[float, float]) -> Work[None]:
    """Fill in what `errors`, by h, lacks."""
    f, size = function_of(problem.formula, ["x"], problem.arithmetic), max(1, abs(float(problem.x)))
    for h in (size * np.geomspace(1, (problem.arithmetic.epsilon or 1e-16) / 2, 120)).tolist():
        if h not in errors:
            value = method(f, problem.x, problem.arithmetic.number(Decimal(f"{h:.3g}")))
            errors[h] = float(abs(precise(150).number(value) - reference.value))
            yield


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
            f = function_of(problem.formula, ["x"], problem.arithmetic)
            for offset in method.weights:
                self.evaluations += 1
                yield Step(offset, x := problem.x + offset * problem.h, f(x))
            self.answer = method(f, problem.x, problem.h)
        self.reference = yield from find_reference(problem, method)
        return judge(problem, method, self.steps, self.answer, self.reference)

    def columns(self) -> list[Column]:
        return [Column("weight", "weight"), Column("x", "point"), Column("f", "f")]

    def row(self, k: int) -> Row:
        step = self.steps[k]
        return {"weight": self.method.weights[step.offset], "x": step.x, "f": step.y}

    def result(self) -> Result:
        return {"value": self.answer, "reference": self.reference and self.reference.value}

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, DerivativeRun) and self.shares_with(earlier, but=("h",)):
            self.errors = earlier.errors

    def explore(self) -> Work[None]:
        if self.reference:
            yield from explore(self.problem, self.method, self.reference, self.errors)


RUN = DerivativeRun
