"""The same iteration as newton.iterate for a polynomial, compiled by numba where that is installed."""

import threading
from collections.abc import Callable
from typing import Any

import numpy as np

from numexplorer.model.basins.newton import Complexes, Quotient

SIDE = 8  # neighbours finish together, so a square block wastes few steps
BLOCK = SIDE * SIDE

_SIGNATURE = "void(f8[::1], f8[::1], c16[::1], c16[::1], c16[::1], i8, f8, i4[:, ::1], i4[:, ::1], i8[::1], u1[::1])"
_compiled: Callable[..., None] | None = None
_compiling: threading.Thread | None = None


def _blocks(
    xs: Any, ys: Any, top: Any, bottom: Any, roots: Any, max_steps: int, tol: float, labels: Any, counts: Any, tally: Any, stop: Any
) -> None:
    # Real and imaginary parts apart, and no branches in the inner loops, so that they vectorise.
    x, y, count, live = np.empty(BLOCK), np.empty(BLOCK), np.empty(BLOCK), np.empty(BLOCK)
    pr, pi, qr, qi = np.empty(BLOCK), np.empty(BLOCK), np.empty(BLOCK), np.empty(BLOCK)
    least, label = np.empty(BLOCK), np.empty(BLOCK)
    last = top[-1]
    for row in range(0, len(ys), SIDE):
        for column in range(0, len(xs), SIDE):
            for k in range(BLOCK):
                x[k] = xs[min(column + k % SIDE, len(xs) - 1)]
                y[k] = ys[min(row + k // SIDE, len(ys) - 1)]
            for k in range(BLOCK):
                count[k], live[k], least[k], label[k] = 0.0, 1.0, np.inf, -1.0
            for _ in range(max_steps):
                a, b = top[0], bottom[0]
                for k in range(BLOCK):
                    pr[k], pi[k], qr[k], qi[k] = a.real, a.imag, b.real, b.imag
                for power in range(1, len(bottom)):
                    a, b = top[power], bottom[power]
                    for k in range(BLOCK):
                        u, v = x[k], y[k]
                        pr[k], pi[k] = pr[k] * u - pi[k] * v + a.real, pr[k] * v + pi[k] * u + a.imag
                        qr[k], qi[k] = qr[k] * u - qi[k] * v + b.real, qr[k] * v + qi[k] * u + b.imag
                remaining = 0
                for k in range(BLOCK):
                    u, v = x[k], y[k]
                    fr, fi = pr[k] * u - pi[k] * v + last.real, pr[k] * v + pi[k] * u + last.imag
                    # Scaled, because |q|² overflows long before q does.
                    scale = 1e-150 if abs(qr[k]) + abs(qi[k]) > 1e100 else 1.0
                    sr, si = qr[k] * scale, qi[k] * scale
                    factor = scale / (sr * sr + si * si)
                    sr, si = sr * factor, si * factor
                    du, dv = fr * sr + fi * si, fi * sr - fr * si
                    u, v = u - du, v - dv
                    was_live = live[k] > 0
                    going = du * du + dv * dv > tol * tol * max(1.0, u * u + v * v)
                    x[k], y[k] = (u if was_live else x[k]), (v if was_live else y[k])
                    count[k] += live[k]
                    live[k] = 1.0 if was_live & going else 0.0
                    remaining += was_live & going
                if remaining == 0 or stop[0]:
                    break
            for index in range(len(roots)):
                root = roots[index]
                for k in range(BLOCK):
                    distance = (x[k] - root.real) ** 2 + (y[k] - root.imag) ** 2
                    nearer = (distance < least[k]) & (live[k] == 0)
                    label[k] = index if nearer else label[k]
                    least[k] = distance if nearer else least[k]
            for i in range(min(SIDE, len(ys) - row)):
                for j in range(min(SIDE, len(xs) - column)):
                    k = i * SIDE + j
                    labels[row + i, column + j] = label[k]
                    counts[row + i, column + j] = count[k] if label[k] >= 0 else max_steps
                    tally[int(label[k]) + 1] += 1


def _compile() -> None:
    global _compiled
    try:
        import numba
    except ImportError:
        return  # NumPy draws the same picture, more slowly
    # Not parallel=True, which aborts when two threads call it; our own pool runs it.
    _compiled = numba.njit(_SIGNATURE, nogil=True, error_model="numpy", fastmath={"contract"})(_blocks)


def warm_up(wait: bool = False) -> None:
    """Start compiling in the background, once."""
    global _compiling
    if _compiling is None:
        _compiling = threading.Thread(target=_compile, name="basin-kernel")
        _compiling.start()
    if wait:
        _compiling.join()


def is_ready() -> bool:
    return _compiled is not None


def fill(
    xs: Any, ys: Any, quotient: Quotient, roots: Complexes, max_steps: int, tol: float, labels: Any, counts: Any, tally: Any, stop: Any
) -> None:
    assert _compiled is not None
    _compiled(xs, ys, quotient.top, quotient.bottom, roots, max_steps, tol, labels, counts, tally, stop)
