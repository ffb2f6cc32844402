"""Solving a spline's system, which is tridiagonal but for the entries that its end condition adds."""

import numpy as np

from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal, solve_tridiagonal
from numexplorer.model.core.numbers import Array
from numexplorer.model.core.work import Work


def solve_spline(system: Tridiagonal) -> Work[Array | None]:
    if not system.extra:
        return (yield from solve_tridiagonal(system.below, system.diagonal, system.above, system.right))
    n, zero = len(system.diagonal) - 1, system.right[0] - system.right[0]
    if n < 5:
        return (yield from solve(system.dense() + zero, system.right))
    below, diagonal, above, right = (v[1:n].copy() for v in (system.below, system.diagonal, system.above, system.right))
    if (n, 0) in system.extra:
        # The inner b are u + b₀v. Then the first row gives b₀.
        pull = np.full(n - 1, zero, right.dtype)
        pull[0], pull[-1] = -below[0], -above[-1]
        u = yield from solve_tridiagonal(below, diagonal, above, right)
        v = yield from solve_tridiagonal(below, diagonal, above, pull)
        if u is None or v is None:
            return None
        near, far = system.above[0], system.extra[0, n - 1]
        first = (system.right[0] - near * u[0] - far * u[-1]) / (system.diagonal[0] + near * v[0] + far * v[-1])
        return np.concatenate([[first], u + v * first, [first]])
    # The end rows give b₀ and bₙ from their two neighbours, which takes them out of the system.
    first = -np.array([system.above[0], system.extra[0, 2]]) / system.diagonal[0]
    last = -np.array([system.below[n], system.extra[n, n - 2]]) / system.diagonal[n]
    diagonal[0], above[0] = diagonal[0] + below[0] * first[0], above[0] + below[0] * first[1]
    diagonal[-1], below[-1] = diagonal[-1] + above[-1] * last[0], below[-1] + above[-1] * last[1]
    b = yield from solve_tridiagonal(below, diagonal, above, right)
    return None if b is None else np.concatenate([[first @ b[:2]], b, [last @ b[:-3:-1]]])
