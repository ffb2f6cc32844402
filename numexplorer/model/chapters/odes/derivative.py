"""The topic `derivative`: difference formulas."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming, failed
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import constant_value, function_of, on_arrays
from numexplorer.model.formula.tree import post_order
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import pretty


@dataclass(frozen=True)
class Stencil:
    """Σ weight × f(x + offset·h), over divisor × h to the power `derivative`."""

    title: str
    weights: dict[int, int]  # by offset
    divisor: int
    order: int  # of the truncation error
    derivative: int = 1

    def __call__(self, f: Callable[[Real], Real], x: Real, h: Real) -> Real:
        total = sum(weight * f(x + offset * h) for offset, weight in self.weights.items())
        return total / (self.divisor * (h if self.derivative == 1 else h * h))


STENCILS = {
    "forward": Stencil("Forward", {1: 1, 0: -1}, 1, 1),
    "backward": Stencil("Backward", {0: 1, -1: -1}, 1, 1),
    "central": Stencil("Central", {1: 1, -1: -1}, 2, 2),
    "forward2": Stencil("3-point forward", {0: -3, 1: 4, 2: -1}, 2, 2),
    "backward2": Stencil("3-point backward", {0: 3, -1: -4, -2: 1}, 2, 2),
    "second": Stencil("Second derivative", {1: 1, 0: -2, -1: 1}, 1, 2, derivative=2),
}


@dataclass(frozen=True)
class Sample:
    offset: int
    x: Real
    y: Real


class DerivativeRun(Run[None, Sample]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        self.stencil = STENCILS[self.scene.method]
        self.formula = inputs.formula("f", ["x"])
        self.x, self.h = inputs.number("x"), inputs.number("h")
        if self.h == 0:
            raise InputError(f"The step is 0 in {self.arithmetic.title}, and cannot be divided by.", "h")
        self.curve = on_arrays(self.formula, ["x"], DOUBLE)
        self.value: Real | None = None
        self.reference: Real | None = None
        self.errors: dict[float, float] = {}  # by h

    def generate(self) -> Generator[Sample | None, None, Verdict]:
        with blaming("f"):
            f = function_of(self.formula, ["x"], self.arithmetic)
            for offset in self.stencil.weights:
                self.evaluations += 1
                yield Sample(offset, self.x + offset * self.h, f(self.x + offset * self.h))
            self.value = self.stencil(f, self.x, self.h)
        fine = precise(3 * self.arithmetic.digits + 200)
        if any(node.op == "gamma" for node in post_order([self.formula])):
            yield from fine.prepare_gamma()
        true, (x, h) = (
            function_of(self.formula, ["x"], fine),
            (constant_value(self.inputs.constant(self.inputs.text(name)), fine) for name in "xh"),
        )
        self.reference = yield from self._true_derivative(true, x)
        if not is_finite(self.value):
            bad = next((sample for sample in self.steps if not is_finite(sample.y)), None)
            return failed(
                "not-finite", f"f has no finite value at {pretty(bad.x)}." if bad else "The difference overflows."
            )
        value, name = pretty(self.value, min(self.arithmetic.digits, 12)), "f" + "′″"[self.stencil.derivative - 1]
        if self.reference is None:
            return Verdict(
                "ok", f"The formula gives {value}, but {name} does not exist at this point.", warnings=("inaccurate",)
            )
        unrounded = self.stencil(true, x, h)
        truncation, round_off = abs(unrounded - self.reference), abs(fine.number(self.value) - unrounded)
        height = max(abs(float(sample.y)) for sample in self.steps)
        truncation, round_off = (part * (part > 1e-45 * height) for part in (truncation, round_off))
        message = (
            f"{name} ≈ {value}. Truncation errs by {pretty(truncation, 2)}, and round-off by {pretty(round_off, 2)}."
        )
        # A true 0 has no digits to lose, so there the size of f stands in.
        size = abs(self.reference) or height
        lost = round_off > math.sqrt(self.arithmetic.epsilon) * max(size, abs(unrounded))
        return Verdict(
            "ok",
            message + " Round-off has taken half the digits: h is too small." * bool(lost),
            warnings=("inaccurate",) * bool(lost),
        )

    def _true_derivative(self, f: Callable[[Real], Real], x: Real) -> Work[Real | None]:
        """The limit from both sides, or from the one side where f is defined, at two tiny steps."""
        slopes = []
        for h in (side * (abs(x) or x + 1) / 10**digits for side in (1, -1) for digits in (50, 60)):
            slopes.append(
                STENCILS["forward"](f, x, h) if self.stencil.derivative == 1 else STENCILS["second"](f, x + h, h)
            )
            slopes.append(slopes[-1] if self.stencil.derivative == 1 else STENCILS["second"](f, x, h))
            yield
        slopes = [slope for slope in slopes if slope == slope]
        agree = slopes and all(abs(slope - slopes[-1]) <= 1e-15 * (abs(slopes[-1]) + 1e-5) for slope in slopes)
        return (
            (slopes[-1] if abs(slopes[-1]) > 1e-45 or slopes[0] / 2 < slopes[-1] < 2 * slopes[0] else x * 0)
            if agree
            else None
        )

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, DerivativeRun) and self.shares_with(earlier, but=("h",)):
            self.errors = earlier.errors

    def explore(self) -> Work[None]:
        if self.reference is None:
            return
        f, size = function_of(self.formula, ["x"], self.arithmetic), max(1, abs(float(self.x)))
        for h in (size * np.geomspace(1, (self.arithmetic.epsilon or 1e-16) / 2, 120)).tolist():
            if h not in self.errors:
                value = self.stencil(f, self.x, self.arithmetic.number(Decimal(f"{h:.3g}")))
                self.errors[h] = float(abs(precise(150).number(value) - self.reference))
                yield

    def columns(self) -> list[Column]:
        return [Column("weight", "weight"), Column("x", "point"), Column("f", "f")]

    def row(self, k: int) -> dict[str, Any]:
        sample = self.steps[k]
        return {"weight": self.stencil.weights[sample.offset], "x": sample.x, "f": sample.y}

    def result(self) -> dict[str, Any]:
        return {"value": self.value, "reference": self.reference}


TOPIC = Topic(
    "derivative",
    "a derivative by finite differences",
    {name: stencil.title for name, stencil in STENCILS.items()},
    (
        Field("f", "f(x)", "a formula in x", "formula", leads=True),
        Field("x", "x", "where to differentiate", leads=True),
        Field("h", "h", "the step"),
        PARAMETERS,
    ),
)
RUN = DerivativeRun
