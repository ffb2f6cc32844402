"""The size of the problem, which the default tolerance and the merging of roots follow."""

import numpy as np

from numexplorer.model.chapters.roots.basins.corrections import Correction
from numexplorer.model.chapters.roots.basins.polynomial import Root
from numexplorer.model.chapters.roots.basins.problem import Window
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work

_SPREAD = (np.arange(5) + 0.37) / 5  # off the lines of symmetry
_RUNGS = 10.0 ** np.arange(-100, 101)


def size_of_roots(roots: list[Root], window: Window) -> float:
    """The second smallest, since one root near 0 needs no finer tolerance to be told from the others."""
    return max(sorted(abs(root.z) for root in roots)[:2]) or max(map(abs, window))


def length_near_roots(correction: Correction, window: Window) -> Work[float | None]:
    """To a power of ten, how far from its roots f stops looking like a power of z − r. None if no root turns up.

    The window cannot say: sin z has the same roots however far one zooms in or out.
    """
    left, right, bottom, top = window
    z = (left + (right - left) * _SPREAD + 1j * (bottom + (top - bottom) * _SPREAD[:, None])).ravel()
    for _ in range(60):
        step = correction(z)
        z = np.where(np.isfinite(step), z - step, z)
        yield
    away = _RUNGS * np.exp(1j)
    powers = away / correction(z[:, None] + away)  # near an m-fold root, f/f′ is (z − r)/m
    whole = powers.real.round()
    lengths = sorted(filter(None, map(_end_of_plateau, np.where((abs(powers - whole) < 0.1) & (whole > 0), whole, 0))))
    return lengths[len(lengths) // 2] if lengths else None


def _end_of_plateau(powers: Doubles) -> float | None:
    """The first rung after three or more with the same power. Below them lies round-off."""
    level = np.flatnonzero((powers[:-2] > 0) & (powers[:-2] == powers[1:-1]) & (powers[:-2] == powers[2:]))
    beyond = np.flatnonzero(powers[level[0] :] != powers[level[0]]) if level.size else level
    return float(_RUNGS[level[0] + beyond[0]]) if beyond.size else None
