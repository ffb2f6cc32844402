"""The Eigenvalues page."""

import numpy as np
from PySide6.QtWidgets import QStackedWidget, QWidget

from numexplorer.model.chapters.odes.eigen.topic import EigenRun, root_of
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty, subscript, tex
from numexplorer.ui.page.links import LARGEST_SYSTEM, System, tridiagonal
from numexplorer.ui.page.page import Page
from numexplorer.ui.widgets.basics import Segments, card, label, row, split
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, frame_errors, observed_slope
from numexplorer.ui.widgets.tables.matrices import Matrices, system_blocks

TRIAL = "bad"


class EigenPage(Page[EigenRun]):
    topic_name = "eigen"

    def build(self) -> QWidget:
        self.plot = self.add_plot("The modes", self._draw, "x", "y")
        self.chart = self.add_plot("F against λ, or the error against n", self._draw_chart, "", "")
        self.chart.dragged.connect(lambda _, x, y: self.drag({"trial": self.chart.typed(max(x, 0))}))
        self.matrices = self.add_figure(Matrices("The matrix", largest=1.4))
        self.sides = QStackedWidget()
        self.sides.addWidget(self.matrices)
        self.sides.addWidget(self.chart)
        self.mode = Segments("Side view", {"matrix": "The matrix", "error": "Error against n", "miss": "The miss F(λ)"})
        self.mode.chosen.connect(lambda key: self.set_view("side", key))
        self.hint = label(style="muted", wrap=True)
        picture = card(row((self.hint, 1), self.fit_button()), (self.plot, 1), self.formula)
        return split(
            (picture, 56),
            (split((card(row(self.mode, None), (self.sides, 1)), 66), (card(self.table), 34), vertical=True), 44),
        )

    def scene_changed(self, before: Scene | None) -> None:
        shooting = self.scene.method == "shooting"
        self.mode.show_only(["miss"] if shooting else ["matrix", "error"], self.scene.view.get("side"))
        self.sides.setCurrentIndex(self.mode.key != "matrix")
        self.hint.setText(
            "Drag λ along F(λ), and watch the far end" if shooting else "Each mode is scaled to a height of 1"
        )
        self.plot.held &= not self.changed(before, "a", "b")
        self.chart.held &= self.dragging

    def run_changed(self, run: EigenRun) -> None:
        self.plot.frame([run.problem.a, run.problem.b], [-1.05, 1.25], margin=0.05)
        chart = self.chart
        chart.x_axis.is_log = chart.y_axis.is_log = not run.is_shooting
        chart.x_axis.title, chart.y_axis.title = ("λ", "F(λ)") if run.is_shooting else ("n", "error in λ²")
        if not run.is_shooting:
            frame_errors(chart, list(run.error_by_n), [error for errors in run.error_by_n.values() for error in errors])
        elif run.curve:
            size = 3 * np.nanmedian(abs(run.curve[1])) if np.isfinite(run.curve[1]).any() else 1
            chart.frame(run.curve[0], np.clip(run.curve[1], -3 * size, 3 * size))
        if run.matrix and not run.is_shooting:
            matrix, unknowns, *_ = system_blocks(run.matrix.system(), "y", 1, -1)
            self.matrices.show_parts(matrix, unknowns, "= h²λ²", unknowns)

    def position(self, run: EigenRun) -> str:
        return f"{'shot' if run.guesses else 'mode'} {self.step + 1} of {len(run.steps)}" if run.steps else ""

    def linear_system(self, run: EigenRun) -> System | None:
        system = run.matrix.system() if run.matrix and not run.is_shooting and run.n <= LARGEST_SYSTEM else None
        return tridiagonal("the finite-difference matrix, whose eigenvalues are h²λ²", system, with_right=False)

    def step_changed(self, run: EigenRun) -> None:
        if not run.steps:
            self.formula.set_latex("")
            return
        mode, k = run.steps[self.step], self.step + (not run.guesses)
        value = (
            rf"\lambda_{{{k}}}={tex(root_of(mode.mu), 9)}" if mode.mu >= 0 else rf"\lambda_{{{k}}}^2={tex(mode.mu, 9)}"
        )
        equation = r"y''+(\lambda^2-q)\,y=0" if run.is_shooting else r"-y_{i-1}+(2+h^2q_i)\,y_i-y_{i+1}=h^2\lambda^2y_i"
        self.formula.set_latex(rf"{equation},\qquad {value}")

    def _draw(self, canvas: Canvas, run: EigenRun) -> None:
        canvas.horizontal(0, "muted", 1.2)
        shown = range(max(0, self.step - 5), min(self.step + 1, len(run.steps)))
        for k in shown:
            mode, current = run.steps[k], k == self.step and run.trial is None
            every = len(mode.x) // 2000 + 1
            ys = mode.y[::every] / (abs(mode.y).max() or 1)
            canvas.line(mode.x[::every], ys, k, 2.6 if current else 1.5, 1 if current else 0.55)
            if len(mode.x) < 65 and not run.is_shooting:
                canvas.dots(mode.x, ys, k, 3.6, shaped=True)
        if trial := run.trial:
            ys = trial.y / (abs(trial.y).max() or 1)
            canvas.line(trial.x, ys, TRIAL, 2.6)
            if not run.problem.free[1]:
                canvas.line(trial.x[-1], [0, ys[-1]], TRIAL, 1.6, dashed=True)
            canvas.text(
                trial.x[-1],
                ys[-1],
                f"λ = {pretty(run.trial_lambda, 5)} misses by {pretty(trial.miss, 2)}",
                TRIAL,
                (-1, -1),
            )
        canvas.legend(
            [(f"shot {k + 1}" if run.guesses else f"mode {k + 1}", k) for k in shown][-3:], right=False, top=False
        )

    def _draw_chart(self, canvas: Canvas, run: EigenRun) -> None:
        if not run.is_shooting:
            ns = [n for n, errors in run.error_by_n.items() if errors]
            for k in range(min((len(run.error_by_n[n]) for n in ns), default=0)):
                errors = [run.error_by_n[n][k] for n in ns]
                draw_error_curve(canvas, ns, errors, k)
                if k == 0 and (slope := observed_slope(np.add(ns, 1), errors, 1e-9)) is not None:
                    canvas.note(f"slope {pretty(slope, 3)}; theory says −2")
            canvas.vertical(run.n, "accent", 1.4)
            return
        canvas.horizontal(0, "muted", 1.2)
        if run.curve is None:
            return
        canvas.line(run.curve[0], run.curve[1], "text", 1.8)
        for k, mode in enumerate(run.steps[: self.step + 1]):
            if (root := root_of(mode.mu)) is not None:
                canvas.dots(root, mode.miss or 0, k, 5)
                canvas.text(root, mode.miss or 0, f"λ{subscript(k + (not run.guesses))}", k, (0.6, -1))
        at = run.curve[0][60] if run.trial_lambda is None else run.trial_lambda
        canvas.handle("trial", at, float(np.clip(np.interp(at, *run.curve), *canvas.limits(1))), TRIAL)


PAGE = EigenPage
