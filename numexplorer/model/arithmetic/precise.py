"""mpmath at many digits: the reference that answers are checked against.

No single operation may take long, because runs pause only between operations. So an argument far
beyond the range of doubles is treated as infinite.
"""

import math
from collections.abc import Generator
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial

from numexplorer.model.arithmetic.base import is_finite, is_nan, raw_of
from numexplorer.model.arithmetic.binary import in_double
from numexplorer.model.arithmetic.double import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, Literal, Operation, Real, Wide

_HUGE_BITS = 1400
_QUICK_AT_ANY_SIZE = {"/", "abs", "sign", "sqrt", "cbrt", "log", "log2", "log10", "log1p", "floor", "ceil"}
_QUICK_AT_ANY_SIZE |= {"min", "max", "if_positive", "unless_positive", "^"}


class Precise(Arithmetic):
    _gamma_digits = 30  # so far mpmath has been taken, in any context

    def __init__(self, digits: int, is_complex: bool) -> None:
        import mpmath

        self.mp = mp = mpmath.MPContext()
        mp.dps = digits
        self.name = self.title = f"{digits} digits"
        self.digits = digits
        self.epsilon = float(mp.eps)
        self.is_complex = is_complex
        self._own: dict[str, Operation] = {
            "/": lambda a, b: a / b,
            "^": self._power,
            "abs": abs,
            "gamma": self._gamma if digits > 200 and not is_complex else mp.gamma,
            "min": min,
            "max": max,
            "log2": lambda x: mp.log(x, 2),
            "cbrt": mp.cbrt if is_complex else lambda x: mp.sign(x) * mp.cbrt(abs(x)),
            "if_positive": lambda test, value: value if test > 0 else mp.zero,
            "unless_positive": lambda test, value: mp.zero if test > 0 else value,
        }

    def number(self, value: Literal | Real | complex) -> Wide:
        raw = raw_of(value)
        if isinstance(raw, Fraction):
            return self.mp.mpf(raw.numerator) / raw.denominator
        if isinstance(raw, Decimal):
            if not raw.is_finite():
                return self.mp.mpf(float(raw))
            negative, digits, exponent = raw.as_tuple()
            whole = self.mp.mpf(int(Decimal((negative, digits, 0))))
            scale = self.mp.mpf(10) ** abs(int(exponent))
            return whole * scale if int(exponent) >= 0 else whole / scale
        return self.mp.convert(raw)

    def constant(self, name: str) -> Wide:
        return self.mp.mpc(0, 1) if name == "i" else +getattr(self.mp, name)

    def function(self, name: str) -> Operation:
        return partial(self._apply, name, self._own.get(name) or getattr(self.mp, name))

    def power(self, exponent: Fraction) -> Operation:
        power, p = self.function("^"), self.number(exponent)
        if self.is_complex or exponent.denominator == 1 or exponent.denominator % 2 == 0:
            return lambda x: power(x, p)
        return lambda x: power(abs(x), p) * (-1 if x < 0 and exponent.numerator % 2 else 1)

    def _power(self, base: Wide, exponent: Wide) -> Wide:
        if base and (self.mp.mag(exponent) > _HUGE_BITS or abs(self.mp.mag(base)) > 2**_HUGE_BITS):
            raise OverflowError
        return base**exponent

    def _gamma(self, x: Wide) -> Wide:
        """Γ(x + n) / x(x + 1)…(x + n − 1). Near 0 mpmath would first build a table, which can take seconds."""
        mp, far = self.mp, self.mp.prec // 4
        if abs(x) > far or mp.isint(x):
            return mp.gamma(x)
        n = far + 1 - int(x)
        with mp.extraprec(40):
            # In whole numbers of 2^−bits, which is several times as quick.
            bits = mp.prec
            whole, product, exponent = int(mp.ldexp(x, bits)), 1, 0
            for k in range(1, n):
                product *= whole + (k << bits)
                dropped = max(0, product.bit_length() - bits)
                product, exponent = product >> dropped, exponent + dropped - bits
            value = mp.gamma(x + n) / (x * mp.ldexp(product, exponent))
        return +value

    def prepare_gamma(self) -> Generator[None, None, None]:
        """Γ needs Bernoulli numbers, which mpmath keeps. They are found here a few at a time, with pauses."""
        while Precise._gamma_digits < self.digits + 20:
            Precise._gamma_digits += 10
            with self.mp.workdps(Precise._gamma_digits):
                self.mp.gamma(max(100, self.mp.prec // 4) + 1.3)
            yield

    def _apply(self, name: str, function: Operation, *arguments: Wide) -> Wide:
        if all(map(is_finite, arguments)) and (name in _QUICK_AT_ANY_SIZE or self.mp.mag(arguments[0]) <= _HUGE_BITS):
            try:
                value = function(*arguments)
                return value if self.is_complex or isinstance(value, self.mp.mpf) else self.mp.nan
            except (ZeroDivisionError, ValueError, OverflowError):
                pass
        if self.is_complex or any(map(is_nan, arguments)):
            return self.mp.nan
        # At an infinity or a pole, IEEE's rules give the limit.
        doubles = [float(a) or (math.copysign(5e-324, self.mp.sign(a)) if a else 0.0) for a in arguments]
        limit = in_double(DOUBLE.function(name), *doubles)
        return self.mp.sign(limit) * self.mp.pi / 2 if name == "atan" else self.mp.mpf(limit)


@lru_cache(maxsize=32)
def precise(digits: int, is_complex: bool = False) -> Precise:
    """Shared between runs, so for the main thread only."""
    return Precise(digits, is_complex)
