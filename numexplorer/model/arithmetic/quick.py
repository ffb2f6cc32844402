"""Python's own floats: the same numbers as double, several times as quick one at a time.

They raise ArithmeticError or ValueError where IEEE gives inf or NaN, so a caller must fall back on DOUBLE.
"""

import math
import operator
from fractions import Fraction

from numexplorer.model.arithmetic.base import to_float
from numexplorer.model.arithmetic.double import Double
from numexplorer.model.core.numbers import Literal, Operation, Real

_NATIVE = {"sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log", "sqrt", "erf"}


class Quick(Double):
    def number(self, value: Literal | Real) -> Real:
        return to_float(value)

    def function(self, name: str) -> Operation:
        if name in _NATIVE:
            return getattr(math, name)
        general = super().function(name)
        own: dict[str, Operation] = {"/": operator.truediv, "^": math.pow, "abs": abs}
        return own.get(name) or (lambda *values: float(general(*values)))

    def power(self, exponent: Fraction) -> Operation:
        p = float(exponent)
        return (lambda x: x * x) if exponent == 2 else lambda x: math.pow(x, p)


QUICK = Quick()
