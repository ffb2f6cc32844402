"""Interval arithmetic on whole arrays: bounds on a formula, for every x in a range and whatever the round-off.

Where a function has no value on part of a range, the bounds are those of the rest. Where it has none, they are NaN.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import cast

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, Doubles, Flags, Literal, Operation, Real
from numexplorer.model.formula.program import function_of
from numexplorer.model.formula.tree import Node

_ULP = DOUBLE.epsilon


@dataclass(frozen=True, slots=True)
class Interval:
    low: Doubles
    high: Doubles

    @property
    def middle(self) -> Doubles:
        return self.low / 2 + self.high / 2

    @property
    def radius(self) -> Doubles:
        """Infinite where nothing is known."""
        radius = self.high / 2 - self.low / 2
        return np.where(radius == radius, radius, np.inf)

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low)

    def __add__(self, other: "Interval") -> "Interval":
        return _rounded(self.low + other.low, self.high + other.high)

    def __sub__(self, other: "Interval") -> "Interval":
        return _rounded(self.low - other.high, self.high - other.low)

    def __mul__(self, other: "Interval") -> "Interval":
        a, b, c, d = self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high
        # fmin passes over the NaN of 0·∞.
        return _rounded(np.fmin(np.fmin(a, b), np.fmin(c, d)), np.fmax(np.fmax(a, b), np.fmax(c, d)))


def around(x: Doubles) -> Interval:
    """Numbers that have been rounded once."""
    return _rounded(x, x)


def _rounded(low: Doubles, high: Doubles, ulps: int = 1) -> Interval:
    """Outwards. Zero stays zero, so an underflow is not enclosed."""
    less, more = 1 - ulps * _ULP, 1 + ulps * _ULP
    return Interval(np.minimum(low * less, low * more), np.maximum(high * less, high * more))


def _unbounded(where: Flags, x: Interval) -> Interval:
    return Interval(np.where(where, -np.inf, x.low), np.where(where, np.inf, x.high))


def _reciprocal(x: Interval) -> Interval:
    # Adding 0 clears a negative zero.
    return _unbounded(
        (x.low < 0) & (x.high > 0) | (x.low == 0) & (x.high == 0), _rounded(-1 / (0 - x.high), 1 / (x.low + 0))
    )


def _abs(x: Interval) -> Interval:
    return Interval(np.maximum(np.maximum(x.low, -x.high), 0), np.maximum(-x.low, x.high))


def _rising(f: Operation, x: Interval, start: float = -math.inf, end: float = math.inf) -> Interval:
    """Of a function that rises on its domain from `start` to `end`."""
    low = np.where(x.high < start, np.nan, np.maximum(x.low, start)) if start > -math.inf else x.low
    high = np.where(x.low > end, np.nan, np.minimum(x.high, end)) if end < math.inf else x.high
    bottom, top = f(low), f(high)
    undefined = np.isnan(bottom) | np.isnan(top)
    return _rounded(np.where(undefined, np.nan, bottom), np.where(undefined, np.nan, top), 2)


def _holds(x: Interval, phase: float, period: float) -> Flags:
    """Is phase + k·period in the range, for some whole k?"""
    turns = _rounded((x.low - phase) / period, (x.high - phase) / period, 2)
    return np.ceil(turns.low) <= turns.high


def _wave(f: Operation, crest: float, x: Interval) -> Interval:
    a, b = f(x.low), f(x.high)
    ends = _rounded(np.minimum(a, b), np.maximum(a, b), 2)
    trough, peak = _holds(x, crest + math.pi, math.tau), _holds(x, crest, math.tau)
    return Interval(np.where(trough, -1.0, ends.low), np.where(peak, 1.0, ends.high))


def _gamma(x: Interval) -> Interval:
    """Between two poles |Γ| falls and then rises, and it is convex."""
    gamma, digamma = DOUBLE.function("gamma"), DOUBLE.function("digamma")
    a, b = gamma(x.low), gamma(x.high)
    turns = (digamma(x.low) < 0) & (digamma(x.high) > 0)
    dip = np.where(turns, a * np.exp(digamma(x.low) * (x.high - x.low)), a)  # the tangent lies under log |Γ|
    bounds = _rounded(np.minimum(np.minimum(a, b), dip), np.maximum(np.maximum(a, b), dip), 20)
    return _unbounded(np.ceil(x.low) <= np.minimum(x.high, 0), bounds)


def _power(exponent: Fraction, x: Interval) -> Interval:
    if exponent <= 0:
        return _reciprocal(_power(-exponent, x)) if exponent else Interval(x.low**0, x.low**0)
    f = DOUBLE.power(exponent)
    if exponent.denominator % 2 == 0:
        return _rising(f, x, 0)
    return _rising(f, x if exponent.numerator % 2 else _abs(x))


def _any_power(base: Interval, exponent: Interval) -> Interval:
    whole = np.round(exponent.middle)
    if np.ndim(whole) == 0 and abs(whole) < 2**53 and exponent.low <= whole <= exponent.high:  # as in x^n with n = 3
        return _power(Fraction(int(whole)), base)
    return _FUNCTIONS["exp"](_FUNCTIONS["log"](base) * exponent)


def _where_positive(test: Interval, value: Interval, when: bool) -> Interval:
    always, never = (test.low > 0, test.high <= 0) if when else (test.high <= 0, test.low > 0)
    low, high = (
        np.where(always, value.low, np.minimum(value.low, 0)),
        np.where(always, value.high, np.maximum(value.high, 0)),
    )
    return Interval(np.where(never, 0.0, low), np.where(never, 0.0, high))


_DOMAINS = {
    **dict.fromkeys(("exp", "expm1", "sinh", "tanh", "atan", "asinh", "cbrt", "erf", "sign", "floor", "ceil"), ()),
    **dict.fromkeys(("sqrt", "log", "log2", "log10"), (0,)),
    **dict.fromkeys(("asin", "atanh"), (-1, 1)),
    "log1p": (-1,),
    "acosh": (1,),
}
_FUNCTIONS: dict[str, Operation] = {
    **{name: lambda x, name=name: _rising(DOUBLE.function(name), x, *_DOMAINS[name]) for name in _DOMAINS},
    "/": lambda a, b: a * _reciprocal(b),
    "^": _any_power,
    "abs": _abs,
    "acos": lambda x: -_rising(lambda t: -np.arccos(t), x, -1, 1),
    "cosh": lambda x: _rising(np.cosh, _abs(x)),
    "sin": partial(_wave, np.sin, math.pi / 2),
    "cos": partial(_wave, np.cos, 0),
    "tan": lambda x: _unbounded(_holds(x, math.pi / 2, math.pi), _rising(np.tan, x)),
    "gamma": _gamma,
    "digamma": lambda x: _unbounded(np.ceil(x.low) <= np.minimum(x.high, 0), _rising(DOUBLE.function("digamma"), x)),
    "min": lambda a, b: Interval(np.minimum(a.low, b.low), np.minimum(a.high, b.high)),
    "max": lambda a, b: Interval(np.maximum(a.low, b.low), np.maximum(a.high, b.high)),
    "if_positive": partial(_where_positive, when=True),
    "unless_positive": partial(_where_positive, when=False),
}


class Intervals(Arithmetic):
    """A formula never compares, so an interval serves it as well as a number."""

    name = title = "intervals"
    epsilon, digits = DOUBLE.epsilon, DOUBLE.digits

    def number(self, value: Literal | Real) -> Real:
        x = np.array(float(DOUBLE.number(value)))
        return cast(Real, Interval(x, x) if value == float(x) else around(x))

    def constant(self, name: str) -> Real:
        return cast(Real, around(np.array(getattr(math, name))))

    def function(self, name: str) -> Operation:
        return _FUNCTIONS[name]

    def power(self, exponent: Fraction) -> Operation:
        return partial(_power, exponent)


INTERVALS = Intervals()


def enclosure_of(formula: Node, variables: Sequence[str]) -> Callable[..., Interval]:
    """At `around(xs)`, the radius bounds the round-off of the formula in double."""
    return cast(Callable[..., Interval], function_of(formula, variables, INTERVALS))
