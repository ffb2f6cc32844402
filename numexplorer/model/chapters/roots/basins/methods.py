"""Newton's method on arrays of complex starting points, and on one."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from numexplorer.model.chapters.roots.basins.corrections import Correction
from numexplorer.model.core.numbers import Complexes
from numexplorer.model.core.workers import give_way

MOST_SHADES = 255  # a picture keeps step counts up to this
_ROUND_OFF = 1e-15


@dataclass(frozen=True)
class Answer:
    """How the orbit of z₀ ended."""

    converged: bool = False
    reaches: int | None = None  # the index of a root


def iterate(
    correction: Correction, starts: Complexes, max_steps: int, tol: float, stop: NDArray[np.uint8]
) -> tuple[Complexes, NDArray[np.int32]]:
    """Where each start ends (NaN if nowhere) and after how many steps. `stop[0]` cancels.

    A start has converged when |step| ≤ tol, or the step is round-off beside |z|.
    """
    ends = np.full(starts.size, np.nan, complex)
    counts = np.full(starts.size, max_steps, np.int32)
    z, live = starts.ravel(), np.arange(starts.size)
    with np.errstate(all="ignore"):
        for n in range(1, max_steps + 1):
            give_way()
            step = correction(z)
            z = z - step
            size, limit = abs(step), np.maximum(tol, _ROUND_OFF * abs(z))
            going = size > limit  # False for NaN and infinity too
            if not going.all():
                done = np.flatnonzero((size <= limit) & (limit < np.inf))
                ends[live[done]], counts[live[done]] = z[done], n
                z, live = z[going], live[going]
            if not z.size or stop[0]:
                break
    return ends.reshape(starts.shape), counts.reshape(starts.shape)


def nearest(ends: Complexes, roots: Complexes) -> NDArray[np.int32]:
    """The index of the root nearest to each end, or −1 for NaN."""
    labels = np.full(ends.shape, -1, np.int32)
    least = np.full(ends.shape, np.inf)
    for k, root in enumerate(roots):
        distance = abs(ends - root)
        labels[distance < least] = k
        least = np.fmin(least, distance)
    return labels


def orbit(correction: Correction, start: complex, max_steps: int, tol: float) -> Generator[complex, None, bool]:
    """Yield z₀, z₁, … and return whether they converged."""
    z = np.complex128(start)
    yield start
    for _ in range(max_steps):
        step = correction(z)
        z = z - step
        if not np.isfinite(z):
            break
        yield complex(z)
        if abs(step) <= max(tol, _ROUND_OFF * abs(z)):
            return True
    return False
