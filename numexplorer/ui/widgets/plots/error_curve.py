"""Errors on a logarithmic axis, where an exact zero is marked and not dropped."""

import numpy as np
from numpy.typing import ArrayLike

from numexplorer.ui.widgets.plots.canvas import Canvas, Colour
from numexplorer.ui.widgets.plots.plot import Plot


def frame_errors(plot: Plot, xs: ArrayLike, errors: ArrayLike) -> None:
    """Leave room at the bottom for the zeros."""
    errors = np.asarray(errors, float)
    room = [errors[errors > 0].min(initial=1) / 30] if (errors == 0).any() else []
    plot.frame(xs, [*errors, *room])


def draw_error_curve(
    canvas: Canvas,
    xs: ArrayLike,
    errors: ArrayLike,
    colour: Colour,
    joined: bool = True,
    dashed: bool = False,
    current: int | None = None,
) -> None:
    xs, errors = np.asarray(xs, float), np.asarray(errors, float)
    zero = errors == 0
    heights = np.where(zero, 10 ** (canvas.view.bottom + 0.03 * canvas.view.height), errors)
    if joined:
        canvas.line(xs, heights, colour, 1.8, dashed=dashed)
    if len(xs) < 100 or not joined:
        canvas.dots(xs[~zero], heights[~zero], colour, 3.6 if len(xs) < 25 else 2.4, shaped=True)
    canvas.dots(xs[zero], heights[zero], colour, 4 if len(xs) < 25 else 2.4, hollow=True, shaped=True)
    if zero.any():
        canvas.text(xs[zero][0], heights[zero][0], "exactly 0", colour, (0, -0.7))
    if current is not None and 0 <= current < len(xs):
        canvas.dots(xs[current], heights[current], colour, 8, opacity=0.3)


def draw_slope(canvas: Canvas, x: float, y: float, slope: float, colour: Colour = "muted") -> None:
    """The line of this slope through a point, on log-log axes."""
    ends = np.array(canvas.view[:2])
    heights = np.clip(np.log10(y) + slope * (ends - np.log10(x)), -300, 300)
    canvas.line(10**ends, 10**heights, colour, 1.1, 0.8, dashed=True)


def observed_slope(xs: ArrayLike, errors: ArrayLike, floor: float) -> float | None:
    """On log-log axes, through the last three errors that stand clear of round-off. xs run towards the limit."""
    xs, errors = np.asarray(xs, float), np.asarray(errors, float)
    lowest = int(np.argmin(np.where(np.isfinite(errors), errors, np.inf))) if len(errors) else 0
    clear = np.flatnonzero((errors > floor) & np.isfinite(errors) & (np.arange(len(errors)) <= lowest))[-3:]
    return float(np.polyfit(np.log(xs[clear]), np.log(errors[clear]), 1)[0]) if len(set(xs[clear])) > 1 else None
