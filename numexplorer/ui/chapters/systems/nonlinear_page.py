"""The Nonlinear page."""

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, norm
from numexplorer.model.chapters.systems.nonlinear.topic import NonlinearRun
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.scene import Scene
from numexplorer.model.formula.latex import TOO_LONG, matrix_latex, to_latex
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.inputs import with_assigned
from numexplorer.model.notation import display_name, subscript
from numexplorer.ui.chapters.systems.contours import draw_zero_contour
from numexplorer.ui.page.links import System
from numexplorer.ui.page.plot_page import PlotPage
from numexplorer.ui.widgets.basics import card, label
from numexplorer.ui.widgets.inputs.projection import Projection
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, frame_errors
from numexplorer.ui.widgets.tables.matrices import Block, Matrices
from numexplorer.ui.widgets.text.typeset import Typeset

_MOST_DRAWN = 300
PATH = 1


class NonlinearPage(PlotPage[NonlinearRun]):
    topic_name = "nonlinear"

    def build(self) -> QWidget:
        self.path: Doubles = np.empty((0, 2))
        self.sizes: list[float] = []
        self.plot = self.add_plot("The path of the iterates", self._draw_path, "", "")
        self.plot.dragged.connect(self._drag)
        self.errors = self.add_plot("Errors", self._draw_errors, "n", "")
        self.errors.y_axis.is_log = self.errors.x_axis.whole = True
        self.projection = Projection()
        self.projection.changed.connect(lambda names: self.set_view("axes", names))
        self.caption = label(style="muted")
        self.formula = Typeset("The Jacobian", scale=1.2)
        self.solve = self.add_figure(Matrices("This step's linear equations", largest=1.15))
        picture = card(self.top_row(self.projection, hint="Drag the start"), (self.plot, 7), (self.solve, 2))
        return self.arrange(picture, card(self.formula, (self.errors, 1), self.caption), 60, 62)

    def scene_changed(self, before: Scene | None) -> None:
        if self.changed(before, "equations", "start") or (before and before.view != self.scene.view):
            self.plot.held = False
        self.errors.held = False

    def run_changed(self, run: NonlinearRun) -> None:
        n = len(run.problem.names)
        self.projection.show_names(run.problem.names, self.scene.view.get("axes"))
        self.plot.square = n == 2
        across, up = self.projection.indices
        self.plot.x_axis.title = display_name(run.problem.names[across])
        self.plot.y_axis.title = display_name(run.problem.names[up]) if n > 1 else "f"
        shown = run.steps[:_MOST_DRAWN]
        self.path = np.array([[float(s.x[across]), float(s.x[up]) if n > 1 else 0.0] for s in shown]).reshape(-1, 2)
        if len(shown):
            near = self.path[(abs(self.path - self.path[0]) < 12 * max(1, abs(self.path[0]).max())).all(axis=1)]
            margin = max(0.35 * np.ptp(near, axis=0).max(), (0.9 if n < 3 else 0.3) * abs(near).max()) or 2
            self.plot.frame_around(near, margin)
        known = run.reference
        self.sizes = [known.error_of(step) if known else norm(step.f) for step in shown]
        self.errors.y_axis.title = "‖εₙ‖" if known else "‖f‖"
        frame_errors(self.errors, range(len(shown)), self.sizes)
        self.caption.setText("Against a high-precision root" if known else "Residuals, for want of a root")
        self.formula.set_latex(r"\mathrm{J}=" + _jacobian_latex(run.problem))

    def linear_system(self, run: NonlinearRun) -> System | None:
        if self.step == 0 or (jacobian := run.steps[self.step].jacobian) is None:
            return None
        values = run.steps[self.step - 1].f
        return System(f"J Δx = −f, for step {self.step} of Newton's method", lambda: (jacobian, -values))

    def step_changed(self, run: NonlinearRun) -> None:
        if not run.steps:
            return
        k, step = self.step, run.steps[self.step]
        name = f"x{subscript(k)}"
        if k == 0:
            self.solve.show_parts(Block(name, step.x, most=5), Block(f"f({name})", step.f, most=5))
            return
        before = f"x{subscript(k - 1)}"
        self.solve.show_parts(
            Block(f"J({before})", step.jacobian, most=5),
            Block("Δx", step.change, 3, most=5),
            "=",
            Block(f"−f({before})", -run.steps[k - 1].f, 3, most=5),
            "   ",
            Block(f"{name} = {before} + Δx", step.x, 7, most=5),
        )

    def _drag(self, _: str, x: float, y: float) -> None:
        if self.run:
            across, up = (self.run.problem.names[k] for k in self.projection.indices)
            moved = {up: self.plot.typed(y, axis=1), across: self.plot.typed(x)}
            self.drag({"start": with_assigned(self.scene.inputs.get("start", ""), moved)})

    def _draw_path(self, canvas: Canvas, run: NonlinearRun) -> None:
        n = len(run.problem.names)
        functions = [on_arrays(f, run.problem.names, DOUBLE) for f in run.problem.equations[: 2 * (n <= 2)]]
        if n == 1:
            canvas.horizontal(0, "muted", 1.2)
            canvas.function(functions[0], 0)
        for k, f in enumerate(functions if n == 2 else ()):
            draw_zero_contour(canvas, f, 2 * k)
        xs, ys = self.path[: self.step + 1].T
        for part in [slice(None)] if len(xs) < 80 else [slice(40), slice(-40, None)]:  # the rest would be a tangle
            canvas.line(xs[part], ys[part], PATH, 2)
            canvas.dots(xs[part], ys[part], PATH, 3.5)
        canvas.dots(xs[-1:], ys[-1:], PATH, 9, opacity=0.3)
        if run.reference and len(self.path):
            canvas.dots(self.path[-1, 0], self.path[-1, 1], "text", 4.5, hollow=True)
        if len(xs):
            canvas.handle("start", xs[0], ys[0], PATH)
        for k in [len(xs) - 1, *range(min(len(xs) - 1, 8))] if len(xs) else ():
            canvas.text(xs[k], ys[k], f"x{subscript(k)}", PATH, (0.8, -0.8), bold=k == self.step)
        canvas.legend([("equation 1 holds", 0), ("equation 2 holds", 2)] if n == 2 else [], right=False)

    def _draw_errors(self, canvas: Canvas, run: NonlinearRun) -> None:
        draw_error_curve(canvas, range(len(self.sizes)), self.sizes, PATH, dashed=not run.reference, current=self.step)


def _jacobian_latex(problem: Problem) -> str:
    n = len(problem.names)
    if n <= 5 and sum(map(len, entries := [to_latex(entry) or TOO_LONG for entry in problem.jacobian])) < 900:
        return matrix_latex([entries[k : k + n] for k in range(0, n * n, n)])
    return r"\left(\partial f_i/\partial x_j\right)"
