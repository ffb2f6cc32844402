"""Where a function of two variables is zero, by marching over triangles."""

from collections.abc import Callable

import numpy as np

from numexplorer.model.core.numbers import Complexes, Doubles
from numexplorer.ui.widgets.plots.canvas import Canvas, Colour

_CELL = 6  # pixels


def zero_segments(f: Callable[[Doubles, Doubles], Doubles], xs: Doubles, ys: Doubles) -> tuple[Complexes, Complexes]:
    """The two ends, as complex numbers, of a short line in each triangle that the zero contour crosses."""
    points = xs + 1j * ys[:, None]
    values = f(points.real, points.imag)
    low, high = slice(None, -1), slice(1, None)
    corners = [(low, low), (low, high), (high, high), (high, low)]
    crossed = np.ptp([(values[corner] > 0).astype(np.int8) for corner in corners], axis=0) > 0
    z, v = (
        np.hstack([[grid[corners[k]][crossed] for k in triangle] for triangle in ((0, 1, 2), (0, 2, 3))])
        for grid in (points, values)
    )
    next_z, next_v = np.roll(z, -1, axis=0), np.roll(v, -1, axis=0)
    cuts = z + v / (v - next_v) * (next_z - z)
    # A pole or a jump changes the sign too, but there f does not get small.
    there = f(cuts.real, cuts.imag)
    small = (abs(there) <= 0.3 * abs(v - next_v)) & ((there - v) * (there - next_v) <= 0)
    real = ((v > 0) != (next_v > 0)) & small
    ends = cuts.T[real.T & (real.sum(axis=0) == 2)[:, None]]
    return ends[::2], ends[1::2]


def draw_zero_contour(canvas: Canvas, f: Callable[[Doubles, Doubles], Doubles], colour: Colour) -> None:
    xs = np.linspace(*canvas.limits(0), int(canvas.width / _CELL) + 2)
    ys = np.linspace(*canvas.limits(1), int(canvas.height / _CELL) + 2)
    a, b = zero_segments(f, xs, ys)
    canvas.segments((a.real, a.imag), (b.real, b.imag), colour, 2)
