"""What every arithmetic offers, and the number that rounds after each operation."""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

# A number of some arithmetic: NumPy's float64 in double, mpmath's mpf in a reference, else a Number.
Real = Any
Literal = int | float | Fraction | Decimal


class Arithmetic(ABC):
    name: str
    title: str
    epsilon: float  # the gap between 1 and the next number; 0 where nothing is rounded
    digits: int  # decimal digits worth showing

    @property
    def tolerance(self) -> float:
        """The default: 1e-12 in double and exact, looser or tighter with fewer or more digits."""
        return max(self.epsilon, min(1e-12, 1e4 * self.epsilon)) or 1e-12

    @abstractmethod
    def number(self, value: Literal) -> Real:
        """The value, rounded once."""

    def array(self, values: Any) -> Any:
        """Values of any shape, each rounded once. Arrays of all arithmetics take the same operators."""
        return np.frompyfunc(self.number, 1, 1)(np.array(values, object))

    @abstractmethod
    def constant(self, name: str) -> Real:
        """pi or e."""

    @abstractmethod
    def function(self, name: str) -> Callable[..., Real]:
        """A function of the formula language, or "/" or "^". It never raises for inf or nan."""

    @abstractmethod
    def power(self, exponent: Fraction) -> Callable[[Real], Real]:
        """x to a literal exponent: real for a negative x where the denominator is odd."""


class Simulated(Arithmetic):
    """An arithmetic that the processor lacks. It works on raw values, which Number wraps."""

    @abstractmethod
    def round(self, value: Literal) -> Any:
        """The raw value nearest to this one."""

    @abstractmethod
    def operate(self, operation: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
        """operator.add, sub, mul or truediv on raw values, rounded."""

    @abstractmethod
    def apply(self, name: str, *arguments: Any) -> Any:
        """A named function of raw values, rounded."""

    @abstractmethod
    def raise_to(self, base: Any, exponent: Fraction) -> Any:
        """A raw value to a literal exponent, rounded."""

    def number(self, value: Literal) -> "Number":
        return Number(self.round(value.raw if isinstance(value, Number) else value), self)

    def function(self, name: str) -> Callable[..., Real]:
        if name == "/":
            return operator.truediv
        return lambda *arguments: Number(self.apply(name, *(a.raw for a in arguments)), self)

    def power(self, exponent: Fraction) -> Callable[[Real], Real]:
        return lambda x: Number(self.raise_to(x.raw, exponent), self)


def _operator(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Callable[..., "Number"]:
    def method(self: "Number", other: Any) -> "Number":
        if type(other) is np.ndarray:
            return NotImplemented  # the array then does it entry by entry
        arithmetic = self.arithmetic
        raw = other.raw if type(other) is Number else arithmetic.round(other)
        a, b = (raw, self.raw) if reflected else (self.raw, raw)
        return Number(arithmetic.operate(operation, a, b), arithmetic)

    return method


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[..., bool]:
    def method(self: "Number", other: Any) -> bool:
        raw = other.raw if type(other) is Number else other
        # Decimal would raise on ordering a NaN.
        return self.raw == self.raw and raw == raw and compare(self.raw, raw)

    return method


class Number:
    """`raw` is a float, Decimal or Fraction that the arithmetic can hold."""

    __slots__ = ("arithmetic", "raw")

    def __init__(self, raw: Any, arithmetic: Simulated) -> None:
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


def to_float(value: Literal) -> float:
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


def is_nan(x: Real) -> bool:
    return bool(x != x)


def is_finite(x: Real) -> bool:
    return bool(abs(x) < math.inf)


def sign(x: Real) -> int:
    """Compare signs with this: the product of two tiny values can underflow to 0."""
    return 1 if x > 0 else -1 if x < 0 else 0


def all_finite(values: Any) -> bool:
    values = np.asarray(values)
    return all(map(is_finite, values.flat)) if values.dtype == object else bool(np.isfinite(values).all())


def doubles(values: Any) -> Any:
    """Numbers of any arithmetic as an array of doubles."""
    return np.asarray(values).astype(float, copy=False)


def exact_value(x: Real) -> Fraction:
    """The value that a finite number stands for."""
    if hasattr(x, "man_exp"):  # mpmath's
        return sign(x) * abs(int(x.man)) * Fraction(2) ** int(x.exp)
    return Fraction(x.raw if type(x) is Number else x)
