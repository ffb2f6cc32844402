"""Tridiagonal systems, in time and memory of order n."""

from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.core.numbers import Array, Real
from numexplorer.model.core.work import Work


@dataclass(frozen=True)
class Tridiagonal:
    """Row i reads below[i]·x[i−1] + diagonal[i]·x[i] + above[i]·x[i+1] = right[i].

    `extra` holds the few entries, by (row, column), that an end condition puts outside the band.
    """

    below: Array
    diagonal: Array
    above: Array
    right: Array
    extra: dict[tuple[int, int], Real]

    def dense(self, rows: list[int] | None = None) -> Array:
        """The matrix, or just these rows and columns of it."""
        rows = list(range(len(self.diagonal))) if rows is None else rows
        bands = {-1: self.below, 0: self.diagonal, 1: self.above}
        entries = [[bands[j - i][i] if j - i in bands else self.extra.get((i, j), 0) for j in rows] for i in rows]
        return np.array(entries, object)


def solve_tridiagonal(below: Array, diagonal: Array, above: Array, right: Array) -> Work[Array | None]:
    """Elimination with row swaps, which fill one more diagonal. None if the matrix is singular."""
    n, dtype = len(diagonal), np.asarray(diagonal).dtype
    x = np.empty(n, dtype)
    upper = np.empty((n, 4), dtype)  # each finished row: three entries from its pivot on, and its right side
    zero, size = diagonal[0] - diagonal[0], 200 if dtype.hasobject else 500  # rows between pauses; more are slower
    p, q, r = diagonal[:1].tolist()[0], above[:1].tolist()[0], right[:1].tolist()[0]
    for rows in slices(1, n, size):
        done = []
        bands = (v[rows].tolist() for v in (below, diagonal, above, right))
        for a, b, c, d in zip(*bands, strict=True):
            if abs(a) > abs(p):
                m = p / a
                done.append((a, b, c, d))
                p, q, r = q - m * b, -m * c, r - m * d
            elif p == 0:
                return None
            else:
                m = a / p
                done.append((p, q, zero, r))
                p, q, r = b - m * q, c, d - m * r
        upper[rows.start - 1 : rows.stop - 1] = done
        yield
    if p == 0:
        return None
    x[-1] = following = r / p
    after = following - following
    for last in range(n - 1, 0, -size):
        found = []
        for a, b, c, d in reversed(upper[max(0, last - size) : last].tolist()):
            following, after = (d - b * following - c * after) / a if c else (d - b * following) / a, following
            found.append(following)
        x[last - len(found) : last] = found[::-1]
        yield
    return x
