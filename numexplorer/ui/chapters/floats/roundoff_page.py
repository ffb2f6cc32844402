"""The Round-off page."""

import math

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.chapters.floats.roundoff.methods import Step
from numexplorer.model.chapters.floats.roundoff.reference import Reference
from numexplorer.model.chapters.floats.roundoff.topic import RoundoffRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.formula.latex import to_latex
from numexplorer.model.notation import tex
from numexplorer.ui.page.plot_page import PlotPage
from numexplorer.ui.widgets.basics import card, label, split
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve

_SERIES = {"formula": ("f", 1), "rewritten": ("the rewrite g", 0)}
_WORST = 10.0  # larger errors, infinite ones too, are drawn here
_SIGNS = {"+": "+", "-": "-", "=": "-", "*": r"\times ", "/": r"\div "}


class RoundoffPage(PlotPage[RoundoffRun]):
    topic_name = "roundoff"

    def build(self) -> QWidget:
        self.plot = self.add_plot("Relative error against x", self._draw, "x", "relative error")
        self.plot.y_axis.is_log = True
        self.plot.dragged.connect(self._drag)
        self.caption = label(style="muted", wrap=True)
        listing = card(label("Each operation, rounded", "heading"), (self.table, 1), self.caption)
        return split((self.picture(hint="Drag x across the plot"), 58), (listing, 42))

    def _drag(self, _: str, x: float, y: float) -> None:
        if self.run:  # a range that was left to follow x must now stay
            ends = self.scene.inputs.get("range") or "; ".join(map(repr, self.run.problem.range))
            self.drag({"x": self.plot.typed(x), "range": ends})

    def fields_in_use(self, scene: Scene) -> set[str]:
        return super().fields_in_use(scene) - (set() if scene.inputs.get("rewritten") else {"list"})

    def scene_changed(self, before: Scene | None) -> None:
        new_arithmetic = before is not None and before.arithmetic != self.scene.arithmetic
        self.plot.held &= not (new_arithmetic or self.changed(before, "range", "x"))

    def run_changed(self, run: RoundoffRun) -> None:
        self.plot.x_axis.is_log = run.problem.is_log
        least = (run.arithmetic.epsilon or 1e-16) / 300
        self.plot.frame([*run.problem.range, run.problem.x], [least, _WORST], margin=0.04)
        if (reference := run.references.get(run.problem.shown)) and reference.truth:
            against = f"a reference that settled at {reference.digits:,} digits"
            pointer = " ◀ marks where the digits were lost." if reference.culprit is not None else ""
            self.caption.setText(f"Bold digits are correct, against {against}.{pointer}")
        else:
            self.caption.setText("The true value is not known." if run.verdict else "The true values are being found.")

    def step_changed(self, run: RoundoffRun) -> None:
        reference, digits = run.references.get(run.problem.shown), min(run.arithmetic.digits, 17)
        self.formula.set_latex(_latex(run.steps[self.step], reference, digits) if run.steps else "")

    def _draw(self, canvas: Canvas, run: RoundoffRun) -> None:
        epsilon, right = run.arithmetic.epsilon, canvas.limits(0)[1]
        canvas.vertical(run.problem.x, "muted", 1.2)
        for name, errors in reversed(run.errors.items()):
            heights = np.minimum(list(errors.values()), _WORST)
            draw_error_curve(canvas, list(errors), heights, _SERIES[name][1], joined=False)
        for level, text in ((1, "no digit left"), (math.sqrt(epsilon), "half the digits"), (epsilon, "machine ε")):
            canvas.horizontal(level, "muted", 1, dashed=True)
            canvas.text(right, level, text, "muted", (-1, -0.6))
        floor = 10 ** (canvas.view.bottom + 0.03 * canvas.view.height)
        for name in reversed(run.listings):
            # Until its error is known, x is held on the curve that an earlier run left.
            error = run.references[name].error if name in run.references else _nearest(run.errors[name], run.problem.x)
            canvas.handle("x", run.problem.x, min(max(floor, error or 0), _WORST), _SERIES[name][1])
        canvas.legend([_SERIES[name] for name in run.errors], right=False, top=True)


def _nearest(errors: dict[float, float], x: float) -> float | None:
    return errors[min(errors, key=lambda sampled: abs(sampled - x))] if errors else None


def _latex(step: Step, reference: Reference | None, digits: int) -> str:
    what, value, truly = to_latex(step.node) or r"\ldots", tex(step.value, digits), ""
    if reference and reference.errors.get(step.node, 0) > 1e-3:
        truly = rf"\qquad\text{{truly }}{tex(reference.truths[step.node].value, digits if len(value) < 9 else 6)}"
    if step.node.op in _SIGNS:
        a, b = step.operands
        return rf"{what}\;=\;{tex(a, digits)}{_SIGNS[step.node.op]}{tex(b, digits, operand=True)}\;\to\;{value}{truly}"
    return rf"{what}\;\to\;{value}{truly}"
