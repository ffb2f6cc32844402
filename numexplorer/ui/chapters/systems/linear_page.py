"""The Elimination page."""

import math
from typing import Any

import numpy as np
from PySide6.QtWidgets import QLineEdit, QWidget

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.chapters.systems.linear.methods import SHOWN_WHOLE
from numexplorer.model.chapters.systems.linear.topic import LinearRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import plain, pretty
from numexplorer.model.tables.matrix import matrix_text
from numexplorer.ui.chapters.systems.stages import Stage
from numexplorer.ui.page.page import Page
from numexplorer.ui.widgets.basics import Choice, card, configure, label, row, split
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.tables.facts import Facts
from numexplorer.ui.widgets.tables.matrices import Matrices

_BOTH_FIT = 5  # up to this n, the factors are shown beside the work
_SHARED_VIEWS = {"m": "Mₖ and its inverse", "packed": "L and U in place", "permuted": "The permuted L"}
_SMALL_VIEWS = {"lu": "PA = LU", **_SHARED_VIEWS}
_LARGE_VIEWS = {"work": "The work", "L": "L", "U": "U", "P": "P", **_SHARED_VIEWS}


class LinearPage(Page[LinearRun]):
    topic_name = "linear"

    def build(self) -> QWidget:
        self.work = self.add_figure(Matrices("The matrix being eliminated", largest=2.6))
        self.work.clicked.connect(self._choose_pivot)
        self.work.double_clicked.connect(self._open_entry)
        self.factors = self.add_figure(Matrices("The factors", largest=1.9))
        self.view = Choice("Factors to show", _SMALL_VIEWS)
        self.view.setMinimumContentsLength(14)
        self.view.chosen.connect(lambda view: self.set_view("factors", view))
        self.hint = label(style="muted", wrap=True)
        self.entry = configure(QLineEdit(self.work), accessibleName="Entry", visible=False)
        self.entry.editingFinished.connect(self._close_entry)
        self._editing = (0, 0, 0)  # A or b, row, column
        self.lines = self.add_plot("The two equations as lines", self._draw_lines, "x₁", "x₂")
        self.lines.dragged.connect(self._drag_solution)
        self.setFocusProxy(self.playback.slider)
        self.facts = Facts("Accuracy")
        self._lines_card = card(self.lines)
        picture = card(row((self.hint, 1), self.view), (self.work, 5), (self.factors, 4), self.formula)
        return split(
            (picture, 69), (split((self._lines_card, 54), (card(self.facts, (self.table, 1)), 46), vertical=True), 31)
        )

    def scene_changed(self, before: Scene | None) -> None:
        self.lines.held &= not self.changed(before, "A", "b")

    def run_changed(self, run: LinearRun) -> None:
        self.view.set_options(_SMALL_VIEWS if run.n <= _BOTH_FIT else _LARGE_VIEWS)
        self.view.setCurrentIndex(max(0, self.view.findData(str(self.scene.view.get("factors")))))
        self.view.setVisible(run.n <= SHOWN_WHOLE)
        self.factors.setVisible(run.n <= _BOTH_FIT)
        manual = run.scene.method == "manual"
        self.hint.setText(
            "The sizes of the entries: dark is small, yellow is large"
            if run.n > SHOWN_WHOLE
            else "Click an entry to make it the pivot"
            if manual
            else "Double-click an entry to change it"
        )
        measures = run.measures() | {"condition": run.truth.condition if run.truth else math.nan}
        names = {
            "residual": "Residual, relative to b",
            "error": "True error, relative",
            "condition": "Condition number",
            "growth": "Growth of the entries",
        }
        self.facts.show_rows(
            [],
            [
                (None, [name, "–" if math.isnan(measures[key]) else pretty(measures[key], 3)])
                for key, name in names.items()
            ],
        )
        is_plane = run.n == 2 and run.given.shape[1] > 2
        self._lines_card.setVisible(is_plane)
        if is_plane:
            points = np.array([(0, 0), *self._solutions(run)], float)
            reach = max(1.0, abs(points[np.isfinite(points)]).max()) * 0.6
            self.lines.frame_around(points, reach)

    def step_changed(self, run: LinearRun) -> None:
        if not run.steps:
            return
        stage, view = Stage(run, self.step), self.view.currentData()
        if _BOTH_FIT < run.n <= SHOWN_WHOLE and view != "work":
            self.work.show_parts(*stage.factors(view))
        else:
            self.work.show_parts(*stage.working(self._next_pivot(run)))
        self.factors.show_parts(*(stage.factors(view) if run.n <= _BOTH_FIT else ()))
        self.formula.set_latex(stage.latex())

    def _next_pivot(self, run: LinearRun) -> int | None:
        """Which pivot a click would choose, if the cursor stands between two columns."""
        move = run.steps[self.step].move
        k = 0 if move.kind == "start" else move.k + 1 if move.kind == "eliminate" and move.row == run.n - 1 else None
        k = (
            run.stuck_at
            if run.ending == "zero-pivot" and self.step == len(run.steps) - 1 and move.kind != "swap"
            else k
        )
        return k if run.scene.method == "manual" and k is not None and k < run.n - 1 else None

    def _choose_pivot(self, i: int, j: int) -> None:
        run = self.run
        if run and (k := self._next_pivot(run)) is not None and k <= i and k <= j < run.n:
            places = [*run.chosen[:k], (i + 1, j + 1 if j != k else None)]
            self.playback.go_to(self.playback.last)
            self.edit({"pivots": "; ".join(f"{row},{column}" if column else str(row) for row, column in places)})

    def _typed_rows(self, run: LinearRun, which: int) -> list[list[str]]:
        assert run.typed is not None
        numbers = run.typed[which]
        rows, columns = numbers.doubles.shape
        return [[numbers.text_at((i, j)) for j in range(columns)] for i in range(rows)]

    def _open_entry(self, i: int, j: int) -> None:
        if not self.run or self.run.scene.method == "manual" or self.view.currentData() in ("L", "U", "P"):
            return
        self.playback.go_to(0)
        self.work.repaint()
        box = next((box for box, _, place in self.work.boxes if place == (i, j)), None)
        if box is not None and self.work.parts[0].title.startswith("A"):  # type: ignore[union-attr]
            which, j = (0, j) if j < self.run.n else (1, j - self.run.n)
            self._editing = which, i, j
            self.entry.setText(self._typed_rows(self.run, which)[i][j])
            self.entry.setGeometry(box.adjusted(-14, 0, 14, 0).toRect())
            self.entry.show()
            self.entry.selectAll()
            self.entry.setFocus()

    def _close_entry(self) -> None:
        if self.run and self.entry.isVisible():
            self.entry.hide()
            which, i, j = self._editing
            rows = self._typed_rows(self.run, which)
            if (text := self.entry.text().strip().replace(",", ".") or "0") != rows[i][j]:
                rows[i][j] = text
                self.edit({"Ab"[which]: matrix_text(rows)})

    def _solutions(self, run: LinearRun) -> list[tuple[float, float]]:
        found = [run.truth.x if run.truth else None, run.x]
        return [(math.nan, math.nan) if x is None else tuple(DOUBLE.array(x[:, 0])) for x in found]

    def _drag_solution(self, _: str, x: float, y: float) -> None:
        if self.run and self.run.typed:
            point = [float(self.lines.typed(x)), float(self.lines.typed(y, axis=1))]
            rows = self._typed_rows(self.run, 1)
            for cells, value in zip(rows, self.run.typed[0].doubles @ point, strict=True):
                cells[0] = plain(value, 12)
            self.drag({"b": matrix_text(rows)})

    def _draw_lines(self, canvas: Canvas, run: LinearRun) -> None:
        if run.n != 2 or run.given.shape[1] < 3 or not run.steps:
            return
        stage = Stage(run, self.step)
        now = doubles(stage.reduced())[:, [*np.argsort(stage.step.columns), 2]]
        for k, equation in enumerate(doubles(run.given)[:, :3]):
            _draw_equation(canvas, equation, 2 * k, dashed=False)
        if stage.cleared.any():
            _draw_equation(canvas, now[1], 3, dashed=True)
        true, computed = self._solutions(run)
        canvas.handle("solution", *true, "text")
        if run.relative_error > 1e-3:
            canvas.dots(*computed, "bad", 5)
            canvas.text(*computed, "computed", "bad")
            canvas.text(*true, "true")
        canvas.legend(
            [("equation 1", 0), ("equation 2", 2), *[("new row 2", 3)] * int(stage.cleared.any())], right=False
        )


def _draw_equation(canvas: Canvas, equation: Any, colour: int, dashed: bool) -> None:
    a, b, c = equation
    xs, ys = np.array(canvas.limits(0)), np.array(canvas.limits(1))
    if abs(b) * canvas.view.height >= abs(a) * canvas.view.width:
        canvas.line(xs, (c - a * xs) / b, colour, 2.2, dashed=dashed)
    else:
        canvas.line((c - b * ys) / a, ys, colour, 2.2, dashed=dashed)


PAGE = LinearPage
