"""The truth about Ax = b, found without the run's own numbers."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.systems.linear.methods import Factors, complete_pivoting, eliminate, solve
from numexplorer.model.core.work import Work, quietly
from numexplorer.model.core.workers import in_thread
from numexplorer.model.truth.matrices import condition_of, exact_residual

EXACT_UP_TO = 16


@dataclass(frozen=True)
class Truth:
    condition: float  # in the 2-norm
    x: Any | None  # None if A is singular, or too near it to tell
    rank: int | None = None  # where it is known to be short
    solvable: bool = True


def _norm(matrix: Any) -> Fraction:
    largest = abs(matrix).max()
    return largest * Fraction(float(np.linalg.norm(DOUBLE.array(matrix / largest), 2)))


def exact_truth(a: Any, b: Any) -> Work[Truth]:
    """From fractions."""
    n = len(a)
    both = yield from solve(a, np.hstack([b, np.eye(n, dtype=int).astype(object) * Fraction(1)]))
    if both is not None:
        return Truth(float(DOUBLE.number(_norm(a) * _norm(both[:, -n:]))), both[:, :-n])
    factors = Factors(np.hstack([a, b]))
    _, rank = yield from quietly(eliminate(factors, complete_pivoting))
    return Truth(math.inf, None, rank, not factors.matrix[rank:, n:].any())


def refined_truth(a: Any, b: Any) -> Work[Truth]:
    """From LAPACK, refined with residuals in twice the precision."""

    def refine(a: Any, b: Any) -> Any | None:
        a = np.asfortranarray(a)  # the residual goes by columns
        try:
            x = np.linalg.solve(a, b)
            for _ in range(8):
                change = np.linalg.solve(a, exact_residual(a, x, b))
                x = x + change
                if abs(change).max(initial=0) <= 1e-13 * abs(x).max(initial=0):
                    return x
        except np.linalg.LinAlgError:
            pass
        return None

    condition = yield from in_thread(condition_of, a)
    return Truth(condition, (yield from in_thread(refine, a, b)))
