"""The Elimination page."""

import math

import numpy as np
from PySide6.QtWidgets import QLineEdit, QWidget

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.chapters.systems.linear.methods import SHOWN_WHOLE
from numexplorer.model.chapters.systems.linear.topic import LinearRun
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import plain, pretty
from numexplorer.model.tables.matrix import matrix_text
from numexplorer.model.tables.numbers import Numbers
from numexplorer.ui.chapters.systems.stages import Stage
from numexplorer.ui.page.page import Page
from numexplorer.ui.widgets.basics import Choice, card, configure, label, row, split
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.tables.facts import Facts
from numexplorer.ui.widgets.tables.matrices import Block, Matrices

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
        self._choosing: int | None = None  # the pivot that a click would choose
        self.lines = self.add_plot("The two equations as lines", self._draw_lines, "x₁", "x₂")
        self.lines.dragged.connect(self._drag_solution)
        self.setFocusProxy(self.playback.slider)
        self.facts = Facts("Accuracy")
        self._lines_card = card(self.lines)
        picture = card(row((self.hint, 1), self.view), (self.work, 5), (self.factors, 4), self.formula)
        side = split((self._lines_card, 54), (card(self.facts, (self.table, 1)), 46), vertical=True)
        return split((picture, 69), (side, 31))

    def scene_changed(self, before: Scene | None) -> None:
        self.lines.held &= not self.changed(before, "A", "b")

    def run_changed(self, run: LinearRun) -> None:
        n = run.problem.n
        self.view.set_options(_SMALL_VIEWS if n <= _BOTH_FIT else _LARGE_VIEWS)
        self.view.setCurrentIndex(max(0, self.view.findData(str(self.scene.view.get("factors")))))
        self.view.setVisible(n <= SHOWN_WHOLE)
        self.factors.setVisible(n <= _BOTH_FIT)
        hint = "Double-click an entry to change it" if run.method.pivoting else "Click an entry to make it the pivot"
        self.hint.setText("The sizes of the entries: dark is small, yellow is large" if n > SHOWN_WHOLE else hint)
        facts = {
            "Residual, relative to b": run.accuracy.residual,
            "Error, relative to ‖x‖": run.accuracy.error,
            "Condition number": run.condition or math.nan,
            "Growth of the entries": run.accuracy.growth,
        }
        self.facts.show_rows([], [(None, [name, "–" if math.isnan(x) else pretty(x, 3)]) for name, x in facts.items()])
        is_plane = n == 2 and run.problem.sides > 0
        self._lines_card.setVisible(is_plane)
        if is_plane:
            points = np.array([(0, 0), *self._solutions(run)], float)
            self.lines.frame_around(points, 0.6 * max(1.0, abs(points[np.isfinite(points)]).max()))

    def step_changed(self, run: LinearRun) -> None:
        if not run.steps:
            return
        stage, view = Stage(run.problem, run.steps, self.step, run.answer), self.view.currentData()
        self._choosing = None if run.method.pivoting else stage.next_pivot()
        factors_only = _BOTH_FIT < stage.n <= SHOWN_WHOLE and view != "work"
        self.work.show_parts(*(stage.factors(view) if factors_only else stage.working(self._choosing)))
        self.factors.show_parts(*(stage.factors(view) if stage.n <= _BOTH_FIT else ()))
        self.formula.set_latex(stage.latex())

    def _choose_pivot(self, i: int, j: int) -> None:
        run, k = self.run, self._choosing
        if run and k is not None and k <= i and k <= j < run.problem.n:
            places = [*run.problem.pivots[:k], (i + 1, j + 1 if j != k else None)]
            self.playback.go_to(self.playback.last)
            self.edit({"pivots": "; ".join(f"{row},{column}" if column else str(row) for row, column in places)})

    def _open_entry(self, i: int, j: int) -> None:
        if not self.run or not self.run.method.pivoting or self.view.currentData() in ("L", "U", "P"):
            return
        self.playback.go_to(0)
        self.work.repaint()
        box = next((box for box, _, place in self.work.boxes if place == (i, j)), None)
        if box is not None and isinstance(first := self.work.parts[0], Block) and first.title.startswith("A"):
            problem = self.run.problem
            which, j = (0, j) if j < problem.n else (1, j - problem.n)
            self._editing = which, i, j
            self.entry.setText(problem.typed[which].text_at((i, j)))
            self.entry.setGeometry(box.adjusted(-14, 0, 14, 0).toRect())
            self.entry.show()
            self.entry.selectAll()
            self.entry.setFocus()

    def _close_entry(self) -> None:
        if self.run and self.entry.isVisible():
            self.entry.hide()
            which, i, j = self._editing
            rows = _typed_rows(self.run.problem.typed[which])
            if (text := self.entry.text().strip().replace(",", ".") or "0") != rows[i][j]:
                rows[i][j] = text
                self.edit({"Ab"[which]: matrix_text(rows)})

    def _solutions(self, run: LinearRun) -> list[tuple[float, float]]:
        true = run.reference and run.reference.solution
        found = [true.x if true else None, run.answer.x if run.answer else None]
        return [(math.nan, math.nan) if x is None else tuple(DOUBLE.array(x[:, 0])) for x in found]

    def _drag_solution(self, _: str, x: float, y: float) -> None:
        if self.run:
            a, b = self.run.problem.typed
            point = [float(self.lines.typed(x)), float(self.lines.typed(y, axis=1))]
            rows = _typed_rows(b)
            for cells, value in zip(rows, a.doubles @ point, strict=True):
                cells[0] = plain(value, 12)
            self.drag({"b": matrix_text(rows)})

    def _draw_lines(self, canvas: Canvas, run: LinearRun) -> None:
        if run.problem.n != 2 or not run.problem.sides or not run.steps:
            return
        stage = Stage(run.problem, run.steps, self.step, run.answer)
        now = doubles(stage.reduced())[:, [*np.argsort(stage.step.columns), 2]]
        for k, equation in enumerate(doubles(run.problem.given)[:, :3]):
            _draw_equation(canvas, equation, 2 * k, dashed=False)
        if stage.cleared.any():
            _draw_equation(canvas, now[1], 3, dashed=True)
        true, computed = self._solutions(run)
        canvas.handle("solution", *true, "text")
        if run.accuracy.error > 1e-3:
            canvas.dots(*computed, "bad", 5)
            canvas.text(*computed, "computed", "bad")
            canvas.text(*true, "true")
        new = [("new row 2", 3)] if stage.cleared.any() else []
        canvas.legend([("equation 1", 0), ("equation 2", 2), *new], right=False)


def _typed_rows(numbers: Numbers) -> list[list[str]]:
    rows, columns = numbers.doubles.shape
    return [[numbers.text_at((i, j)) for j in range(columns)] for i in range(rows)]


def _draw_equation(canvas: Canvas, equation: Doubles, colour: int, dashed: bool) -> None:
    a, b, c = equation
    xs, ys = np.array(canvas.limits(0)), np.array(canvas.limits(1))
    if abs(b) * canvas.view.height >= abs(a) * canvas.view.width:
        canvas.line(xs, (c - a * xs) / b, colour, 2.2, dashed=dashed)
    else:
        canvas.line((c - b * ys) / a, ys, colour, 2.2, dashed=dashed)
