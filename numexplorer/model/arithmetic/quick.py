"""Python's own floats: the same numbers as double, several times as quick one at a time.

They raise ArithmeticError or ValueError where IEEE gives inf or NaN, so a caller must fall back on DOUBLE.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction

from numexplorer.model.arithmetic.base import Literal, Real, to_float
from numexplorer.model.arithmetic.double import Double

_NATIVE = {"sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "sqrt", "erf"}


class Quick(Double):
    def number(self, value: Literal) -> Real:
        return to_float(value)

    def function(self, name: str) -> Callable[..., Real]:
        if name in _NATIVE:
            return getattr(math, name)
        general = super().function(name)
        own: dict[str, Callable[..., Real]] = {"/": operator.truediv, "^": math.pow, "abs": abs}
        return own.get(name) or (lambda *values: float(general(*values)))

    def power(self, exponent: Fraction) -> Callable[[Real], Real]:
        p = float(exponent)
        return (lambda x: x * x) if exponent == 2 else lambda x: math.pow(x, p)


QUICK = Quick()
