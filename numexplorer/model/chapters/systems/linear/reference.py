"""The truth about Ax = b as typed, found without the method's own numbers."""

import decimal
import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles
from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.chapters.systems.linear.entries import (
    IRRATIONAL_DIGITS,
    as_fractions,
    may_be_irrational,
    tails_of,
)
from numexplorer.model.chapters.systems.linear.methods import Factors, complete_pivoting, eliminate, solve
from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.core.numbers import Array, Doubles
from numexplorer.model.core.work import Work, quietly
from numexplorer.model.core.workers import in_thread
from numexplorer.model.truth.matrices import Inverse, best_condition, inverse_of, residual_of

EXACT_UP_TO = 16
_WIDE_UP_TO = 80
_FEW = 1000  # entries of b that are quickly solved for in fractions
_UNDERFLOW = 1e-250  # of the largest unknown; below this, doubles cannot hold an unknown's corrections

_fractions = np.frompyfunc(Fraction, 1, 1)
_decimals = np.frompyfunc(lambda value: Decimal(value.numerator) / value.denominator, 1, 1)


@dataclass(frozen=True)
class Solution:
    """Each array has a column for each right-hand side, and all hold fractions or all hold doubles."""

    x: Array
    uncertainty: Array
    size: Array  # |A⁻¹||A||x|, what was added up for each unknown
    tail: Array  # what x, if it is in doubles, has no room for


@dataclass(frozen=True)
class Reference:
    best_condition: float  # what no scaling of rows and columns can cure
    solution: Solution | None = None  # None if A is singular, or too near it to tell
    condition: float | None = None  # in the 2-norm, if it came on the way
    rank: int | None = None  # where it is known to be short
    solvable: bool = True


def find_reference(problem: Problem) -> Work[Reference]:
    """Exactly if the system is small, else by refinement, and with many digits where doubles cannot do that."""
    n = problem.n
    is_small, is_fine = n <= EXACT_UP_TO, problem.arithmetic.epsilon < DOUBLE.epsilon
    if not (is_small and n * problem.sides <= _FEW) and not (is_fine and n <= _WIDE_UP_TO):
        reference = yield from _by_refinement(problem)
        if reference.solution or n > _WIDE_UP_TO:
            return reference
    a, b = (yield from as_fractions(problem, problem.typed[0])), (yield from as_fractions(problem, problem.typed[1]))
    if not is_small or (n > 6 and may_be_irrational(a)):  # whose fractions would have thousands of digits
        reference = yield from _with_many_digits(a, b, problem.arithmetic.digits + 2 * n + 40)
        if reference.solution or not is_small:
            return reference
    return (yield from _exactly(a, b))


def _exactly(a: Array, b: Array) -> Work[Reference]:
    n = len(a)
    both = yield from solve(a, np.hstack([b, _fractions(np.eye(n, dtype=int).astype(object))]))
    if both is None:
        factors = Factors(np.hstack([a, b]))
        _, rank = yield from quietly(eliminate(factors, complete_pivoting))
        return Reference(math.inf, None, math.inf, rank, not factors.matrix[rank:, n:].any())
    return (yield from _assessed(a, b, _decimals(both[:, -n:]), both[:, :-n], None))


def _with_many_digits(a: Array, b: Array, digits: int) -> Work[Reference]:
    """Gauss–Jordan. The digits allow for all the growth that there can be, and for any spread of the entries."""
    n, context = len(a), decimal.Context(Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
    lengths = [value.numerator.bit_length() - value.denominator.bit_length() for value in a.flat if value] or [0]
    context.prec = digits + n // 3 + (max(lengths) - min(lengths)) // 3 + 10
    rows = np.hstack([a, b, np.eye(n, dtype=int).astype(object)])
    for row in rows:
        with decimal.localcontext(context):
            row[:] = _decimals(row)
        yield
    for k in range(n):
        pivot = k + int(np.argmax(abs(rows[k:, k])))
        rows[[k, pivot]] = rows[[pivot, k]]
        if not rows[k, k]:
            return Reference(math.inf)
        with decimal.localcontext(context):
            rows[k, k:] /= rows[k, k]
        for part in [*slices(0, k, 20), *slices(k + 1, n, 20)]:
            with decimal.localcontext(context):
                rows[part, k:] -= rows[part, k, None] * rows[k, k:]
            yield
    return (yield from _assessed(a, b, rows[:, -n:], _fractions(rows[:, n:-n]), digits))


def _assessed(a: Array, b: Array, inverse: Array, x: Array, digits: int | None) -> Work[Reference]:
    """x is kept if the condition leaves it any digits. It was worked out with so many, or exactly."""
    if may_be_irrational(a) or may_be_irrational(b):
        digits = min(digits or IRRATIONAL_DIGITS, IRRATIONAL_DIGITS)
    a = _decimals(a)
    condition = float(_norm(a) * _norm(inverse))
    yield
    a, inverse = abs(a), abs(inverse)
    best, _ = yield from best_condition(a, inverse)
    if digits and math.log10(best) > digits - 10:
        return Reference(math.inf, None, math.inf)
    size = np.empty_like(x)
    for side in range(x.shape[1]):
        size[:, side] = _fractions(inverse @ (a @ abs(_decimals(x[:, side]))))
        yield
    return Reference(best, Solution(x, size / 10**digits if digits else 0 * size, size, 0 * size), condition)


def _norm(matrix: Array) -> Decimal:
    largest = abs(matrix).max()
    return largest * Decimal(float(np.linalg.norm(doubles(matrix / largest), 2)))


def _by_refinement(problem: Problem) -> Work[Reference]:
    """From LAPACK's inverse, corrected until the equations as typed hold to twice the digits of a double."""
    a, b = (numbers.doubles for numbers in problem.typed)
    inverse = yield from in_thread(inverse_of, a)
    if inverse is None or not inverse.is_sound:
        return Reference(inverse.best_condition if inverse else math.inf)
    if not problem.sides:
        return Reference(inverse.best_condition, Solution(b, b, b, b))
    a_tail, a_doubt = yield from tails_of(problem, problem.typed[0])
    b_tail, b_doubt = yield from tails_of(problem, problem.typed[1])
    system = _System(a, b, a_tail, b_tail, a_doubt + b_doubt, inverse)
    x, tail = np.zeros_like(b), np.zeros_like(b)
    residual: Doubles = b
    for _ in range(12):
        x, tail, residual, doubt, terms = yield from in_thread(
            lambda _, *rest: system.corrected(*rest), a, x, tail, residual
        )
        if (abs(residual) <= doubt + terms * DOUBLE.epsilon / 1e8).all():
            break
    uncertainty, size = yield from in_thread(
        lambda _: np.hsplit(inverse.bound(np.hstack([2 * (abs(residual) + doubt), terms])), 2), a
    )
    if not all_finite(uncertainty + size):
        return Reference(inverse.best_condition)
    floor = _UNDERFLOW * inverse.columns * abs(x / inverse.columns).max(axis=0)
    lost = (abs(x) < floor) & (size > 0) & (size * DOUBLE.epsilon < floor)
    uncertainty, size = np.where(lost, floor, uncertainty), np.where(lost, floor / DOUBLE.epsilon**2, size)
    return Reference(inverse.best_condition, Solution(x, uncertainty, size, tail))


@dataclass(frozen=True)
class _System:
    """A and b, each as a sum of two doubles."""

    a: Doubles
    b: Doubles
    a_tail: Doubles
    b_tail: Doubles
    doubt: float  # the share of an entry that is unknown
    inverse: Inverse

    def corrected(self, x: Doubles, tail: Doubles, residual: Doubles) -> tuple[Doubles, ...]:
        """The next x and its tail; their residual, with a bound on its error; and |A||x|."""
        tail = tail + self.inverse.times(residual)
        x, tail = x + tail, tail - ((x + tail) - x)
        terms = abs(self.a) @ abs(x)
        residual, doubt = residual_of(self.a, x, self.b, terms)
        residual += self.b_tail - self.a_tail @ x - self.a @ tail
        return x, tail, residual, doubt + self.doubt * terms, terms
