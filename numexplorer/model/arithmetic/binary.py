"""Binary floating-point formats, and arithmetic in those narrower than a double."""

import math
import operator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic.base import Simulated
from numexplorer.model.arithmetic.double import DOUBLE
from numexplorer.model.core.numbers import Literal, Operation, Real


@dataclass(frozen=True)
class Format:
    """Numbers 1.f × 2^p with `fraction_bits` in f and p from `p_min` to `p_max`."""

    name: str
    fraction_bits: int
    p_min: int
    p_max: int

    @property
    def epsilon(self) -> float:
        return 2.0**-self.fraction_bits

    @property
    def largest(self) -> float:
        return math.ldexp(2 - self.epsilon, self.p_max)

    @property
    def exponent_bits(self) -> int:
        return (self.p_max + 1).bit_length()

    @property
    def width(self) -> int:
        return 1 + self.exponent_bits + self.fraction_bits

    def round(self, value: Literal) -> float:
        """To nearest, ties to even, straight from the exact value."""
        if type(value) is Decimal and not (value.is_finite() and value and abs(value.adjusted()) < 400):
            value = float(value)  # out of every format's range, and slow as a fraction
        if isinstance(value, float):
            if value == 0 or not math.isfinite(value):
                return float(value)
            gap = max(math.frexp(value)[1] - 1, self.p_min) - self.fraction_bits
            units = round(math.ldexp(abs(value), -gap))
        else:
            size = abs(Fraction(value))
            gap = max(binary_exponent(size) if size else 0, self.p_min) - self.fraction_bits
            units = round(size / Fraction(2) ** gap)
        rounded = math.inf if units.bit_length() + gap > self.p_max + 1 else math.ldexp(units, gap)
        return -rounded if value < 0 else rounded


def binary_exponent(size: Fraction) -> int:
    """The p with 2^p ≤ size < 2^(p+1)."""
    p = size.numerator.bit_length() - size.denominator.bit_length()
    return p if size >= Fraction(2) ** p else p - 1


FORMATS = {
    "half": Format("half", 10, -14, 15),
    "bfloat16": Format("bfloat16", 7, -126, 127),
    "single": Format("single", 23, -126, 127),
    "double": Format("double", 52, -1022, 1023),
}


def ieee(operation: Operation, a: float, b: float) -> float:
    """The operation on floats, with inf and nan in place of Python's ZeroDivisionError."""
    if b == 0 and operation is operator.truediv:
        return a * math.copysign(math.inf, b)
    return operation(a, b)


def in_double(function: Operation, *arguments: float) -> float:
    with np.errstate(all="ignore"):
        return float(function(*map(np.float64, arguments)))


class Binary(Simulated):
    """Works in double and rounds. With over twice the bits, + − × ÷ √ come out correctly rounded."""

    def __init__(self, format: Format) -> None:
        self.format = format
        self.name = format.name
        self.title = format.name if format.name == "bfloat16" else f"{format.name} precision"
        self.epsilon = format.epsilon
        self.digits = math.ceil((format.fraction_bits + 1) * math.log10(2)) + 1

    def round(self, value: Literal) -> float:
        return self.format.round(value)

    def constant(self, name: str) -> Real:
        return self.number(getattr(math, name))

    def operate(self, operation: Operation, a: float, b: float) -> float:
        return self.format.round(ieee(operation, a, b))

    def apply(self, name: str, *arguments: float) -> float:
        return self.round(in_double(DOUBLE.function(name), *arguments))

    def raise_to(self, base: float, exponent: Fraction) -> float:
        return self.round(in_double(DOUBLE.power(exponent), base))
