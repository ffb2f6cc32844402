"""The processor's doubles, real and complex. Everything here takes whole arrays as well."""

import math
from fractions import Fraction
from typing import cast

import numpy as np

from numexplorer.model.arithmetic import special
from numexplorer.model.arithmetic.base import to_float
from numexplorer.model.core.numbers import Arithmetic, Array, Literal, Operation, Real

_TRIGONOMETRIC = "sin", "cos", "tan", "sinh", "cosh", "tanh"
_SHARED: dict[str, Operation] = {
    **{name: getattr(np, name) for name in ("exp", "expm1", "log", "log1p", "log10", "log2", "sqrt", "abs", "sign")},
    **{name: getattr(np, name) for name in _TRIGONOMETRIC},
    **{"a" + name: getattr(np, "arc" + name) for name in _TRIGONOMETRIC},
    "/": np.divide,
    "^": np.power,
    "digamma": special.digamma,
}
_REAL: dict[str, Operation] = {
    "cbrt": np.cbrt,
    "floor": np.floor,
    "ceil": np.ceil,
    "min": np.minimum,
    "max": np.maximum,
    "erf": special.real_erf,
    "gamma": special.real_gamma,
    "if_positive": lambda test, value: np.where(test > 0, value, 0.0)[()],
    "unless_positive": lambda test, value: np.where(test > 0, 0.0, value)[()],
}


_COMPLEX: dict[str, Operation] = {
    "cbrt": lambda z: np.power(z, 1 / 3),
    # Of constants only: these have no complex derivative.
    **{name: lambda *zs, name=name: _REAL[name](*np.real(zs)) + 0j for name in ("floor", "ceil", "min", "max")},
    "abs": lambda z: np.abs(z) + 0j,
    "erf": special.complex_erf,
    "gamma": special.complex_gamma,
    # Adding 0 clears a negative zero, which would pick the far side of the branch cut: √−1 is i.
    "sqrt": lambda z: np.sqrt(z + 0j),
    "log": lambda z: np.log(z + 0j),
}


class Double(Arithmetic):
    name = "double"
    title = "double precision"
    epsilon = 2.0**-52
    digits = 17

    def number(self, value: Literal | Real) -> Real:
        return np.float64(to_float(value))

    def array(self, values: object) -> Array:
        try:
            return np.array(values, float)
        except OverflowError:
            return super().array(values).astype(float)

    def constant(self, name: str) -> Real:
        return self.number(getattr(math, name))

    def function(self, name: str) -> Operation:
        return _REAL.get(name) or _SHARED[name]

    def power(self, exponent: Fraction) -> Operation:
        p = float(exponent)
        if exponent == 2:
            return lambda x: x * x
        if exponent == Fraction(1, 3):
            return np.cbrt
        if exponent.denominator % 2 == 0:
            return lambda x: x**p
        if exponent.numerator % 2 == 0:
            return lambda x: abs(x) ** p
        return lambda x: np.copysign(abs(x) ** p, x)


def _as_real(z: complex) -> Real:
    """A formula never compares, so a complex number serves it as well as a real one."""
    return cast(Real, z)


class ComplexDouble(Double):
    def number(self, value: Literal | Real) -> Real:
        return _as_real(np.complex128(to_float(value)))

    def constant(self, name: str) -> Real:
        return _as_real(np.complex128(1j)) if name == "i" else super().constant(name)

    def function(self, name: str) -> Operation:
        return _COMPLEX.get(name) or _SHARED[name]

    def power(self, exponent: Fraction) -> Operation:
        if exponent.denominator == 1 and abs(exponent) < 100:
            return lambda z: z**exponent.numerator
        return lambda z: (z + 0j) ** float(exponent)


DOUBLE = Double()
COMPLEX = ComplexDouble()
