"""A fit's true coefficients, of x itself and for the points as typed."""

from dataclasses import dataclass, replace
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite
from numexplorer.model.arithmetic.precise import Precise, precise
from numexplorer.model.chapters.fitting.fit.basis import Centring
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem
from numexplorer.model.chapters.fitting.fit.survey import Survey, survey
from numexplorer.model.core.numbers import Array, Doubles, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.truth.enclosure import Interval, around, enclosure_of
from numexplorer.model.truth.judgement import Truth

_PRECISE_UP_TO = 15_000  # points × (functions + 3), for their reading too; a larger fit is checked against LAPACK
_SOME = 200  # points that stand for a large table


@dataclass(frozen=True)
class Reference:
    coefficients: list[Truth]  # none if no one fit is best, or if they could not be found
    scatter: float = 0  # ‖y − Ac‖, as a share of ‖y‖
    dependent: int | None = None  # a function that is a combination of the others
    is_in_double: bool = False  # then a very small coefficient cannot be told from 0


def find_reference(problem: Problem, design: Design, own: Survey) -> Work[Reference]:
    """`own` is the survey of the matrix that the method had."""
    n, m, powers = len(problem.points.rows), len(problem.basis.functions), problem.basis.powers
    centred = problem
    if powers and not problem.centring and not own.condition < 1e4:
        centred = replace(problem, centring=Centring.of(problem.points.numbers.doubles[:, 2], powers))
    if n * (m + 3) <= _PRECISE_UP_TO:
        return (yield from _with_many_digits(centred))
    if centred is not problem or problem.arithmetic is not DOUBLE:
        design = yield from centred.design(DOUBLE)
        if not (yield from in_thread(all_finite, design.a)):
            return Reference([])
        own = yield from in_thread(survey, *design)
    some = centred.thinned(_SOME)
    noise = yield from _noise(some)
    if own.condition * noise.max() < 0.01:
        return (yield from _in_double(centred, design, own, noise))
    # Doubles cannot tell a dependent basis from a nearly dependent one.
    return Reference([], dependent=(yield from _with_many_digits(some)).dependent)


class _Solved(NamedTuple):
    pivots: list[Wide]  # the squared distance of each column from those before it; the last, y's, is ρ
    coefficients: Array
    squares: list[Wide]  # the squared length of each column


def _with_many_digits(problem: Problem) -> Work[Reference]:
    """Double the digits until two solves agree. A pivot that only shrinks as the digits grow is 0."""
    wanted, tries = problem.arithmetic.digits + 20, []
    for digits in (wanted + 30, 2 * wanted + 60, 4 * wanted + 120):
        a, y = yield from problem.design(wide := precise(digits))
        tries.append((yield from _normal_equations(a, y, wide)))
        if len(tries) == 1:
            continue
        coarse, fine = tries[-2:]
        pairs = enumerate(zip(coarse.pivots[:-1], fine.pivots[:-1], strict=True))
        unsettled = [k for k, (p, q) in pairs if not abs(p - q) * 10**wanted < q]
        if not unsettled:
            return (yield from _agreed(problem, coarse, fine, wide, wanted))
    k = unsettled[0]
    before = max(abs(coarse.pivots[k]), fine.squares[k] * wide.mp.sqrt(wide.mp.eps))  # it may have been 0 by luck
    return Reference([], dependent=k if abs(fine.pivots[k]) * 10**wanted <= before else None)


def _agreed(problem: Problem, coarse: _Solved, fine: _Solved, wide: Precise, digits: int) -> Work[Reference]:
    truths = []
    for row, size in zip((yield from _to_x(problem, wide)), (yield from _sizes(problem)), strict=True):
        value, other = (wide.mp.fdot(row, solved.coefficients) for solved in (fine, coarse))
        truths.append(Truth(value, abs(value - other) + (abs(value) + size) / 10 ** (digits + 20), size))
        yield
    return Reference(truths, float(wide.mp.sqrt(abs(fine.pivots[-1]) / (fine.squares[-1] or 1))))


def _to_x(problem: Problem, wide: Precise) -> Work[list[Array]]:
    """The rows that turn the coefficients solved for into those of x itself."""
    rows = []
    for row in problem.centring.to_powers_of_x() if problem.centring else np.eye(len(problem.basis.functions)):
        rows.append(wide.array(row))
        yield
    return rows


def _normal_equations(a: Array, y: Array, wide: Precise) -> Work[_Solved]:
    """By elimination on the upper half of [A y]ᵀ[A y]. A zero pivot is passed over."""
    columns, m = [*a.T, y], a.shape[1]
    gram = np.full((m + 1, m + 1), wide.mp.zero, object)
    for i, j in combinations_with_replacement(range(m + 1), 2):
        for first in range(0, len(y), 1000):
            gram[i, j] += wide.mp.fdot(columns[i][first : first + 1000], columns[j][first : first + 1000])
            yield
    squares = list(gram.diagonal())
    for k, i in combinations(range(m + 1), 2):
        if gram[k, k]:
            gram[i, i:] -= gram[k, i:] * (gram[k, i] / gram[k, k])
        yield
    c = gram[:m, m].copy()
    for k in reversed(range(m)):
        c[k] = (c[k] - wide.mp.fdot(gram[k, k + 1 : m], c[k + 1 :])) / (gram[k, k] or 1)
        yield
    return _Solved(list(gram.diagonal()), c, squares)


def _sizes(problem: Problem) -> Work[list[Wide]]:
    """For each function, the coefficient that would make it as large as y."""
    wide, table = precise(30), problem.points.numbers.doubles
    height = wide.number((yield from in_thread(lambda y: abs(y).max(), table[:, 1])))
    if problem.basis.powers:
        reach = wide.number((yield from in_thread(lambda x: abs(x).max(), table[:, 2])) or 1)
        return [height / reach**p for p in problem.basis.powers]
    a = yield from problem.basis.matrix(list(table[:: len(table) // _PRECISE_UP_TO + 1].T[2:]), DOUBLE)
    return [height / wide.number(size or np.inf) for size in np.fmax.reduce(abs(a))]


def _noise(problem: Problem) -> Work[Doubles]:
    """How far each column in double may be from the true one, as a share of its length."""
    variables = []
    for x in problem.points.numbers.doubles.T[2:]:
        variable = Interval(x, x) if (x == x.round()).all() and abs(x).max() < 2**53 else around(x)
        if centring := problem.centring:
            centre, factor = np.array(centring.centre), np.array(1 / centring.scale)
            variable = (variable - Interval(centre, centre)) * Interval(factor, factor)
        variables.append(variable)
    shares = []
    for function in problem.basis.functions:
        column = enclosure_of(function, list(problem.basis.columns))(*variables)
        known, size = np.isfinite(column.radius), np.fmax.reduce(abs(column.middle), axis=None)
        spread, length = (np.linalg.norm(np.where(known, v / size, 0)) for v in (column.radius, column.middle))
        shares.append(spread / length if length else 0)
        yield
    return np.array(shares) + 8 * DOUBLE.epsilon  # that of the solve


def _in_double(problem: Problem, design: Design, found: Survey, noise: Doubles) -> Work[Reference]:
    """LAPACK's coefficients, refined once. A change δA moves them by A⁺δA·c, and by (AᵀA)⁻¹δAᵀr."""
    if found.inverse_r is None or found.coefficients is None:
        return Reference([])
    wide, c, inverse = precise(60), found.coefficients, found.inverse_r
    *lengths, height = found.lengths

    def left_over(a: Doubles, y: Doubles) -> Doubles:
        """Aᵀr, by pairwise sums. LAPACK's long sums can lose three digits."""
        residual = (y - a @ c) / (height or 1)
        return np.array([(column * residual).sum() for column in a.T])

    missed = inverse.T @ (yield from in_thread(left_over, *design)) * height
    c = c + inverse @ missed
    push = noise * lengths @ abs(c) + noise.max() * (height + found.condition * found.scatter * height)
    push += abs(missed).sum() * found.condition * 1000 * DOUBLE.epsilon
    wide_c, wide_inverse, truths = wide.array(c), wide.array(inverse), []
    for row, size in zip((yield from _to_x(problem, wide)), (yield from _sizes(problem)), strict=True):
        reach = wide.mp.zero
        for column in wide_inverse.T:
            reach += wide.mp.fdot(row, column) ** 2
            yield
        truths.append(Truth(row @ wide_c, wide.mp.sqrt(reach) * float(push), size))
    return Reference(truths, found.scatter, is_in_double=True)
