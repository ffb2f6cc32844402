"""The truth about Ax = b, found without the method's own numbers; and how near the method came."""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles, exact_value
from numexplorer.model.chapters.systems.linear.methods import Answer, Factors, complete_pivoting, eliminate, solve
from numexplorer.model.chapters.systems.linear.problem import EXACT_UP_TO, Problem
from numexplorer.model.core.numbers import Array, Doubles
from numexplorer.model.core.work import Work, quietly
from numexplorer.model.core.workers import in_thread
from numexplorer.model.truth.matrices import condition_of, exact_residual


@dataclass(frozen=True)
class Reference:
    condition: float  # in the 2-norm
    x: Array | None  # None if A is singular, or too near it to tell
    rank: int | None = None  # where it is known to be short
    solvable: bool = True


@dataclass(frozen=True)
class Accuracy:
    residual: float = math.nan  # each is NaN where it is not known
    error: float = math.nan
    growth: float = math.nan


def find_reference(problem: Problem) -> Work[Reference]:
    a, b = problem.true
    if problem.n <= EXACT_UP_TO:
        return (yield from _from_fractions(a, b))
    return Reference((yield from in_thread(condition_of, a)), (yield from in_thread(_refined, a, b)))


def _norm(matrix: Array) -> Fraction:
    largest = abs(matrix).max()
    return largest * Fraction(float(np.linalg.norm(DOUBLE.array(matrix / largest), 2)))


def _from_fractions(a: Array, b: Array) -> Work[Reference]:
    n = len(a)
    both = yield from solve(a, np.hstack([b, np.eye(n, dtype=int).astype(object) * Fraction(1)]))
    if both is not None:
        return Reference(float(DOUBLE.number(_norm(a) * _norm(both[:, -n:]))), both[:, :-n])
    factors = Factors(np.hstack([a, b]))
    _, rank = yield from quietly(eliminate(factors, complete_pivoting))
    return Reference(math.inf, None, rank, not factors.matrix[rank:, n:].any())


def _refined(a: Doubles, b: Doubles) -> Array | None:
    """From LAPACK, refined with residuals in twice the precision."""
    a = np.asfortranarray(a)  # the residual goes by columns
    with suppress(np.linalg.LinAlgError):
        x: Array = np.linalg.solve(a, b)
        for _ in range(8):
            change = np.linalg.solve(a, exact_residual(a, x, b))
            x = x + change
            if abs(change).max(initial=0) <= 1e-13 * abs(x).max(initial=0):
                return x
    return None


def measure(problem: Problem, answer: Answer, reference: Reference) -> Work[Accuracy]:
    if answer.ending != "done":
        return Accuracy()
    n, (a, b), exact = problem.n, problem.true, problem.n <= EXACT_UP_TO
    growth = yield from in_thread(_growth, answer.factors.matrix[:, :n], problem.given[:, :n])
    if answer.x is None or not all_finite(answer.x):
        return Accuracy(growth=growth)
    if problem.arithmetic.epsilon == 0:  # a large system's check is in doubles, and so the worse of the two
        return Accuracy(0.0, 0.0, growth)
    x = np.vectorize(exact_value, [object])(answer.x) if exact else doubles(answer.x)
    residual = b - a @ x if exact else (yield from in_thread(exact_residual, a, x, b))
    error = math.nan if reference.x is None else _relative(x - reference.x, reference.x)
    return Accuracy(_relative(residual, b), error, growth)


def _growth(packed: Array, a: Array) -> float:
    return float(abs(np.triu(doubles(packed))).max() / abs(doubles(a)).max())


def _relative(difference: Array, size: Array) -> float:
    """In the ∞-norm, for the worst right-hand side."""
    norms = zip(abs(difference).max(axis=0), abs(size).max(axis=0), strict=True)
    return float(min(max(top / (bottom or 1) for top, bottom in norms), 1e308))
