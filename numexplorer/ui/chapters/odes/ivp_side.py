"""The side views of an initial value problem."""

from typing import Any

import numpy as np
from PySide6.QtGui import QImage

from numexplorer.model.chapters.odes.ivp.topic import IvpRun
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve
from numexplorer.ui.widgets.tables.matrices import Block, Mark, Place


def race_points(run: IvpRun, by_work: bool) -> tuple[list[float], list[float]]:
    return [trial.evaluations if by_work else trial.h for trial in run.trials], [trial.error for trial in run.trials]


def sizes_of(run: IvpRun) -> tuple[Any, Any, Any]:
    """Each attempt's t, |h| and fate."""
    steps = run.steps[1 :: len(run.steps) // 3000 + 1]
    return (
        np.array([float(s.t) for s in steps]),
        np.array([abs(float(s.h)) for s in steps]),
        np.array([s.accepted for s in steps], bool),
    )


def draw_sizes(canvas: Canvas, run: IvpRun, cursor: int, colour: int) -> None:
    ts, hs, accepted = sizes_of(run)
    draw_error_curve(canvas, ts[accepted], hs[accepted], colour)
    canvas.dots(ts[~accepted], hs[~accepted], "bad", 3.4, hollow=True)
    canvas.dots(float(run.steps[cursor].t), abs(float(run.steps[cursor].h)), colour, 8, opacity=0.3)
    canvas.note(f"○ {run.rejected:,} rejected", "bad", top=False)


def draw_stability(canvas: Canvas, run: IvpRun, cursor: int, colour: int) -> None:
    width, height = max(2, int(canvas.width)), max(2, int(canvas.height))
    z = np.linspace(*canvas.limits(0), width) + 1j * np.linspace(*canvas.limits(1), height)[::-1, None]
    pixels = np.where(abs(run.tableau.growth(z)) <= 1, canvas.theme.colour(colour, 0.25).rgba(), 0).astype(np.uint32)
    canvas.image(QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32), canvas.view, smooth=True)
    canvas.horizontal(0, "muted")
    canvas.vertical(0, "muted")
    for value in run.scaled_eigenvalues(min(max(cursor, 1), len(run.steps) - 1)):
        outside = abs(run.tableau.growth(value)) > 1 and value.real < 0
        canvas.dots(value.real, value.imag, "bad" if outside else "text", 5)
        canvas.text(value.real, value.imag, "hλ", "bad" if outside else "text", (0, -1), bold=True)
    canvas.note("shaded: stable", colour, right=False)


def tableau_block(run: IvpRun, stage: int | None) -> Block:
    tableau, size = run.tableau, len(run.tableau.b)
    rows = [[c, *row, *[" "] * (size - len(row))] for c, row in zip(tableau.c, tableau.a, strict=True)]
    rows += [[name, *weights] for name, weights in (("b", tableau.b), ("b*", tableau.embedded)) if weights]
    marks: dict[Place, Mark] = {(size, j): "used" for j in range(size + 1)}
    marks |= {(stage, j): "changed" for j in range(stage + 1)} if stage is not None else {}
    return Block(f"Butcher tableau, of order {tableau.order}", np.array(rows, object), 7, marks, divider=1)
