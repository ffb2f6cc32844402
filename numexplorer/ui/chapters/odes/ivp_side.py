"""The side views of an initial value problem."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QImage

from numexplorer.model.chapters.odes.adaptive import Step
from numexplorer.model.chapters.odes.ivp.exploration import Trial
from numexplorer.model.chapters.odes.ivp.stability import scaled_eigenvalues
from numexplorer.model.chapters.odes.ivp.topic import IvpRun
from numexplorer.model.chapters.odes.tableaux import Tableau
from numexplorer.model.core.numbers import Array, Doubles
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve
from numexplorer.ui.widgets.tables.matrices import Block, Mark, Place


def race_points(trials: list[Trial], by_work: bool) -> tuple[list[float], list[float]]:
    return [trial.evaluations if by_work else trial.h for trial in trials], [trial.error for trial in trials]


def sizes_of(steps: Sequence[Step]) -> tuple[Doubles, Doubles, Array]:
    """Each attempt's t, |h| and fate."""
    steps = steps[1 :: len(steps) // 3000 + 1]
    ts, hs = np.array([float(step.t) for step in steps]), np.array([abs(float(step.h)) for step in steps])
    return ts, hs, np.array([step.accepted for step in steps], bool)


def draw_sizes(canvas: Canvas, run: IvpRun, cursor: int, colour: int) -> None:
    ts, hs, accepted = sizes_of(run.steps)
    draw_error_curve(canvas, ts[accepted], hs[accepted], colour)
    canvas.dots(ts[~accepted], hs[~accepted], "bad", 3.4, hollow=True)
    canvas.dots(float(run.steps[cursor].t), abs(float(run.steps[cursor].h)), colour, 8, opacity=0.3)
    canvas.note(f"○ {run.answer.rejected:,} rejected", "bad", top=False)


def draw_stability(canvas: Canvas, run: IvpRun, cursor: int, colour: int) -> None:
    growth = run.problem.tableau.growth
    width, height = max(2, int(canvas.width)), max(2, int(canvas.height))
    z = np.linspace(*canvas.limits(0), width) + 1j * np.linspace(*canvas.limits(1), height)[::-1, None]
    pixels = np.where(abs(growth(z)) <= 1, canvas.theme.colour(colour, 0.25).rgba(), 0).astype(np.uint32)
    canvas.image(QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32), canvas.view, smooth=True)
    canvas.horizontal(0, "muted")
    canvas.vertical(0, "muted")
    for value in scaled_eigenvalues(run.problem, run.steps, min(max(cursor, 1), len(run.steps) - 1)):
        outside = abs(growth(value)) > 1 and value.real < 0
        canvas.dots(value.real, value.imag, "bad" if outside else "text", 5)
        canvas.text(value.real, value.imag, "hλ", "bad" if outside else "text", (0, -1), bold=True)
    canvas.note("shaded: stable", colour, right=False)


def tableau_block(tableau: Tableau, stage: int | None) -> Block:
    size = len(tableau.b)
    rows = [[c, *row, *[" "] * (size - len(row))] for c, row in zip(tableau.c, tableau.a, strict=True)]
    rows += [[name, *weights] for name, weights in (("b", tableau.b), ("b*", tableau.embedded)) if weights]
    marks: dict[Place, Mark] = {(size, j): "used" for j in range(size + 1)}
    marks |= {(stage, j): "changed" for j in range(stage + 1)} if stage is not None else {}
    return Block(f"Butcher tableau, of order {tableau.order}", np.array(rows, object), 7, marks, divider=1)
