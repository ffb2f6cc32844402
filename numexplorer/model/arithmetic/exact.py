"""Fractions: nothing is rounded, so an irrational value cannot be had."""

import math
from collections.abc import Callable, Generator
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

from numexplorer.model.arithmetic.base import Simulated, sign, to_float
from numexplorer.model.arithmetic.binary import ieee, in_double
from numexplorer.model.arithmetic.double import DOUBLE
from numexplorer.model.core.numbers import Literal, Operation, Real
from numexplorer.model.core.verdict import InputError, LimitPassed, Remedy

T = TypeVar("T")

MAX_DIGITS = 4000
_TOO_LARGE = 10**MAX_DIGITS
_USE_DOUBLE = Remedy("Use double precision", arithmetic="double")

# Infinities and NaN are floats; every other raw value is a Fraction.
Raw = Fraction | float

_RATIONAL: dict[str, Operation] = {
    "abs": abs,
    "sign": sign,
    "floor": math.floor,
    "ceil": math.ceil,
    "min": min,
    "max": max,
    "if_positive": lambda test, value: value if test > 0 else 0,
    "unless_positive": lambda test, value: 0 if test > 0 else value,
}
# The one rational point on the graph of each transcendental function.
_RATIONAL_POINT = {
    **dict.fromkeys(("sin", "tan", "asin", "atan", "sinh", "tanh", "asinh", "atanh"), (0, 0)),
    **dict.fromkeys(("erf", "expm1", "log1p"), (0, 0)),
    **dict.fromkeys(("cos", "cosh", "exp"), (0, 1)),
    **dict.fromkeys(("log", "acos", "acosh"), (1, 0)),
}
# Where a function has a finite real value at all. Outside, double's inf or nan is the answer.
_DOMAIN: dict[str, Callable[[Fraction], bool]] = {
    **dict.fromkeys(("log", "log2", "log10"), lambda x: x > 0),
    **dict.fromkeys(("asin", "acos"), lambda x: abs(x) <= 1),
    **dict.fromkeys(("gamma", "digamma"), lambda x: x > 0 or x.denominator > 1),
    "log1p": lambda x: x > -1,
    "acosh": lambda x: x >= 1,
    "atanh": lambda x: abs(x) < 1,
}


class TooManyDigits(LimitPassed):
    reason = "digit-limit"

    def __init__(self) -> None:
        cause = f"An exact number would pass the limit of {MAX_DIGITS:,} digits."
        super().__init__(cause, remedy=_USE_DOUBLE)


def until_digit_limit(steps: Generator[T, None, str]) -> Generator[T, None, str]:
    """Let fractions that outgrow their limit end an iteration like any other cause."""
    try:
        return (yield from steps)
    except TooManyDigits as limit:
        return limit.reason


def _irrational(what: str) -> InputError:
    return InputError(f"{what} is irrational, so exact fractions cannot hold it.", remedy=_USE_DOUBLE)


def _brief(x: Fraction) -> str:
    return str(x) if max(abs(x.numerator), x.denominator) < 10**9 else f"{to_float(x):.6g}…"


def _whole_root(n: int, degree: int) -> int | None:
    if n < 2:
        return n
    if degree > n.bit_length():
        return None
    root = 1 << -(-n.bit_length() // degree)
    while (better := ((degree - 1) * root + n // root ** (degree - 1)) // degree) < root:
        root = better
    return root if root**degree == n else None


class Exact(Simulated):
    name = "exact"
    title = "exact fractions"
    epsilon = 0.0
    digits = 17

    def round(self, value: Literal) -> Raw:
        if isinstance(value, Decimal) and value.is_finite():
            if value and abs(value.adjusted()) > MAX_DIGITS:
                raise TooManyDigits
            value = Fraction(value) if value else 0
        if isinstance(value, float | Decimal) and not math.isfinite(value):
            return float(value)
        fraction = value if isinstance(value, Fraction) else Fraction(value)
        if abs(fraction.numerator) >= _TOO_LARGE or fraction.denominator >= _TOO_LARGE:
            raise TooManyDigits
        return fraction

    def constant(self, name: str) -> Real:
        raise _irrational(name)

    def operate(self, operation: Operation, a: Raw, b: Raw) -> Raw:
        if type(a) is Fraction and type(b) is Fraction:
            try:
                return self.round(operation(a, b))
            except ZeroDivisionError:
                pass
        # Beside an infinity, or over zero, only a fraction's sign counts.
        a, b = (x if isinstance(x, float) else float(sign(x)) for x in (a, b))
        return self.round(ieee(operation, a, b))

    def apply(self, name: str, *arguments: Raw) -> Raw:
        x, y = arguments[0], arguments[-1]
        if isinstance(x, float) or isinstance(y, float):
            if name == "atan" and x == x:
                raise _irrational("atan(∞)")
            return self.round(in_double(DOUBLE.function(name), *map(to_float, arguments)))
        if name in _RATIONAL:
            return self.round(_RATIONAL[name](*arguments))
        if name in ("^", "sqrt", "cbrt"):
            exponent = y if name == "^" else Fraction(1, 2 if name == "sqrt" else 3)
            return self.raise_to(x, exponent, name)
        if name in _DOMAIN and not _DOMAIN[name](x):
            value = in_double(DOUBLE.function(name), to_float(x))
            return value if x in (-1, 0, 1) and math.isinf(value) else math.nan
        if name in _RATIONAL_POINT and x == _RATIONAL_POINT[name][0]:
            return Fraction(_RATIONAL_POINT[name][1])
        if name in ("log2", "log10"):
            base = int(name[3:])
            power = round(math.log(x.numerator, base) - math.log(x.denominator, base))
            if Fraction(base) ** power == x:
                return Fraction(power)
        if name == "gamma" and x.denominator == 1:
            if x > MAX_DIGITS:
                raise TooManyDigits
            return self.round(math.factorial(x.numerator - 1))
        raise _irrational(f"The slope of gamma at {_brief(x)}" if name == "digamma" else f"{name}({_brief(x)})")

    def raise_to(self, base: Raw, exponent: Fraction, name: str = "^") -> Raw:
        if isinstance(base, float) or base == 0:
            return self.round(in_double(DOUBLE.function("^"), float(base), to_float(exponent)))
        if base < 0 and exponent.denominator % 2 == 0:
            return math.nan
        top, bottom = (_whole_root(abs(n), exponent.denominator) for n in base.as_integer_ratio())
        if top is None or bottom is None:
            power = f"The power ({_brief(base)})^({_brief(exponent)})"
            raise _irrational(power if name == "^" else f"{name}({_brief(base)})")
        if (max(top, bottom).bit_length() - 1) * abs(exponent.numerator) > _TOO_LARGE.bit_length():
            raise TooManyDigits
        return self.round(Fraction(sign(base) * top, bottom) ** exponent.numerator)
