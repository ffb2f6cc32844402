"""Gaussian elimination and substitution, on arrays of any arithmetic."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from numexplorer.model.core.numbers import Real
from numexplorer.model.core.work import Work, quietly

SHOWN_WHOLE = 12  # up to this n, each row operation is a step of its own

# Given the block still to be eliminated and k: the pivot's place in that block, or None to wait.
Pivoting = Callable[[Any, int], tuple[int, int] | None]


def no_pivoting(block: Any, k: int) -> tuple[int, int]:
    return 0, 0


def partial_pivoting(block: Any, k: int) -> tuple[int, int]:
    return int(np.argmax(abs(block[:, 0]))), 0


def complete_pivoting(block: Any, k: int) -> tuple[int, int]:
    return divmod(int(np.argmax(abs(block))), len(block))


@dataclass(frozen=True)
class Move:
    """One thing done. `k` is the pivot's place, and `row` the row swapped with it, changed or solved."""

    kind: Literal["start", "swap", "eliminate", "column", "forward", "back"]
    k: int = 0
    row: int = 0
    column: int = 0  # swapped with column k
    value: Real | None = None  # the multiplier, the pivot, or the unknown found


class Factors:
    """[A | b], overwritten as it goes: U on and above the diagonal, the multipliers of L below."""

    def __init__(self, augmented: Any) -> None:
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


def eliminate(factors: Factors, pivoting: Pivoting) -> Generator[Move | None, None, tuple[str, int]]:
    """Reduce to upper triangular form. Return why it ended, and at which pivot. About n³/3 operations."""
    a, n = factors.matrix, factors.n
    # Large matrices of doubles do many rows at once. The arithmetic is the same.
    together = 1 if n <= SHOWN_WHOLE or a.dtype == object else max(1, 60_000 // n)
    for k in range(n):
        place = pivoting(a[k:, k:n], k) if k < n - 1 else (0, 0)
        if place is None:
            return "needs-pivot", k
        if any(place):
            factors.swap(k, k + place[0], k + place[1])
            if n <= SHOWN_WHOLE:
                yield Move("swap", k, k + place[0], k + place[1], a[k, k])
        if a[k, k] == 0:
            return "zero-pivot", k
        for i in range(k + 1, n, together):
            rows = slice(i, i + together)
            a[rows, k] = multipliers = a[rows, k] / a[k, k]
            a[rows, k + 1 :] -= multipliers[:, None] * a[k, k + 1 :]
            factors.operations["elimination"] += len(multipliers) * (n - k - 1)
            yield Move("eliminate", k, i, value=multipliers[0]) if n <= SHOWN_WHOLE else None
        if n > SHOWN_WHOLE:
            yield Move("column", k, k + place[0], k + place[1], a[k, k])
    return "done", n


def forward_substitute(factors: Factors, y: Any) -> Generator[Move, None, None]:
    """Solve Ly = Pb, given Pb in y. Each column of y is a right-hand side."""
    a, n = factors.matrix, factors.n
    for i in range(n):
        y[i + 1 :] -= a[i + 1 :, i, None] * y[i]
        factors.operations["forward_substitution"] += y[i + 1 :].size
        yield Move("forward", i, i, value=y[i, 0])


def back_substitute(factors: Factors, x: Any) -> Generator[Move, None, None]:
    """Solve Ux = y, given y in x. n(n + 1)/2 operations for each right-hand side."""
    a, n = factors.matrix, factors.n
    for i in reversed(range(n)):
        x[i] = (x[i] - a[i, i + 1 : n] @ x[i + 1 :] if i < n - 1 else x[i]) / a[i, i]
        factors.operations["back_substitution"] += x[i:].size
        yield Move("back", i, i, value=x[i, 0])


def solve(a: Any, b: Any) -> Work[Any | None]:
    """x with Ax = b by partial pivoting, for other methods to use; None if A is singular."""
    factors = Factors(np.column_stack([a, b]))
    ending, _ = yield from quietly(eliminate(factors, partial_pivoting))
    if ending != "done":
        return None
    x = factors.matrix[:, factors.n :].copy()
    yield from quietly(back_substitute(factors, x))
    return x.reshape(np.shape(b))
