"""The Fitting page."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox, QWidget

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.fitting.fit.topic import FitRun
from numexplorer.model.core.numbers import ArrayFunction, Doubles
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty
from numexplorer.model.tables.points import Points
from numexplorer.ui.chapters.fitting.stages import stage_blocks, stage_latex
from numexplorer.ui.page.links import System
from numexplorer.ui.page.plot_page import PlotPage, stack
from numexplorer.ui.page.point_editing import HINT, MOST_DRAGGABLE, PointEditing
from numexplorer.ui.widgets.basics import card, row
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, frame_errors
from numexplorer.ui.widgets.tables.facts import Facts
from numexplorer.ui.widgets.tables.matrices import Matrices

FIT, EYE = 0, 1


class FitPage(PlotPage[FitRun]):
    topic_name = "fit"

    def build(self) -> QWidget:
        self.xs = self.ys = self.residuals = np.empty(0)
        self.plot = self.add_plot("The points and the fit", self._draw_fit, "x", "y")
        self.plot.dragged.connect(self._drag_eye)
        self.editing = PointEditing(self, self.plot, self._points)
        self.below = self.add_plot("Residuals", self._draw_residuals, "", "residual")
        self.plot.moved.connect(self._frame_residuals)
        self.matrices = self.add_figure(Matrices("The equations", largest=1.25))
        self.degrees = self.add_plot("ρ against the degree", self._draw_degrees, "degree", "ρ")
        self.degrees.y_axis.is_log = self.degrees.x_axis.whole = True
        self.degrees.clicked.connect(lambda x, _: self.edit({"degree": str(max(0, round(x))), "basis": ""}))
        self.sides = stack(self.matrices, self.degrees)
        self.mode = self.switch("side", "Side view", {"equations": "Equations", "degrees": "ρ by degree"})
        self.by_eye = QCheckBox("Fit by eye")
        self.by_eye.clicked.connect(lambda on: self.set_view("eye", [] if on else None))
        self.methods = Facts("The two methods compared")
        picture = card(self.top_row(self.by_eye), (self.plot, 7), (self.below, 2), self.formula)
        return self.arrange(picture, card(row(self.mode, None), (self.sides, 1), self.methods), 60, 64)

    def fields_in_use(self, scene: Scene) -> set[str]:
        return super().fields_in_use(scene) - ({"degree"} if scene.inputs.get("basis", "").strip() else set())

    def scene_changed(self, before: Scene | None) -> None:
        self.mode.show_key(self.scene.view.get("side"))
        self.sides.setCurrentIndex(self.mode.key == "degrees")
        self.by_eye.setChecked(isinstance(self.scene.view.get("eye"), list))
        self.plot.held &= not self.changed(before, "data", "x", "y")

    def _points(self) -> Points | None:
        """None with several variables: there is then no curve, and y is plotted against its fitted value."""
        return self.run.problem.points if self.run and len(self.run.problem.basis.columns) == 1 else None

    def run_changed(self, run: FitRun) -> None:
        values = run.problem.points.numbers.doubles
        self.xs, self.ys = values[:, 0], values[:, 1]
        self.residuals = doubles(run.residuals.values) if run.residuals else np.full(len(values), np.nan)
        self.plot.x_axis.title, self.plot.y_axis.title = run.problem.points.labels
        if not self._points():
            self.xs, self.plot.x_axis.title = self.ys - self.residuals, "fitted value"
        self.by_eye.setVisible(self._points() is not None)
        if (eye := self._eye()) is not None:
            self.residuals = self.ys - eye(self.xs)
        self.hint.setText(HINT if self.editing.points else "")
        self.plot.frame(self.xs, self.ys, margin=0.12)
        self._frame_residuals()
        fitted, predicted = run.by_degree or ([], [])
        frame_errors(self.degrees, range(len(fitted)), [*fitted, *np.minimum(predicted, 100 * max(fitted, default=1))])
        rows = [
            (
                None,
                [self.topic.methods[name], pretty(each.condition, 2), "" if each.digits is None else str(each.digits)],
            )
            for name, each in sorted(run.accuracy.items())
            if run.arithmetic.epsilon
        ]
        self.methods.show_rows(["", "condition", "digits kept"] if rows else [], rows)

    def _frame_residuals(self) -> None:
        largest = float(np.fmax.reduce(abs(self.residuals), initial=0)) * 1.2 or 1
        self.below.held = False
        self.below.frame(self.plot.view[:2], [-largest, largest], margin=0)

    def linear_system(self, run: FitRun) -> System | None:
        if not run.design:
            return None
        (a, y), basis = run.design, ", with x centred and scaled" if run.problem.centring else ""
        parts = np.errstate(all="ignore")(lambda: (a.T @ a, a.T @ y))
        return System(f"AᵀA c = Aᵀy, the normal equations of a fit{basis}", parts)

    def step_changed(self, run: FitRun) -> None:
        stages = run.steps[: self.step + 1]
        self.matrices.show_parts(*(stage_blocks(run.problem, stages, run.answer) if stages else ()))
        self.formula.set_latex(stage_latex(run.problem, stages[-1], run.answer, run.residuals) if stages else "")

    # Fit by eye: the scene's view keeps two points of the student's line.

    def _eye_points(self) -> Doubles | None:
        ends = self.scene.view.get("eye")
        if not (isinstance(ends, list) and len(self.xs) and self._points()):
            return None
        if len(ends) == 4 and all(type(value) in (int, float) for value in ends) and ends[0] != ends[2]:
            return np.array(ends, float).reshape(2, 2)
        return np.column_stack([self.xs.min() + (np.ptp(self.xs) or 1) * np.array([0.07, 0.93]), [self.ys.mean()] * 2])

    def _eye(self) -> ArrayFunction | None:
        if (points := self._eye_points()) is None:
            return None
        (x0, y0), (x1, y1) = points
        return lambda x: y0 + (y1 - y0) * (x - x0) / (x1 - x0)

    def _drag_eye(self, key: str, x: float, y: float) -> None:
        if key.startswith("eye") and (points := self._eye_points()) is not None:
            points[int(key[-1])] = x, y
            self.set_view("eye", points.ravel().tolist(), dragged=True)

    def _draw_fit(self, canvas: Canvas, run: FitRun) -> None:
        eye, colour = self._eye(), EYE if self.by_eye.isChecked() else FIT
        if len(self.xs) <= MOST_DRAGGABLE:
            canvas.squares(self.xs, self.ys, self.ys - self.residuals, colour)
        crowded = self.editing.points is None
        if crowded:
            self.editing.draw(canvas, self.xs, self.ys, "muted" if len(self.xs) > 2000 else "text")
        if (working := run.answer.working) is not None and eye is None:
            canvas.function(partial(run.problem.curve, working) if self._points() else lambda x: x, FIT, 2.6)
        if not crowded:
            self.editing.draw(canvas, self.xs, self.ys)
        if eye is not None:
            canvas.function(eye, EYE, 2.6)
            for k, (x, y) in enumerate(np.asarray(self._eye_points())):
                canvas.handle(f"eye {k}", x, y, EYE)
            best = run.by_degree[0][min(1, len(run.by_degree[0]) - 1)] if run.by_degree else np.nan
            own = pretty(self.residuals @ self.residuals, 4)
            canvas.legend([(f"your line: ρ = {own}", EYE), (f"the best line: ρ = {pretty(best, 4)}", FIT)], right=False)

    def _draw_residuals(self, canvas: Canvas, run: FitRun) -> None:
        colour = EYE if self.by_eye.isChecked() else FIT
        canvas.horizontal(0, "muted", 1.2)
        if len(self.xs) <= MOST_DRAGGABLE:
            canvas.segments((self.xs, 0), (self.xs, self.residuals), colour)
        canvas.cloud(self.xs, self.residuals, colour)

    def _draw_degrees(self, canvas: Canvas, run: FitRun) -> None:
        if run.by_degree is None:
            canvas.note("This needs a fit in one variable.")
            return
        fitted, predicted = run.by_degree
        degree = len(powers) - 1 if (powers := run.problem.basis.powers) else None
        draw_error_curve(canvas, range(len(fitted)), predicted, 3, dashed=True)
        draw_error_curve(canvas, range(len(fitted)), fitted, FIT, current=degree)
        canvas.legend([("on the points fitted", FIT), ("on a point left out", 3)], right=False, top=False)
