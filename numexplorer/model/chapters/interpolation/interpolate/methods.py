"""A low-degree polynomial between each two nodes. hᵢ is a piece's width and fᵢ its rise."""

from typing import Any

import numpy as np

from numexplorer.model.arithmetic import sign
from numexplorer.model.chapters.interpolation.pieces import Pieces
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal, solve_tridiagonal
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread

ENDS = {"not-a-knot": "Not-a-knot", "clamped": "Clamped", "natural": "Natural", "periodic": "Periodic"}


def linear(x: Any, y: Any) -> Work[Pieces]:
    yield
    return Pieces(x, np.column_stack([np.diff(y) / np.diff(x), y[:-1]]))


def spline_system(h: Any, chords: Any, ends: str, slopes: Any) -> Tridiagonal:
    """The equations for b₀ … bₙ. `chords` are the fᵢ/hᵢ. The end condition supplies the first and last rows."""
    n, zero = len(h), h[0] - h[0]
    below, diagonal, above, right = (np.full(n + 1, zero, h.dtype) for _ in range(4))
    below[1:n], diagonal[1:n], above[1:n] = h[:-1] / 3, 2 * (h[:-1] + h[1:]) / 3, h[1:] / 3
    right[1:n] = np.diff(chords)
    extra = {}
    if ends == "clamped":
        diagonal[0], above[0], right[0] = 2 * h[0] / 3, h[0] / 3, chords[0] - slopes[0]
        below[n], diagonal[n], right[n] = h[-1] / 3, 2 * h[-1] / 3, slopes[1] - chords[-1]
    elif ends == "natural" or n == 1:
        diagonal[0] = diagonal[n] = zero + 1
    elif ends == "periodic":  # the row of an inner node, wrapped round; and bₙ = b₀
        diagonal[0], above[0], right[0] = 2 * (h[-1] + h[0]) / 3, h[0] / 3, chords[0] - chords[-1]
        diagonal[n], extra[n, 0] = zero + 1, zero - 1
        if n == 2:
            above[0] += h[-1] / 3
        else:
            extra[0, n - 1] = h[-1] / 3
    elif n == 2:  # one parabola
        diagonal[0], above[0], below[n], diagonal[n] = zero + 1, zero - 1, zero - 1, zero + 1
    else:
        diagonal[0], above[0], extra[0, 2] = h[1], -(h[0] + h[1]), h[0]
        extra[n, n - 2], below[n], diagonal[n] = h[-1], -(h[-2] + h[-1]), h[-2]
    return Tridiagonal(below, diagonal, above, right, extra)


def _solve_spline(system: Tridiagonal) -> Work[Any | None]:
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


def spline(x: Any, y: Any, ends: str = "not-a-knot", slopes: Any = None) -> Work[Pieces | None]:
    """Cubics with continuous g′ and g″. The error falls as h⁴."""
    h = np.diff(x)
    chords = np.diff(y) / h
    yield
    system = yield from in_thread(lambda _: spline_system(h, chords, ends, slopes), x)
    b = yield from _solve_spline(system)
    if b is None:
        return None
    b = b.astype(x.dtype)
    yield
    a, c = np.diff(b) / (3 * h), chords - h * (b[1:] + 2 * b[:-1]) / 3
    table = yield from in_thread(lambda *columns: np.column_stack(columns), a, b[:-1], c, y[:-1])
    return Pieces(x, table, system, ends == "periodic")


def pchip(x: Any, y: Any) -> Work[Pieces]:
    """Cubics with slopes chosen never to overshoot the data. Only g′ is continuous."""
    h = np.diff(x)
    chords = np.diff(y) / h
    slopes = np.full(len(x), chords[0], x.dtype)
    if len(x) > 2:
        before, after = chords[:-1], chords[1:]
        steady = ((before > 0) & (after > 0)) | ((before < 0) & (after < 0))
        w1, w2 = (2 * h[1:] + h[:-1])[steady], (h[1:] + 2 * h[:-1])[steady]
        slopes[1:-1] = h[0] - h[0]  # flat at a peak or a trough
        slopes[1:-1][steady] = (w1 + w2) / (w1 / before[steady] + w2 / after[steady])  # a harmonic mean
        slopes[0], slopes[-1] = _end_slope(h[:2], chords[:2]), _end_slope(h[:-3:-1], chords[:-3:-1])
    yield
    a = (slopes[:-1] + slopes[1:] - 2 * chords) / h
    return Pieces(x, np.column_stack([a / h, (chords - slopes[:-1]) / h - a, slopes[:-1], y[:-1]]))


def _end_slope(h: Any, chords: Any) -> Any:
    """That of the parabola through three points, held back where it would overshoot."""
    slope = ((2 * h[0] + h[1]) * chords[0] - h[0] * chords[1]) / (h[0] + h[1])
    if sign(slope) != sign(chords[0]):
        return h[0] - h[0]
    return 3 * chords[0] if sign(chords[0]) != sign(chords[1]) and abs(slope) > 3 * abs(chords[0]) else slope
