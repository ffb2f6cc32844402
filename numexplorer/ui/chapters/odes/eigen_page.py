"""The Eigenvalues page."""

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.chapters.odes.eigen.methods import root_of
from numexplorer.model.chapters.odes.eigen.topic import EigenRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty, subscript, tex
from numexplorer.ui.chapters.odes.boundary_page import BoundaryPage
from numexplorer.ui.page.links import LARGEST_SYSTEM, System, tridiagonal
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, frame_errors, observed_slope
from numexplorer.ui.widgets.tables.matrices import Matrices, system_blocks

TRIAL = "bad"


def _step_name(run: EigenRun) -> str:
    return "shot" if run.problem.guesses else "mode"


class EigenPage(BoundaryPage[EigenRun]):
    topic_name = "eigen"

    def build(self) -> QWidget:
        self.plot = self.add_plot("The modes", self._draw, "x", "y")
        self.chart = self.add_plot("F against λ, or the error against n", self._draw_chart, "", "")
        self.chart.dragged.connect(lambda _, x, y: self.drag({"trial": self.chart.typed(max(x, 0))}))
        views = {"matrix": "The matrix", "error": "Error against n", "miss": "The miss F(λ)"}
        return self.lay_out(Matrices("The matrix", largest=1.4), views, 56)

    def scene_changed(self, before: Scene | None) -> None:
        self.offer_views("Drag λ along F(λ), and watch the far end", "Each mode is scaled to a height of 1")
        self.plot.held &= not self.changed(before, "a", "b")

    def run_changed(self, run: EigenRun) -> None:
        self.plot.frame([run.problem.a, run.problem.b], [-1.05, 1.25], margin=0.05)
        chart = self.chart
        chart.x_axis.is_log = chart.y_axis.is_log = not run.method.shoots
        chart.x_axis.title, chart.y_axis.title = ("λ", "F(λ)") if run.method.shoots else ("n", "error in λ²")
        if not run.method.shoots:
            frame_errors(chart, list(run.error_by_n), [error for errors in run.error_by_n.values() for error in errors])
        elif run.curve:
            size = 3 * np.nanmedian(abs(run.curve[1])) if np.isfinite(run.curve[1]).any() else 1
            chart.frame(run.curve[0], np.clip(run.curve[1], -3 * size, 3 * size))
        if run.matrix and not run.method.shoots:
            matrix, unknowns, *_ = system_blocks(run.matrix.system(), "y", 1, -1)
            self.matrices.show_parts(matrix, unknowns, "= h²λ²", unknowns)

    def position(self, run: EigenRun) -> str:
        return f"{_step_name(run)} {self.step + 1} of {len(run.steps)}" if run.steps else ""

    def linear_system(self, run: EigenRun) -> System | None:
        small = not run.method.shoots and run.problem.n <= LARGEST_SYSTEM
        system = run.matrix.system() if run.matrix and small else None
        return tridiagonal("the finite-difference matrix, whose eigenvalues are h²λ²", system, with_right=False)

    def step_changed(self, run: EigenRun) -> None:
        if not run.steps:
            self.formula.set_latex("")
            return
        mode, k = run.steps[self.step], self.step + (not run.problem.guesses)
        root = root_of(mode.mu)
        value = rf"\lambda_{{{k}}}^2={tex(mode.mu, 9)}" if root is None else rf"\lambda_{{{k}}}={tex(root, 9)}"
        on_grid = r"-y_{i-1}+(2+h^2q_i)\,y_i-y_{i+1}=h^2\lambda^2y_i"
        equation = r"y''+(\lambda^2-q)\,y=0" if run.method.shoots else on_grid
        self.formula.set_latex(rf"{equation},\qquad {value}")

    def _draw(self, canvas: Canvas, run: EigenRun) -> None:
        canvas.horizontal(0, "muted", 1.2)
        shown = range(max(0, self.step - 5), min(self.step + 1, len(run.steps)))
        for k in shown:
            mode, current = run.steps[k], k == self.step and run.trial is None
            every = len(mode.x) // 2000 + 1
            ys = mode.y[::every] / (abs(mode.y).max() or 1)
            canvas.line(mode.x[::every], ys, k, 2.6 if current else 1.5, 1 if current else 0.55)
            if len(mode.x) < 65 and not run.method.shoots:
                canvas.dots(mode.x, ys, k, 3.6, shaped=True)
        if (trial := run.trial) and trial.miss is not None and (tried := run.problem.trial) is not None:
            ys = trial.y / (abs(trial.y).max() or 1)
            canvas.line(trial.x, ys, TRIAL, 2.6)
            if not run.problem.free[1]:
                canvas.line(trial.x[-1], [0, ys[-1]], TRIAL, 1.6, dashed=True)
            note = f"λ = {pretty(tried, 5)} misses by {pretty(trial.miss, 2)}"
            canvas.text(trial.x[-1], ys[-1], note, TRIAL, (-1, -1))
        canvas.legend([(f"{_step_name(run)} {k + 1}", k) for k in shown][-3:], right=False, top=False)

    def _draw_chart(self, canvas: Canvas, run: EigenRun) -> None:
        if not run.method.shoots:
            ns = [n for n, errors in run.error_by_n.items() if errors]
            for k in range(min((len(run.error_by_n[n]) for n in ns), default=0)):
                errors = [run.error_by_n[n][k] for n in ns]
                draw_error_curve(canvas, ns, errors, k)
                if k == 0 and (slope := observed_slope(np.add(ns, 1), errors, 1e-10 * run.problem.unit)) is not None:
                    canvas.note(f"slope {pretty(slope, 3)}; theory says −2")
            canvas.vertical(run.problem.n, "accent", 1.4)
            return
        canvas.horizontal(0, "muted", 1.2)
        if run.curve is None:
            return
        canvas.line(run.curve[0], run.curve[1], "text", 1.8)
        for k, mode in enumerate(run.steps[: self.step + 1]):
            if (root := root_of(mode.mu)) is not None:
                canvas.dots(root, mode.miss or 0, k, 5)
                canvas.text(root, mode.miss or 0, f"λ{subscript(k + (not run.problem.guesses))}", k, (0.6, -1))
        at = run.curve[0][60] if run.problem.trial is None else run.problem.trial
        canvas.handle("trial", at, float(np.clip(np.interp(at, *run.curve), *canvas.limits(1))), TRIAL)
