"""The number that rounds after each operation, and what can be asked of a number of any arithmetic."""

import math
import operator
from abc import abstractmethod
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from numexplorer.model.core.numbers import Arithmetic, Doubles, Literal, Operation, Real

Raw: TypeAlias = Any  # a float, Decimal or Fraction: which, each simulated arithmetic says for itself


class Simulated(Arithmetic):
    """An arithmetic that the processor lacks. It works on raw values, which Number wraps."""

    @abstractmethod
    def round(self, value: Raw) -> Raw:
        """The raw value nearest to this one."""

    @abstractmethod
    def operate(self, operation: Operation, a: Raw, b: Raw) -> Raw:
        """operator.add, sub, mul or truediv on raw values, rounded."""

    @abstractmethod
    def apply(self, name: str, *arguments: Raw) -> Raw:
        """A named function of raw values, rounded."""

    @abstractmethod
    def raise_to(self, base: Raw, exponent: Fraction) -> Raw:
        """A raw value to a literal exponent, rounded."""

    def number(self, value: Literal | Real) -> "Number":
        return Number(self.round(raw_of(value)), self)

    def function(self, name: str) -> Operation:
        if name == "/":
            return operator.truediv
        return lambda *arguments: Number(self.apply(name, *(a.raw for a in arguments)), self)

    def power(self, exponent: Fraction) -> Operation:
        return lambda x: Number(self.raise_to(x.raw, exponent), self)


def _operator(operation: Operation, reflected: bool = False) -> Callable[..., "Number"]:
    def method(self: "Number", other: object) -> "Number":
        if type(other) is np.ndarray:
            return NotImplemented  # the array then does it entry by entry
        arithmetic = self.arithmetic
        raw = other.raw if type(other) is Number else arithmetic.round(other)
        a, b = (raw, self.raw) if reflected else (self.raw, raw)
        return Number(arithmetic.operate(operation, a, b), arithmetic)

    return method


def _comparison(compare: Callable[[Raw, Raw], bool]) -> Callable[..., bool]:
    def method(self: "Number", other: object) -> bool:
        raw = other.raw if type(other) is Number else other
        # Decimal would raise on ordering a NaN.
        return self.raw == self.raw and raw == raw and compare(self.raw, raw)

    return method


class Number:
    """`raw` is a float, Decimal or Fraction that the arithmetic can hold."""

    __slots__ = ("arithmetic", "raw")

    def __init__(self, raw: Raw, arithmetic: Simulated) -> None:
        self.raw = raw
        self.arithmetic = arithmetic

    __add__, __radd__ = _operator(operator.add), _operator(operator.add, True)
    __sub__, __rsub__ = _operator(operator.sub), _operator(operator.sub, True)
    __mul__, __rmul__ = _operator(operator.mul), _operator(operator.mul, True)
    __truediv__, __rtruediv__ = _operator(operator.truediv), _operator(operator.truediv, True)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __eq__(self, other: object) -> bool:
        return bool(self.raw == (other.raw if type(other) is Number else other))

    def __hash__(self) -> int:
        return hash(self.raw)

    def __neg__(self) -> "Number":
        # Decimal's own minus would round to the global context.
        return Number(self.raw.copy_negate() if type(self.raw) is Decimal else -self.raw, self.arithmetic)

    def __abs__(self) -> "Number":
        return Number(self.raw.copy_abs() if type(self.raw) is Decimal else abs(self.raw), self.arithmetic)

    def __bool__(self) -> bool:
        return bool(self.raw)

    def __float__(self) -> float:
        return to_float(self.raw)

    def __repr__(self) -> str:
        return f"Number({self.raw!r}, {self.arithmetic.name})"


def to_float(value: Literal | Real) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def raw_of(x: Literal | Real | complex) -> Raw:
    return x.raw if type(x) is Number else x


def is_nan(x: Real | complex) -> bool:
    return bool(x != x)


def is_finite(x: Real | complex) -> bool:
    return bool(abs(x) < math.inf)


def sign(x: Real) -> int:
    """Compare signs with this: the product of two tiny values can underflow to 0."""
    return 1 if x > 0 else -1 if x < 0 else 0


def all_finite(values: object) -> bool:
    array = np.asarray(values)
    return all(map(is_finite, array.flat)) if array.dtype == object else bool(np.isfinite(array).all())


def doubles(values: object) -> Doubles:
    """Numbers of any arithmetic as an array of doubles."""
    return np.asarray(values).astype(float, copy=False)


def exact_value(x: Real) -> Fraction:
    """The value that a finite number stands for."""
    raw = raw_of(x)
    if hasattr(raw, "man_exp"):  # mpmath's
        return sign(raw) * abs(int(raw.man)) * Fraction(2) ** int(raw.exp)
    return Fraction(raw)
