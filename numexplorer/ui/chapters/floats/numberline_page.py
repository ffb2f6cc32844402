"""The Number line page."""

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.arithmetic.binary import FORMATS
from numexplorer.model.chapters.floats.numberline import NumberLineRun, machine_epsilon
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty, tex
from numexplorer.ui.page.plot_page import PlotPage
from numexplorer.ui.widgets.basics import card, label, row, split
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.tables.facts import Facts

NORMAL, SUBNORMAL, TYPED = 0, 2, 1


class NumberlinePage(PlotPage[NumberLineRun]):
    topic_name = "numberline"

    def build(self) -> QWidget:
        self.line = self.add_plot("The numbers of the format", self._draw_line, "x", "")
        self.line.make_number_line()
        self.line.has_grid = False
        self.errors = self.add_plot("Relative error of rounding", self._draw_errors, "x", "relative error")
        for plot in self.plots:
            plot.dragged.connect(lambda _, x, y, plot=plot: self.drag({"value": plot.typed(x)}))
        self.scale = self.switch("scale", "Scale", {"linear": "Linear", "log": "Logarithmic"})
        self.epsilons = Facts("Machine epsilon of the real formats")
        rows = [(None, [name, pretty(machine_epsilon(format), 4)]) for name, format in FORMATS.items()]
        self.epsilons.show_rows(["by halving in", "ε"], rows)
        line = card(row(self.scale, (label("Drag x along the line", "muted"), 1), self.fit_button()), (self.line, 1))
        halving = card(label("Machine epsilon, by halving", "heading"), (self.table, 1), self.formula)
        self.form.add_row("", self.epsilons)
        return split((line, 44), (split((card(self.errors), 60), (halving, 40)), 56), vertical=True)

    def scene_changed(self, before: Scene | None) -> None:
        self.scale.show_key(self.scene.view.get("scale"))
        rescaled = self.line.x_axis.is_log != (self.scale.key == "log")
        for plot in self.plots:
            plot.held &= not (rescaled or self.changed(before, "p_min", "p_max", "value"))
            plot.x_axis.is_log = self.scale.key == "log"

    def run_changed(self, run: NumberLineRun) -> None:
        top, x = 2.0 ** (run.problem.format.p_max + 1), float(run.problem.value)
        low = run.problem.least_normal * run.problem.format.epsilon / 3 if self.line.x_axis.is_log else 0
        self.line.frame([low, top, x], [-1, 1], margin=0.04)
        self.errors.frame([low, top, x], [0, 1.2 * run.problem.format.epsilon], margin=0.04)

    def step_changed(self, run: NumberLineRun) -> None:
        step = run.steps[self.step]
        ending = rf",\quad\text{{so }}\varepsilon=2^{{{1 - self.step}}}" if step.total == 1 else ""
        self.formula.set_latex(rf"1+2^{{{-self.step}}}\;\to\;{tex(step.total, 12)}{ending}")

    def _draw_line(self, canvas: Canvas, run: NumberLineRun) -> None:
        problem, format, x, base = run.problem, run.problem.format, float(run.problem.value), -0.35
        overflow = format.largest + 2.0**format.p_max * format.epsilon / 2
        canvas.band(overflow, canvas.limits(0)[1] * 2 + 1e9, "bad", 0.08)
        canvas.horizontal(base, "muted", 1.2)
        for numbers, colour in ((problem.subnormals, SUBNORMAL), (problem.normals, NORMAL)):
            numbers = np.concatenate([-numbers, numbers])
            pixels = np.round(np.clip(canvas.pixels(numbers, 0)[:, 0], -9, canvas.width + 9))
            distinct = numbers[np.unique(pixels, return_index=True)[1]]
            canvas.segments((distinct, base - 0.13), (distinct, base + 0.13), colour, 1.6)
        powers = np.append(problem.normals[:: 2**format.fraction_bits], 0)
        canvas.segments((powers, base - 0.26), (powers, base + 0.26), NORMAL, 2.2)
        total = 1 + float(run.steps[self.step].delta)
        canvas.dots(total, base - 0.3, "muted", 3)
        target = run.answer if np.isfinite(run.answer) else np.sign(x) * canvas.limits(0)[1]
        canvas.line([x, target], [0.45, base], TYPED, 2)
        canvas.dots(target, base, TYPED, 5)
        canvas.handle("value", x, 0.45, TYPED)
        canvas.text(x, 0.45, f"x = {pretty(x)} → {pretty(run.answer, 10)}", TYPED, (0, -1.1), bold=True)
        canvas.text(total, base - 0.3, "1 + δ", "muted", (0, 0.7))
        subnormal = [("subnormal", SUBNORMAL)] if problem.subnormals.size else []
        canvas.legend([("normal", NORMAL), *subnormal, ("overflow", "bad")])

    def _draw_errors(self, canvas: Canvas, run: NumberLineRun) -> None:
        def error(x: float) -> float:
            return abs(run.problem.round(x) / x - 1) if x else 0.0

        xs = (np.geomspace if self.errors.x_axis.is_log else np.linspace)(*canvas.limits(0), int(canvas.width))
        errors = np.array([error(x) for x in xs.tolist()])
        canvas.line(xs, np.where(np.isfinite(errors), errors, np.nan), NORMAL, 1.5)
        bound, x = run.problem.format.epsilon / 2, float(run.problem.value)
        canvas.horizontal(bound, "muted", 1.2, dashed=True)
        canvas.text(canvas.limits(0)[1], bound, "ε/2", "muted", (-1, -0.7))
        canvas.handle("value", x, min(error(x), canvas.view.top), TYPED)
