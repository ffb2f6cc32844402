"""The number type is a parameter: methods use + − × ÷ and never ask which arithmetic they have."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

# Each kind of number declares its own partners and its own kind of truth value.
_Other: TypeAlias = Any


class Real(Protocol):
    """A number of some arithmetic: NumPy's float64 in double, mpmath's mpf in a reference, else a Number.

    It is no float: `float(x)` is written out wherever a method's number leaves its arithmetic.
    """

    def __add__(self, other: _Other, /) -> "Real": ...
    def __radd__(self, other: _Other, /) -> "Real": ...
    def __sub__(self, other: _Other, /) -> "Real": ...
    def __rsub__(self, other: _Other, /) -> "Real": ...
    def __mul__(self, other: _Other, /) -> "Real": ...
    def __rmul__(self, other: _Other, /) -> "Real": ...
    def __truediv__(self, other: _Other, /) -> "Real": ...
    def __rtruediv__(self, other: _Other, /) -> "Real": ...
    def __lt__(self, other: _Other, /) -> _Other: ...
    def __le__(self, other: _Other, /) -> _Other: ...
    def __gt__(self, other: _Other, /) -> _Other: ...
    def __ge__(self, other: _Other, /) -> _Other: ...
    def __neg__(self) -> "Real": ...
    def __abs__(self) -> "Real": ...
    def __float__(self) -> float: ...


Wide: TypeAlias = Any  # mpmath's real or complex number of many digits; mpmath has no annotations
Array: TypeAlias = NDArray[Any]  # of one arithmetic's numbers: float64 in double, else objects
Doubles: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]
Literal: TypeAlias = int | float | Fraction | Decimal
Function: TypeAlias = Callable[[Real], Real]
Operation: TypeAlias = Callable[..., Any]  # of a formula; in double it takes arrays and complex numbers too
ArrayFunction: TypeAlias = Callable[[Array], Array]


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
    def number(self, value: Literal | Real) -> Real:
        """The value, rounded once."""

    def array(self, values: object) -> Array:
        """Values of any shape, each rounded once. Arrays of all arithmetics take the same operators."""
        return np.frompyfunc(self.number, 1, 1)(np.array(values, object))

    @abstractmethod
    def constant(self, name: str) -> Real:
        """pi or e."""

    @abstractmethod
    def function(self, name: str) -> Operation:
        """A function of the formula language, or "/" or "^". It never raises for inf or nan."""

    @abstractmethod
    def power(self, exponent: Fraction) -> Operation:
        """x to a literal exponent: real for a negative x where the denominator is odd."""
