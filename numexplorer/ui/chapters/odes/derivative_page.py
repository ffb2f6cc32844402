"""The Differences page."""

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.odes.derivative.exploration import observed_order
from numexplorer.model.chapters.odes.derivative.methods import Method
from numexplorer.model.chapters.odes.derivative.topic import DerivativeRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import tex
from numexplorer.model.truth.judgement import known_digits
from numexplorer.ui.page.plot_page import PlotPage
from numexplorer.ui.widgets.basics import card
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, draw_slope, frame_errors
from numexplorer.ui.widgets.tables.facts import Facts


def _signed(factor: int) -> str:
    return {1: "+", -1: "-"}.get(factor, f"{factor:+}")


def _point(offset: int) -> str:
    return f"x{_signed(offset)}h" if offset else "x"


def _rule(method: Method) -> str:
    top = "".join(f"{_signed(weight)}f({_point(offset)})" for offset, weight in method.weights.items())
    bottom = "h^2" if method.derivative == 2 else "2h" if method.divisor == 2 else "h"
    return "f" + "'" * method.derivative + rf"(x)\approx\frac{{{top.removeprefix('+')}}}{{{bottom}}}"


class DerivativePage(PlotPage[DerivativeRun]):
    topic_name = "derivative"

    def build(self) -> QWidget:
        self.plot = self.add_plot("The function and the stencil", self._draw, "x", "")
        self.plot.dragged.connect(self._drag)
        self.errors = self.add_plot("The error against h", self._draw_errors, "h", "error")
        self.errors.x_axis.is_log = self.errors.y_axis.is_log = True
        self.errors.dragged.connect(lambda _, h, y: self.drag({"h": self.errors.typed(h)}))
        self.facts = Facts("Figures")
        picture = self.picture(hint="Drag x, or drag h in either plot")
        return self.arrange(picture, card((self.errors, 1), self.facts), 54, 76)

    def scene_changed(self, before: Scene | None) -> None:
        self.plot.held &= not self.changed(before, "f", "x", "h")
        self.errors.held &= self.dragging

    def run_changed(self, run: DerivativeRun) -> None:
        x, h = float(run.problem.x), abs(float(run.problem.h))
        xs = x + max(2.4 * h, 1, abs(x) / 2) * np.linspace(-1, 1, 81)
        heights = run.problem.curve(xs)
        heights = heights[np.isfinite(heights)]
        self.plot.frame(xs, np.percentile(heights, [3, 97]) if heights.size else [], margin=0.12)
        hs, errors = list(run.errors), list(run.errors.values())
        frame_errors(self.errors, [*hs, h], np.minimum(errors, 1e3 * max(errors[:20], default=1) or np.inf))
        slope = observed_order(run.errors)
        reference = known_digits(run.reference.truth, 14) if run.reference else "none" if run.verdict else "…"
        order = f"{'–' if slope is None else f'{slope:.2f}'}; theory says {run.method.order}"
        self.facts.show_rows([], [(None, ["High-precision value", reference]), (None, ["Order", order])])

    def position(self, run: DerivativeRun) -> str:
        return f"point {self.step + 1} of {len(run.steps)}"

    def step_changed(self, run: DerivativeRun) -> None:
        if self.step < len(run.steps) - 1:
            sample = run.steps[self.step]
            self.formula.set_latex(f"f({_point(sample.offset)})={tex(sample.y, None)}")
        else:
            self.formula.set_latex("" if run.answer is None else f"{_rule(run.method)}={tex(run.answer, 10)}")

    def _drag(self, key: str, x: float, y: float) -> None:
        if self.run and key == "x":
            self.drag({"x": self.plot.typed(x)})
        elif self.run:  # the key is the point's offset
            self.drag({"h": self.plot.typed(abs((x - float(self.run.problem.x)) / int(key)))})

    def _draw(self, canvas: Canvas, run: DerivativeRun) -> None:
        colour, x = self.colour_of(run), float(run.problem.x)
        y, weights = float(run.problem.curve(np.array(x))), run.method.weights
        canvas.function(run.problem.curve, "text")
        samples = run.steps[: self.step + 1]
        xs, ys = doubles([s.x for s in samples]), doubles([s.y for s in samples])
        if len(samples) == len(weights) and run.answer is not None:
            value, first, last = float(run.answer), samples[0], samples[-1]
            if run.method.derivative == 2:
                chord = float(first.y - last.y) / float(first.x - last.x) if first.x != last.x else 0.0
                canvas.function(lambda t: y + chord * (t - x) + value / 2 * (t - x) ** 2, colour, 2)
                canvas.legend([("the parabola through the points", colour)], right=False)
            else:
                if reference := run.reference:
                    canvas.function(lambda t: y + float(reference.truth.value) * (t - x), "muted", 1.4, dashed=True)
                x0, y0 = (x, y) if 0 in weights else (xs[0], ys[0])
                canvas.function(lambda t: y0 + value * (t - x0), colour, 2)
                canvas.legend([("the formula's slope", colour), ("the true tangent", "muted")], right=False)
        canvas.segments((xs, canvas.view.bottom), (xs, ys), colour, 1, 0.5)
        for offset, at, height in zip(weights, xs.tolist(), ys.tolist(), strict=False):
            if offset:
                canvas.handle(str(offset), at, height, colour, small=True)
            canvas.text(at, height, f"{weights[offset]:+}".replace("-", "−"), colour, (0, -1.2), bold=True)
            canvas.text(at, canvas.view.bottom, _point(offset).replace("-", "−"), "muted", (0, -0.4))
        canvas.handle("x", x, y, "text")

    def _draw_errors(self, canvas: Canvas, run: DerivativeRun) -> None:
        if run.answer is None or len(run.errors) < 20:
            return
        hs, errors = list(run.errors), list(run.errors.values())
        draw_slope(canvas, hs[len(hs) // 9], errors[len(hs) // 9], run.method.order)
        noise = run.arithmetic.epsilon * abs(float(run.steps[0].y)) / 2
        draw_slope(canvas, 1, noise, -run.method.derivative)
        draw_error_curve(canvas, hs, errors, self.colour_of(run), joined=False)
        canvas.note("round-off", right=False, top=False)
        canvas.note("truncation", top=False)
        (low, high), h = canvas.limits(1), abs(float(run.problem.h))
        if run.reference:
            error = abs(float(run.answer) - float(run.reference.truth.value))
        else:  # until its error is known, h is held on the curve that an earlier run left
            error = run.errors[min(hs, key=lambda sampled: abs(sampled - h))]
        canvas.handle("h", h, min(max(error, low), high))
