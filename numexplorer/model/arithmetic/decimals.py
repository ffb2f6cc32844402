"""K-digit decimal arithmetic, rounded or chopped, as in hand calculations."""

import decimal
import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from numexplorer.model.arithmetic.base import Simulated, is_finite
from numexplorer.model.arithmetic.binary import in_double
from numexplorer.model.arithmetic.double import DOUBLE
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import Arithmetic, Literal, Operation, Real, Wide

MAX_DECIMAL_DIGITS = 100
MAX_EXPONENT = 9999
_GUARD_DIGITS = 20


class Decimals(Simulated):
    def __init__(self, digits: int, chop: bool) -> None:
        self.name = f"{'chop' if chop else 'decimal'}:{digits}"
        self.title = f"{digits}-digit {'chopped' if chop else 'decimal'} arithmetic"
        self.epsilon = 10.0 ** (1 - digits)
        self.digits = digits
        rounding = decimal.ROUND_DOWN if chop else decimal.ROUND_HALF_UP
        # Overflow is ours to find: a context that chops would stop at its largest number.
        context = decimal.Context(digits, rounding, -MAX_EXPONENT, decimal.MAX_EMAX, traps=[])
        self._context = context
        self._operations: dict[Operation, Callable[[Decimal, Decimal], Decimal]] = {
            operator.add: context.add,
            operator.sub: context.subtract,
            operator.mul: context.multiply,
            operator.truediv: context.divide,
        }

    def round(self, value: Literal) -> Decimal:
        if isinstance(value, Fraction):
            return self.operate(operator.truediv, Decimal(value.numerator), Decimal(value.denominator))
        return _overflowed(self._context.create_decimal(value))

    def constant(self, name: str) -> Real:
        return self.number(self._from_precise(precise(self.digits + 2 * _GUARD_DIGITS).constant(name)))

    def operate(self, operation: Operation, a: Decimal, b: Decimal) -> Decimal:
        return _overflowed(self._operations[operation](a, b))

    def apply(self, name: str, *arguments: Decimal) -> Decimal:
        return self._evaluate(lambda arithmetic: arithmetic.function(name), *arguments)

    def raise_to(self, base: Decimal, exponent: Fraction) -> Decimal:
        if exponent == 2:
            return self.operate(operator.mul, base, base)
        return self._evaluate(lambda arithmetic: arithmetic.power(exponent), base)

    def _evaluate(self, pick: Callable[[Arithmetic], Operation], *arguments: Decimal) -> Decimal:
        if all(a.is_finite() for a in arguments):
            # sin(1e50) needs all 51 digits of its argument, which is not exact in binary otherwise.
            whole_digits = min(400, max(0, *(a.adjusted() for a in arguments)))
            reference = precise(self.digits + 2 * _GUARD_DIGITS + 50 * math.ceil(whole_digits / 50))
            return self._from_precise(pick(reference)(*map(reference.number, arguments)))
        return self.round(in_double(pick(DOUBLE), *map(float, arguments)))

    def _from_precise(self, value: Wide) -> Decimal:
        if not is_finite(value) or abs(value.context.mag(value)) > 4 * MAX_EXPONENT:
            return Decimal(float(value))
        # First to nearest with guard digits, or √0.01 = 0.09999… would be chopped to 0.0999.
        rounded = self.round(Decimal(value.context.nstr(value, self.digits + _GUARD_DIGITS)))
        return rounded.normalize(self._context)


def _overflowed(value: Decimal) -> Decimal:
    return Decimal("inf").copy_sign(value) if value and value.adjusted() > MAX_EXPONENT else value
