"""The topic `numberline`: a format small enough to see all its numbers."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic.binary import Format
from numexplorer.model.chapters.floats.rounding import exact_constant, is_far, rounding_text, rounding_verdict
from numexplorer.model.core.field import Field
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import pretty, superscript


@dataclass(frozen=True)
class Problem:
    value: Fraction
    format: Format
    least_normal: float
    normals: Doubles  # the positive ones, in order
    subnormals: Doubles  # the same; empty where they are switched off

    @property
    def smallest(self) -> float:
        return float(self.subnormals.min(initial=self.least_normal))

    def round(self, value: Fraction | float) -> float:
        least = self.least_normal
        if self.subnormals.size or not -least < value < least:
            return self.format.round(value)
        return math.copysign(0.0 if -least <= 2 * value <= least else least, value)


def read(inputs: Inputs) -> Problem:
    bits = inputs.integer("bits", 1, 10)
    format = Format("toy", bits, inputs.integer("p_min", -15, 0), inputs.integer("p_max", 1, 15))
    fractions, powers = np.arange(2**bits) / 2**bits, 2.0 ** np.arange(format.p_min, format.p_max + 1)
    subnormals = fractions[1:] * powers[0] if inputs.choice("subnormals") == "on" else np.empty(0)
    inputs.number("value")  # refuses what a double cannot hold
    with blaming("value"):
        value = exact_constant(inputs.as_typed("value"), inputs.cautions)
        if isinstance(value, float):
            raise InputError("This is not a finite number.")
        if is_far(value):
            raise InputError("This number is too large or too small to work with.")
    return Problem(value, format, float(powers[0]), np.outer(powers, 1 + fractions).ravel(), subnormals)


@dataclass(frozen=True)
class Step:
    delta: Fraction
    total: float  # 1 + δ, rounded


def halvings(rounded: Callable[[Fraction], float]) -> Iterator[Step]:
    """Halve δ until 1 + δ is 1. The δ before that is machine epsilon."""
    delta = Fraction(1)
    while (total := rounded(1 + delta)) != 1:
        yield Step(delta, total)
        delta /= 2
    yield Step(delta, total)


def machine_epsilon(format: Format) -> float:
    return float(list(halvings(format.round))[-2].delta)


def judge(problem: Problem, answer: float) -> Verdict:
    format, stored = problem.format, pretty(answer, 12)
    if math.isinf(answer):
        fate = f"It overflows to {stored}: the largest number is {pretty(format.largest, 12)}."
    elif answer == problem.value:
        fate = f"{stored} is one of the format's numbers, so it is stored exactly."
    elif answer == 0:
        fate = f"It underflows to 0: the smallest positive number is {pretty(problem.smallest, 12)}."
    else:
        fate = f"Stored as {stored}, {rounding_text(problem.value, answer)}"
    epsilon = f"Machine epsilon is 2{superscript(-format.fraction_bits)} = {pretty(format.epsilon, 10)}"
    bound = f"{epsilon}; among normal numbers, rounding errs by at most half that."
    return rounding_verdict(problem.value, answer, format, fate, bound)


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


class NumberLineRun(Run[Problem, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.answer = self.problem.round(self.problem.value)

    def generate(self) -> Generator[Step | None, None, Verdict]:
        yield from halvings(self.problem.round)
        return judge(self.problem, self.answer)

    def columns(self) -> list[Column]:
        return [Column("k", "k"), Column("delta", "δ"), Column("sum", "1 + δ, rounded")]

    def row(self, k: int) -> Row:
        return {"k": k, "delta": float(self.steps[k].delta), "sum": self.steps[k].total}

    def result(self) -> Result:
        format, smallest = self.problem.format, self.problem.smallest
        return {"rounded": self.answer, "epsilon": format.epsilon, "largest": format.largest, "smallest": smallest}


RUN = NumberLineRun
