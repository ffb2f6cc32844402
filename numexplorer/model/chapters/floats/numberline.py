"""The topic `numberline`: a format small enough to see all its numbers."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from numexplorer.model.arithmetic.binary import Format
from numexplorer.model.core.field import Field
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import Verdict, blaming
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import pretty, superscript


@dataclass(frozen=True)
class Halving:
    delta: Fraction
    total: float  # 1 + δ, rounded


def halvings(rounded: Callable[[Fraction], float]) -> Iterator[Halving]:
    """Halve δ until 1 + δ is 1. The δ before that is machine epsilon."""
    delta = Fraction(1)
    while (total := rounded(1 + delta)) != 1:
        yield Halving(delta, total)
        delta /= 2
    yield Halving(delta, total)


def machine_epsilon(format: Format) -> float:
    return float(list(halvings(format.round))[-2].delta)


class NumberLineRun(Run[None, Halving]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        bits = inputs.integer("bits", 1, 10)
        self.format = Format("toy", bits, inputs.integer("p_min", -15, 0), inputs.integer("p_max", 1, 15))
        self.has_subnormals = inputs.choice("subnormals") == "on"
        with blaming("value"):
            inputs.value(inputs.text("value"))
            self.value = inputs.true_value(inputs.constant(inputs.text("value")))
        self.least_normal = 2.0**self.format.p_min
        self.stored = self.round(self.value)
        significands = np.arange(2**bits) / 2**bits
        powers = 2.0 ** np.arange(self.format.p_min, self.format.p_max + 1)
        self.normals = np.outer(powers, 1 + significands).ravel()
        self.subnormals = significands[1:] * self.least_normal if self.has_subnormals else significands[:0]

    def round(self, value: Real) -> float:
        if self.has_subnormals or abs(value) >= self.least_normal:
            return self.format.round(value)
        return math.copysign(self.least_normal * (2 * abs(value) > self.least_normal), value)

    def generate(self) -> Generator[Halving | None, None, Verdict]:
        yield from halvings(self.round)
        value, stored = pretty(float(self.value)), pretty(self.stored, 12)
        if math.isinf(self.stored):
            fate = f"{value} overflows to {stored}: the largest number is {pretty(self.format.largest, 12)}."
        elif self.stored == self.value:
            fate = f"{value} is one of the format's numbers."
        elif self.stored == 0:
            fate = f"{value} underflows to 0."
        else:
            fate = f"{value} rounds to {stored}, a relative error of {pretty(abs(self.stored / self.value - 1), 2)}."
        epsilon = f"2{superscript(2 - len(self.steps))} = {pretty(self.format.epsilon, 10)}"
        return Verdict(
            "ok", f"{fate} Machine epsilon is {epsilon}; among normal numbers, rounding errs by at most half that."
        )

    def columns(self) -> list[Column]:
        return [Column("k", "k"), Column("delta", "δ"), Column("sum", "1 + δ, rounded")]

    def row(self, k: int) -> dict[str, Any]:
        return {"k": k, "delta": float(self.steps[k].delta), "sum": self.steps[k].total}

    def result(self) -> dict[str, Any]:
        smallest = self.subnormals[0] if self.has_subnormals else self.least_normal
        return {
            "rounded": self.stored,
            "epsilon": float(self.steps[-2].delta),
            "largest": self.format.largest,
            "smallest": smallest,
        }


TOPIC = Topic(
    "numberline",
    "where a number rounds to in a toy format 1.f × 2^p",
    {"round": "Round"},
    (
        Field("value", "Number", "the real number to round"),
        Field("bits", "Bits in f", "the bits after the binary point", default="2", slider=(1, 8)),
        Field("p_min", "Least p", "the least exponent", default="-1", slider=(-8, 0)),
        Field("p_max", "Greatest p", "the greatest exponent", default="2", slider=(1, 8)),
        Field("subnormals", "Subnormals", "whether 0.f is allowed", default="on", choices={"on": "On", "off": "Off"}),
    ),
    has_arithmetic=False,
)
RUN = NumberLineRun
