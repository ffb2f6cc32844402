"""The Integration page."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QStackedWidget, QWidget

from numexplorer.model.arithmetic import doubles
from numexplorer.model.notation import plain, pretty
from numexplorer.model.quadrature.run import QuadratureRun
from numexplorer.model.scene import Scene
from numexplorer.ui.chapters.quadrature import panels
from numexplorer.ui.page import Page
from numexplorer.ui.point_editing import HINT, PointEditing
from numexplorer.ui.widgets.basics import Segments, card, label, row, split
from numexplorer.ui.widgets.canvas import Canvas
from numexplorer.ui.widgets.error_curve import draw_error_curve, draw_slope, frame_errors, observed_slope
from numexplorer.ui.widgets.facts import Facts
from numexplorer.ui.widgets.matrices import Block, Matrices

LOCAL = 7
_MOST_ATTEMPTS_DRAWN = 3000


class QuadraturePage(Page[QuadratureRun]):
    topic_name = "quadrature"

    def build(self) -> QWidget:
        self._set_aside = "exp(-x^2)"  # the function, while the points come from data
        self.plot = self.add_plot("The function and the panels", self._draw, "x", "")
        self.plot.dragged.connect(self._drag)
        self.editing = PointEditing(self, self.plot, lambda: self.run.points if self.run else None)
        self.source = Segments("Integrate", {"function": "A function", "data": "Data"})
        self.source.chosen.connect(self._choose_source)
        self.form.head.addLayout(row(self.source, None))
        self.errors = self.add_plot("The error as the panels shrink", self._draw_errors, "h", "error")
        self.errors.y_axis.is_log = True
        self.depths = self.add_plot("The depth of each interval", self._draw_depths, "x", "halvings")
        self.depths.y_axis.whole = True
        self.romberg = self.add_figure(Matrices("Romberg's table", largest=1.2))
        self.sides = QStackedWidget()
        for widget in (self.errors, self.depths, self.romberg):
            self.sides.addWidget(widget)
        self.hint, self.facts = label(style="muted", wrap=True), Facts("Figures")
        self._side = card((self.sides, 1), self.facts)
        picture = card(row((self.hint, 1), self.fit_button()), (self.plot, 1), self.formula)
        return split((picture, 59), (split((self._side, 62), (card(self.table), 38), vertical=True), 41))

    @staticmethod
    def _from_data(scene: Scene) -> bool:
        return (
            scene.view.get("source") != "function"
            and bool(scene.view.get("source") or scene.inputs.get("data"))
            and not scene.inputs.get("f")
        )

    def scenes_to_run(self, scene: Scene) -> dict[str, Scene]:
        return {"": scene if self._from_data(scene) else scene.with_inputs({"data": ""})}

    def fields_in_use(self, scene: Scene) -> set[str]:
        return {"data"} if self._from_data(scene) else super().fields_in_use(scene) - {"data"}

    def completed(self, scene: Scene) -> Scene:
        n, old = scene.inputs.get("n", ""), self.scene.inputs.get("n", "")
        if (
            scene.method == "simpson"
            and n.isdecimal()
            and len(n) < 8
            and int(n) % 2
            and not self.form.fields["n"].hasFocus()
        ):
            shrinking = old.isdecimal() and len(old) < 8 and 1 < int(n) < int(old)
            return scene.with_inputs({"n": str(int(n) + (-1 if shrinking else 1))})  # the slider skips odd numbers
        return scene

    def with_file(self, name: str, text: str) -> Scene:
        return replace(
            super().with_file(name, text).with_inputs({"f": ""}).with_view({"source": "data"}), method="trapezoid"
        )

    def _choose_source(self, source: str) -> None:
        scene, run = self.scene, self.run
        if source == "function":
            limits = {name: scene.inputs.get(name) or default for name, default in (("a", "0"), ("b", "2"))}
            self.edited.emit(
                scene.with_inputs({"f": scene.inputs.get("f") or self._set_aside, **limits}).with_view(
                    {"source": source}
                ),
                "",
            )
        elif not self._from_data(scene):
            self._set_aside, data = scene.inputs.get("f") or self._set_aside, scene.inputs.get("data", "")
            if run and run.formula and not data:
                xs = float(run.a) + (float(run.b) - float(run.a)) * np.array([0, 0.1, 0.3, 0.45, 0.7, 1])
                with np.errstate(all="ignore"):
                    data = "\n".join(
                        ["x\ty", *(f"{plain(x, 4)}\t{plain(y, 4)}" for x, y in zip(xs, run.curve(xs), strict=True))]
                    )
            self.edited.emit(self.with_file("data", data), "")

    def scene_changed(self, before: Scene | None) -> None:
        self.source.show_key("data" if self._from_data(self.scene) else "function")
        self.plot.held &= not self.changed(before, "f", "a", "b", "data")
        self.errors.held = self.depths.held = False

    def _colour(self, run: QuadratureRun) -> int:
        return list(self.topic.methods).index(run.scene.method)

    def run_changed(self, run: QuadratureRun) -> None:
        self._side.setVisible(run.formula is not None)
        self.hint.setText("Drag the limits a and b" if run.formula else HINT if self.editing.points else "")
        if run.formula is None:
            if run.points:
                self.plot.x_axis.title, self.plot.y_axis.title = run.points.labels
                self.plot.frame(run.points.numbers.doubles[:, 0], np.append(run.points.numbers.doubles[:, 1], 0))
            return
        self.plot.x_axis.title, self.plot.y_axis.title = "x", ""
        ends = [float(run.a), float(run.b)]
        heights = run.curve(np.linspace(ends[0], ends[1], 1001))
        heights = heights[np.isfinite(heights)]
        singular = run.truth is not None and run.truth.trouble_at is not None and len(heights) > 0
        self.plot.frame(ends, np.append(np.percentile(heights, [2, 98]) if singular else heights, 0), margin=0.14)
        self.sides.setCurrentIndex({"adaptive-simpson": 1, "romberg": 2}.get(run.scene.method, 0))
        true = run.truth.value if run.truth and run.truth.kind == "finite" else None
        rows: list[Any] = [(None, ["Reference", "none" if true is None else pretty(true, 13)])]
        if run.rule:
            self._show_orders(run)
            return
        if run.scene.method == "adaptive-simpson":
            deepest = max((attempt.depth for attempt in run.steps[-_MOST_ATTEMPTS_DRAWN:]), default=0)
            self.depths.frame(ends, [-0.5, deepest + 0.5], margin=0.04)
            rows += [
                (None, ["Evaluations", f"{run.evaluations:,}"]),
                (None, ["On a uniform grid as fine", pretty(4 * 2**deepest + 1, 7)]),
            ]
        self.facts.show_rows([], rows)

    def _show_orders(self, run: QuadratureRun) -> None:
        order = run.rule.order if run.rule else None
        self.errors.x_axis.is_log, self.errors.x_axis.whole = order is not None, order is None
        self.errors.x_axis.title = "h" if order else "points n"
        floor = (run.arithmetic.epsilon or 2e-16) * (run.truth.size if run.truth else 1)
        span = abs(float(run.b) - float(run.a))
        steps = [span / 2, span / 2 ** (19 if run.arithmetic.name in ("double", "exact") else 11)] if order else [1, 32]
        frame_errors(
            self.errors, steps, [*run.global_errors.values(), *(max(e, floor / 1e3) for e in run.local_errors.values())]
        )
        rows = []
        for name, errors, colour, more in (
            ("global", run.global_errors, self._colour(run), 0),
            ("local, one panel", run.local_errors, LOCAL, 1),
        ):
            slope = observed_slope(list(errors), list(errors.values()), 100 * floor)
            rows.append((colour, [name, "–" if slope is None else f"{slope:.2f}", str((order or 0) + more)]))
        self.facts.show_rows(["error", "slope", "theory"] if order else [], rows if order else [])

    def position(self, run: QuadratureRun) -> str:
        what = "panel" if run.rule else "row" if run.scene.method == "romberg" else "test"
        return f"{what} {self.step + 1:,} of {len(run.steps):,}" if run.steps else ""

    def step_changed(self, run: QuadratureRun) -> None:
        self.formula.set_latex(panels.step_latex(run, self.step) if run.steps else "")
        if run.scene.method == "romberg" and run.steps:
            table = np.full((self.step + 1, self.step + 1), " ", object)
            for k, entries in enumerate(run.steps[: self.step + 1]):
                table[k, : k + 1] = entries
            self.romberg.show_parts(
                Block("trapezoid sums, then extrapolations", table, 6, {(self.step, self.step): "pivot"}, most=7)
            )

    def _drag(self, key: str, x: float, y: float) -> None:
        if key in ("a", "b"):
            self.drag({key: self.plot.typed(x)})

    def _draw(self, canvas: Canvas, run: QuadratureRun) -> None:
        canvas.horizontal(0, "muted", 1.2)
        if run.steps and run.rule:
            panels.draw_fixed(canvas, run, self.step, self._colour(run))
        elif run.steps and run.scene.method == "romberg":
            panels.draw_trapezoids(canvas, run, self.step, self._colour(run))
        elif run.steps:
            panels.draw_attempts(canvas, run.steps[: self.step + 1])
        if run.formula:
            canvas.function(run.curve, "text", 2)
            for key, x in (("a", float(run.a)), ("b", float(run.b))):
                canvas.handle(key, x, 0)
                canvas.text(x, 0, key, "accent", (0, 1.2), bold=True)
        elif run.points:
            self.editing.draw(canvas, run.points.numbers.doubles[:, 0], run.points.numbers.doubles[:, 1])

    def _draw_errors(self, canvas: Canvas, run: QuadratureRun) -> None:
        if not (run.rule and run.formula and run.truth):
            return
        if run.truth.kind != "finite":
            canvas.note("There is no true value to measure against.")
            return
        order = run.rule.order
        for errors, colour, more in ((run.local_errors, LOCAL, 1), (run.global_errors, self._colour(run), 0)):
            if order and len(errors) > 3:
                h, error = list(errors.items())[3]
                draw_slope(canvas, h, error, order + more)
            draw_error_curve(canvas, list(errors), list(errors.values()), colour)
        floor = (run.arithmetic.epsilon or 2e-16) * run.truth.size
        canvas.horizontal(floor, "muted", 1)
        canvas.vertical(abs(float(run.b) - float(run.a)) / run.n if order else run.n, "accent", 1.4)
        name = "round-off" if run.arithmetic.epsilon else "round-off in double"
        canvas.text(canvas.limits(0)[1], floor, name, "muted", (-1, -0.5))

    def _draw_depths(self, canvas: Canvas, run: QuadratureRun) -> None:
        if run.scene.method != "adaptive-simpson":
            return
        shown = run.steps[: self.step + 1]
        shown = shown[:: math.ceil(len(shown) / _MOST_ATTEMPTS_DRAWN) or 1]
        for accepted, colour, width in ((False, 1, 1.4), (True, "good", 3.5)):
            rows = doubles([(a.xs[0], a.xs[4], a.depth) for a in shown if a.accepted == accepted]).reshape(-1, 3)
            inset = (rows[:, 1] - rows[:, 0]) * 0.06
            canvas.segments((rows[:, 0] + inset, rows[:, 2]), (rows[:, 1] - inset, rows[:, 2]), colour, width)


PAGE = QuadraturePage
