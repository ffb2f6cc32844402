"""The Differences page."""

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.odes.derivative import DerivativeRun, Stencil
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty, tex
from numexplorer.ui.page.page import Page
from numexplorer.ui.widgets.basics import card, label, row, split
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, draw_slope, frame_errors, observed_slope
from numexplorer.ui.widgets.tables.facts import Facts


def _point(offset: int) -> str:
    return "x" + ("" if offset == 0 else f"{'+' if offset > 0 else '-'}{abs(offset) if abs(offset) > 1 else ''}h")


def _rule(stencil: Stencil) -> str:
    top = "".join(
        f"{'+' if w > 0 else '-'}{abs(w) if abs(w) > 1 else ''}f({_point(k)})" for k, w in stencil.weights.items()
    )
    bottom = "h^2" if stencil.derivative == 2 else "2h" if stencil.divisor == 2 else "h"
    return "f" + "'" * stencil.derivative + rf"(x)\approx\frac{{{top.removeprefix('+')}}}{{{bottom}}}"


class DerivativePage(Page[DerivativeRun]):
    topic_name = "derivative"

    def build(self) -> QWidget:
        self.plot = self.add_plot("The function and the stencil", self._draw, "x", "")
        self.plot.dragged.connect(self._drag)
        self.errors = self.add_plot("The error against h", self._draw_errors, "h", "error")
        self.errors.x_axis.is_log = self.errors.y_axis.is_log = True
        self.errors.dragged.connect(lambda _, h, y: self.drag({"h": self.errors.typed(h)}))
        self.facts = Facts("Figures")
        picture = card(
            row((label("Drag x, or drag h in either plot", "muted"), 1), self.fit_button()),
            (self.plot, 1),
            self.formula,
        )
        return split(
            (picture, 54), (split((card((self.errors, 1), self.facts), 76), (card(self.table), 24), vertical=True), 46)
        )

    def scene_changed(self, before: Scene | None) -> None:
        self.plot.held &= not self.changed(before, "f", "x", "h")
        self.errors.held &= self.dragging

    def run_changed(self, run: DerivativeRun) -> None:
        x = float(run.x)
        xs = x + max(2.4 * abs(float(run.h)), 1, abs(x) / 2) * np.linspace(-1, 1, 81)
        heights = run.curve(xs)
        self.plot.frame(
            xs, np.percentile(heights[np.isfinite(heights)], [3, 97]) if np.isfinite(heights).any() else [], margin=0.12
        )
        hs, errors = list(run.errors), list(run.errors.values())
        frame_errors(
            self.errors, [*hs, abs(float(run.h))], np.minimum(errors, 1e3 * max(errors[:20], default=1) or np.inf)
        )
        slope = observed_slope(hs[::5], errors[::5], 300 * min((e for e in errors if e > 0), default=0))
        reference = "none" if run.reference is None else pretty(run.reference, 14)
        rows = [
            ["High-precision value", reference],
            ["Order", f"{'–' if slope is None else f'{slope:.2f}'}; theory says {run.stencil.order}"],
        ]
        self.facts.show_rows([], [(None, cells) for cells in rows])

    def position(self, run: DerivativeRun) -> str:
        return f"point {self.step + 1} of {len(run.steps)}"

    def step_changed(self, run: DerivativeRun) -> None:
        if self.step < len(run.steps) - 1:
            sample = run.steps[self.step]
            self.formula.set_latex(f"f({_point(sample.offset)})={tex(sample.y, None)}")
        else:
            self.formula.set_latex("" if run.value is None else f"{_rule(run.stencil)}={tex(run.value, 10)}")

    def _drag(self, key: str, x: float, y: float) -> None:
        if self.run:
            self.drag(
                {"x": self.plot.typed(x)}
                if key == "x"
                else {"h": self.plot.typed(abs((x - float(self.run.x)) / int(key)))}
            )

    def _draw(self, canvas: Canvas, run: DerivativeRun) -> None:
        colour, x = list(self.topic.methods).index(run.scene.method), float(run.x)
        y, second = float(run.curve(np.float64(x))), run.stencil.derivative == 2
        canvas.function(run.curve, "text")
        samples = run.steps[: self.step + 1]
        if len(samples) == len(run.stencil.weights) and run.value is not None:
            value, first = float(run.value), samples[0]
            if run.reference is not None and not second:
                canvas.function(lambda t: y + float(run.reference or 0) * (t - x), "muted", 1.4, dashed=True)
            chord = float(first.y - samples[-1].y) / float(first.x - samples[-1].x) if first.x != samples[-1].x else 0.0
            anchor = (x, y) if 0 in run.stencil.weights else (float(first.x), float(first.y))
            canvas.function(
                lambda t: (
                    y + chord * (t - x) + value / 2 * (t - x) ** 2 if second else anchor[1] + value * (t - anchor[0])
                ),
                colour,
                2,
            )
            canvas.legend(
                [("the parabola through the points", colour)]
                if second
                else [("the formula's slope", colour), ("the true tangent", "muted")],
                right=False,
            )
        xs, ys = doubles([s.x for s in samples]), doubles([s.y for s in samples])
        canvas.segments((xs, canvas.view.bottom), (xs, ys), colour, 1, 0.5)
        for sample in samples:
            if sample.offset:
                canvas.handle(str(sample.offset), float(sample.x), float(sample.y), colour, small=True)
            weight = f"{run.stencil.weights[sample.offset]:+}".replace("-", "−")
            canvas.text(float(sample.x), float(sample.y), weight, colour, (0, -1.2), bold=True)
            canvas.text(
                float(sample.x), canvas.view.bottom, _point(sample.offset).replace("-", "−"), "muted", (0, -0.4)
            )
        canvas.handle("x", x, y, "text")

    def _draw_errors(self, canvas: Canvas, run: DerivativeRun) -> None:
        if run.reference is None or len(run.errors) < 20:
            return
        colour, (h, error) = (
            list(self.topic.methods).index(run.scene.method),
            list(run.errors.items())[len(run.errors) // 9],
        )
        draw_slope(canvas, h, error, run.stencil.order)
        noise = run.arithmetic.epsilon * abs(float(run.steps[0].y)) / 2
        draw_slope(canvas, 1, noise, -run.stencil.derivative)
        draw_error_curve(canvas, list(run.errors), list(run.errors.values()), colour, joined=False)
        canvas.note("round-off", right=False, top=False)
        canvas.note("truncation", top=False)
        if run.value is not None:
            low, high = canvas.limits(1)
            canvas.handle("h", abs(float(run.h)), min(max(abs(float(run.value) - float(run.reference)), low), high))


PAGE = DerivativePage
