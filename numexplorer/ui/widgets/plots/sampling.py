"""Turning a function into a polyline that is honest at poles, jumps and the ends of its domain."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from numexplorer.model.core.numbers import Doubles


def sample(function: Callable[[Doubles], ArrayLike], xs: Doubles, height: float) -> tuple[Doubles, Doubles]:
    """The graph over xs, with NaN at each break. `height` is that of the view."""

    def f(points: Doubles) -> Doubles:
        values = np.broadcast_to(np.asarray(function(points), float), points.shape)
        return np.where(np.isfinite(values), values, np.nan)

    ys = f(xs)
    rise = np.abs(np.diff(ys))
    around = np.pad(rise, 1, mode="edge")
    sudden = (rise > height / 100) & (rise > 1.5 * np.fmin(around[:-2], around[2:]))
    suspects = np.flatnonzero(sudden | (np.isnan(ys[:-1]) != np.isnan(ys[1:])))[:200]
    if not len(suspects):
        return xs, ys
    # Halve towards the trouble. A steep curve's rise dies away; a break's does not.
    a, b, fa, fb = xs[suspects], xs[suspects + 1], ys[suspects], ys[suspects + 1]
    for _ in range(14):
        middle = (a + b) / 2
        fm = f(middle)
        at_edge = np.isnan(fa) | np.isnan(fb)
        left = np.where(at_edge, np.isnan(fm) != np.isnan(fa), ~(np.abs(fm - fa) < np.abs(fb - fm)))
        a, fa = np.where(left, a, middle), np.where(left, fa, fm)
        b, fb = np.where(left, middle, b), np.where(left, fm, fb)
    between = np.where(np.abs(fb - fa) < rise[suspects] / 4, fa, np.nan)
    at = np.repeat(suspects + 1, 3)
    new_xs, new_ys = np.column_stack([a, a, b]).ravel(), np.column_stack([fa, between, fb]).ravel()
    return np.insert(xs, at, new_xs), np.insert(ys, at, new_ys)


def thin(points: Doubles) -> Doubles:
    """Drop the points of a polyline, in pixels, that no one could miss."""
    if len(points) < 50:
        return points
    along = np.diff(points, axis=0)
    lengths = np.hypot(*along.T)
    turns = np.abs(np.diff(np.arctan2(along[:, 1], along[:, 0])))
    # An arc strays from its chord by its length times its turn, over 8: here about a tenth of a pixel.
    stray = np.sqrt(turns * np.maximum(lengths[:-1], lengths[1:]))
    notch = np.floor(np.cumsum(np.fmin(stray, 2)) / 0.9)
    return points[np.concatenate([[True, True], notch[1:] != notch[:-1], [True]])]


def subdivided(points: Doubles) -> Doubles:
    """Ten points along each piece of a polyline, in no order."""
    return (points[:-1] + np.linspace(0, 1, 10)[:, None, None] * np.diff(points, axis=0)).reshape(-1, 2)


def clip_segments(start: Doubles, end: Doubles, width: float, height: float) -> Doubles:
    """The pieces (x₁, y₁, x₂, y₂) of these lines that lie in a rectangle. Qt draws far points wrongly."""
    whole = np.hstack([start, end])
    if not len(whole) or (whole.min() > -200 and whole.max() < max(width, height) + 200):
        return whole
    size = np.array([width, height])
    # Measured from the nearer end, so that a very far one costs no digits.
    swap = (np.abs(start).sum(axis=1) > np.abs(end).sum(axis=1))[:, None]
    start, end = np.where(swap, end, start), np.where(swap, start, end)
    along = end - start
    along = np.where(along == 0, 1e-30, along)
    low, high = (-20 - start) / along, (size + 20 - start) / along
    enter = np.maximum(0, np.minimum(low, high).max(axis=1))[:, None]
    leave = np.minimum(1, np.maximum(low, high).min(axis=1))[:, None]
    first, last = start + enter * along, start + leave * along
    return np.where(swap, np.hstack([last, first]), np.hstack([first, last]))[(enter <= leave)[:, 0]]
