"""Gaussian elimination and substitution, on arrays of any arithmetic."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.core.numbers import Arithmetic, Array, Real
from numexplorer.model.core.work import Work, quietly

SHOWN_WHOLE = 12  # up to this n, each row operation is shown

# Given the block still to be eliminated and k: the pivot's place in that block, or None to wait.
Pivoting = Callable[[Array, int], tuple[int, int] | None]


class Move(NamedTuple):
    """One thing done. `k` is the pivot's place, and `row` the row swapped with it, changed or solved."""

    kind: Literal["start", "swap", "eliminate", "column", "forward", "back"]
    k: int = 0
    row: int = 0
    column: int = 0  # swapped with column k
    value: Real | None = None  # the multiplier, the pivot, or the unknown found
    unknowns: Array = np.empty(0)  # of a substitution, which goes on filling them in


class Factors:
    """[A | b], overwritten as it goes: U on and above the diagonal, the multipliers of L below."""

    def __init__(self, augmented: Array) -> None:
        self.n = len(augmented)
        self.matrix = augmented.copy()
        self.rows, self.columns = list(range(self.n)), list(range(self.n))
        self.operations = dict.fromkeys(("elimination", "forward_substitution", "back_substitution"), 0)

    def swap(self, k: int, row: int, column: int) -> None:
        self.matrix[[k, row]] = self.matrix[[row, k]]
        self.rows[k], self.rows[row] = self.rows[row], self.rows[k]
        if column != k:
            self.matrix[:, [k, column]] = self.matrix[:, [column, k]]
            self.columns[k], self.columns[column] = self.columns[column], self.columns[k]

    def triangles(self, arithmetic: Arithmetic) -> tuple[Array, Array]:
        """L and U, each written out."""
        zero, one = arithmetic.array([0, 1])
        below, packed = np.tri(self.n, k=-1, dtype=bool), self.matrix[:, : self.n]
        return np.where(below, packed, np.where(below.T, zero, one)), np.where(below, zero, packed)


@dataclass(frozen=True)
class Answer:
    factors: Factors
    ending: str = "unfinished"
    stuck_at: int = 0  # the pivot that is 0, or is still to be chosen
    x: Array | None = None


Moves = Generator[Move | None, None, Answer]


def no_pivoting(block: Array, k: int) -> tuple[int, int]:
    return 0, 0


def partial_pivoting(block: Array, k: int) -> tuple[int, int]:
    return int(np.argmax(abs(block[:, 0]))), 0


def complete_pivoting(block: Array, k: int) -> tuple[int, int]:
    return divmod(int(np.argmax(abs(block))), len(block))


def eliminate(factors: Factors, pivoting: Pivoting) -> Generator[Move | None, None, tuple[str, int]]:
    """Reduce to upper triangular form. Return why it ended, and at which pivot. About n³/3 operations."""
    a, n = factors.matrix, factors.n
    clear = clear_column if n <= SHOWN_WHOLE or a.dtype == object else clear_column_in_bands
    for k in range(n):
        place = pivoting(a[k:, k:n], k) if k < n - 1 else (0, 0)
        if place is None:
            return "needs-pivot", k
        if any(place):
            factors.swap(k, k + place[0], k + place[1])
            yield Move("swap", k, k + place[0], k + place[1], a[k, k])
        if a[k, k] == 0:
            return "zero-pivot", k
        yield from clear(factors, k)
        yield Move("column", k, value=a[k, k])
    return "done", n


def clear_column(factors: Factors, k: int) -> Iterator[Move]:
    """Take a multiple of row k from each row below it."""
    a, n = factors.matrix, factors.n
    for i in range(k + 1, n):
        a[i, k] = m = a[i, k] / a[k, k]
        a[i, k + 1 :] -= a[k, k + 1 :] * m
        factors.operations["elimination"] += n - k - 1
        yield Move("eliminate", k, i, value=m)


def clear_column_in_bands(factors: Factors, k: int) -> Work[None]:
    """The same to the last bit, tuned for a large matrix of doubles: many rows at once."""
    a, n = factors.matrix, factors.n
    for rows in slices(k + 1, n, max(1, 60_000 // n)):
        a[rows, k] = m = a[rows, k] / a[k, k]
        a[rows, k + 1 :] -= m[:, None] * a[k, k + 1 :]
        factors.operations["elimination"] += len(m) * (n - k - 1)
        yield


def forward_substitute(factors: Factors, y: Array) -> Generator[Move, None, None]:
    """Solve Ly = Pb, given Pb in y. Each column of y is a right-hand side."""
    a, n = factors.matrix, factors.n
    for i in range(n):
        y[i + 1 :] -= a[i + 1 :, i, None] * y[i]
        factors.operations["forward_substitution"] += y[i + 1 :].size
        yield Move("forward", i, i, value=y[i, 0], unknowns=y)


def back_substitute(factors: Factors, x: Array) -> Generator[Move, None, None]:
    """Solve Ux = y, given y in x. n(n + 1)/2 operations for each right-hand side."""
    a, n = factors.matrix, factors.n
    for i in reversed(range(n)):
        x[i] = (x[i] - a[i, i + 1 : n] @ x[i + 1 :] if i < n - 1 else x[i]) / a[i, i]
        factors.operations["back_substitution"] += x[i:].size
        yield Move("back", i, i, value=x[i, 0], unknowns=x)


def factor_and_solve(problem: Problem, factors: Factors, pivoting: Pivoting) -> Moves:
    """PAQ = LU, then Ly = Pb, then UQ⁻¹x = y."""
    yield Move("start")
    ending, k = yield from eliminate(factors, pivoting)
    if ending != "done" or not problem.sides:
        return Answer(factors, ending, k)
    y = problem.given[factors.rows, problem.n :]
    yield from forward_substitute(factors, y)
    x = y.copy()
    yield from back_substitute(factors, x)
    return Answer(factors, ending, k, x[np.argsort(factors.columns)])


def solve(a: Array, b: Array) -> Work[Array | None]:
    """x with Ax = b by partial pivoting, for other methods to use; None if A is singular."""
    factors = Factors(np.column_stack([a, b]))
    ending, _ = yield from quietly(eliminate(factors, partial_pivoting))
    if ending != "done":
        return None
    x = factors.matrix[:, factors.n :].copy()
    yield from quietly(back_substitute(factors, x))
    return x.reshape(np.shape(b))


@dataclass(frozen=True)
class Method:
    title: str
    pivoting: Pivoting | None  # None where the user chooses
    safer: str | None  # the method to turn to, if this one loses digits
    careless: bool = False  # it may take a tiny pivot


METHODS = {
    "no-pivoting": Method("No pivoting", no_pivoting, "partial", careless=True),
    "partial": Method("Partial pivoting", partial_pivoting, "complete"),
    "complete": Method("Complete pivoting", complete_pivoting, None),
    "manual": Method("I click the pivots", None, "partial", careless=True),
}
