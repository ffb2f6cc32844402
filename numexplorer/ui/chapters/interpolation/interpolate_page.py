"""The Curves page."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QStackedWidget, QWidget

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.chapters.interpolation.interpolate.topic import InterpolationRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.inputs import items
from numexplorer.model.notation import plain
from numexplorer.ui.chapters.interpolation.constructions import (
    construction_blocks,
    construction_latex,
    draw_construction,
)
from numexplorer.ui.page.links import LARGEST_SYSTEM, System, tridiagonal
from numexplorer.ui.page.page import Page
from numexplorer.ui.page.point_editing import HINT, MOST_DRAGGABLE, PointEditing
from numexplorer.ui.widgets.basics import Segments, card, label, row, split
from numexplorer.ui.widgets.inputs.race import Race
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, frame_errors
from numexplorer.ui.widgets.tables.matrices import Matrices

_FUNCTION_FIELDS = {"f", "a", "b", "n", "nodes"}


class InterpolatePage(Page[InterpolationRun]):
    topic_name = "interpolate"

    def build(self) -> QWidget:
        self._set_aside = "1/(1 + 25x^2)"  # the function, while the points come from data
        self.plot = self.add_plot("The points and the curve", self._draw, "x", "y")
        self.plot.dragged.connect(self._drag)
        self.editing = PointEditing(self, self.plot, lambda: self.run.points if self.run else None)
        self.source = Segments("Points from", {"data": "From data", "function": "From a function"})
        self.source.chosen.connect(self._choose_source)
        self.form.head.addLayout(row(self.source, None))
        self.race = Race(self.topic.methods, "Overlay")
        self.race.changed.connect(lambda names: self.set_view("race", names))
        self.form.foot.addWidget(self.race)
        self.derivative = Segments("Show", {"0": "g", "1": "g′", "2": "g″"})
        self.derivative.chosen.connect(lambda key: self.set_view("derivative", key))
        self.matrices = self.add_figure(Matrices("The construction", largest=1.25))
        self.errors = self.add_plot("The error against x", self._draw_errors, "x", "f − g")
        self.by_n = self.add_plot("The largest error against n", self._draw_by_n, "n", "largest error")
        self.by_n.y_axis.is_log = True
        self.sides = QStackedWidget()
        for widget in (self.matrices, self.errors, self.by_n):
            self.sides.addWidget(widget)
        self.mode = Segments("Side view", {"table": "Construction", "system": "System", "error": "Error", "n": "By n"})
        self.mode.chosen.connect(lambda mode: self.set_view("side", mode))
        self.hint = label(style="muted", wrap=True)
        picture = card(row((self.hint, 1), self.derivative, self.fit_button()), (self.plot, 1), self.formula)
        side = split((card(row(self.mode, None), (self.sides, 1)), 60), (card(self.table), 40), vertical=True)
        return split((picture, 59), (side, 41))

    @staticmethod
    def _from_function(scene: Scene) -> bool:
        return bool(scene.inputs.get("f", "").strip()) or scene.view.get("source") == "function"

    def scenes_to_run(self, scene: Scene) -> dict[str, Scene]:
        scene = scene.with_inputs({"data": ""}) if self._from_function(scene) else scene
        return {"": scene} | {name: replace(scene, method=name) for name in self.race.chosen_in(scene)}

    def fields_in_use(self, scene: Scene) -> set[str]:
        unused = {"data"} if self._from_function(scene) else set(_FUNCTION_FIELDS)
        return super().fields_in_use(scene) - unused - (set() if scene.inputs.get("ends") == "clamped" else {"slopes"})

    def completed(self, scene: Scene) -> Scene:
        if scene.inputs.get("f") != self.scene.inputs.get("f") and self.form.fields["f"].hasFocus():
            return scene.with_view({"source": "function"})  # so that the field stays while it is empty
        clamped = scene.inputs.get("ends") == "clamped" != self.scene.inputs.get("ends")
        return scene.with_inputs({"slopes": scene.inputs.get("slopes") or "0; 0"}) if clamped else scene

    def with_file(self, name: str, text: str) -> Scene:
        return super().with_file(name, text).with_inputs({"f": ""}).with_view({"source": "data"})

    def _as_data(self) -> Scene:
        """The same points, now free to be moved."""
        self._set_aside = self.scene.inputs.get("f") or self._set_aside
        run, data = self.run, self.scene.inputs.get("data", "")
        if run and run.x is not None and len(run.x) <= MOST_DRAGGABLE and not data:
            data = "\n".join(["x\ty", *(f"{plain(x, 6)}\t{plain(y, 6)}" for x, y in zip(run.x, run.y, strict=True))])
        return self.with_file("data", data)

    def _choose_source(self, source: str) -> None:
        scene = self.scene.with_inputs({"f": self.scene.inputs.get("f") or self._set_aside})
        if (source == "function") != self._from_function(self.scene):
            self.edited.emit(scene if source == "function" else self._as_data(), "")

    def scene_changed(self, before: Scene | None) -> None:
        scene, from_function = self.scene, self._from_function(self.scene)
        self.source.show_key("function" if from_function else "data")
        self.race.show_scene(scene)
        offered = {"table": True, "system": scene.method == "newton", "error": from_function, "n": from_function}
        self.mode.show_only([key for key, is_so in offered.items() if is_so], scene.view.get("side"))
        self.sides.setCurrentIndex({"error": 1, "n": 2}.get(self.mode.key, 0))
        smooth = scene.method in ("spline", "pchip", "linear")
        self.derivative.setVisible(smooth)
        self.derivative.show_key(scene.view.get("derivative") if smooth else None)
        turned = before is not None and before.view.get("derivative") != scene.view.get("derivative")
        self.plot.held &= not (turned or self.changed(before, "data", "x", "y", "f", "a", "b"))
        self.errors.held = self.by_n.held = False

    def _shown(self) -> list[tuple[InterpolationRun, int]]:
        runs: list[Any] = [self.run, *self.others.values()]
        return [(run, list(self.topic.methods).index(run.scene.method)) for run in runs if run and run.curve]

    def run_changed(self, run: InterpolationRun) -> None:
        if run.x is None:
            return
        order, y = int(self.derivative.key), doubles(run.y)
        self.plot.x_axis.title, name = run.points.labels if run.points else ("x", "y")
        self.plot.y_axis.title = (name, "g′", "g″")[order]
        self.hint.setText(HINT if self.editing.points else "Drag an end of the interval" if run.formula else "")
        grid = np.linspace(*run.domain, 301)
        if order and run.curve:
            heights = run.curve(grid, order)
        else:  # some of a wild swing, but not so much that the data flatten
            low, high = float(np.fmin.reduce(y)), float(np.fmax.reduce(y))
            swings = [
                np.clip(each.curve(grid), 1.8 * low - 0.8 * high, 1.8 * high - 0.8 * low) for each, _ in self._shown()
            ]
            heights = np.concatenate([[low, high], *swings, doubles(run.values) if run.curve else []])
        if run.scene.method == "lagrange" and 0.01 < abs(y).max() < 100:  # room for the basis, which swings about 0
            heights = np.append(heights, [-0.25 * abs(y).max(), 1])
        self.plot.frame([*run.domain, *doubles(run.at)], heights, margin=0.1)
        if run.formula:
            f = on_arrays(run.formula, ["x"], DOUBLE)
            self.errors.frame(grid, np.concatenate([[0], *(f(grid) - each.curve(grid) for each, _ in self._shown())]))
            self.by_n.x_axis.is_log = not all(each.is_polynomial for each, _ in self._shown())
            self.by_n.x_axis.whole = not self.by_n.x_axis.is_log
            studies = [each.error_by_n for each, _ in self._shown()]
            frame_errors(
                self.by_n, [n for study in studies for n in study], [e for study in studies for e in study.values()]
            )

    def position(self, run: InterpolationRun) -> str:
        return (
            f"{'term' if run.is_polynomial else 'piece'} {self.step + 1:,} of {len(run.steps):,}" if run.steps else ""
        )

    def linear_system(self, run: InterpolationRun) -> System | None:
        if run.steps and run.scene.method == "vandermonde" and len(run.x) <= LARGEST_SYSTEM:
            return System(
                "Vandermonde's system for a polynomial's coefficients", lambda: (run.interpolant.matrix, run.y)
            )
        is_spline = bool(run.steps) and run.scene.method == "spline"
        return tridiagonal("a spline's system for its coefficients b", run.interpolant.system if is_spline else None)

    def step_changed(self, run: InterpolationRun) -> None:
        self.matrices.show_parts(*(construction_blocks(run, self.step, self.mode.key) if run.steps else ()))
        self.formula.set_latex(construction_latex(run, self.step) if run.steps else "")

    def _drag(self, key: str, x: float, y: float) -> None:
        if key in ("a", "b"):
            self.drag({key: self.plot.typed(x)})
        elif key.startswith("at"):
            texts, k = items(self.scene.inputs.get("at", "")), int(key.split()[1])
            texts[k : k + 1] = [self.plot.typed(x)]
            self.drag({"at": "; ".join(texts)})

    def _draw(self, canvas: Canvas, run: InterpolationRun) -> None:
        if run.x is None:
            return
        order, (left, right), shown = int(self.derivative.key), run.domain, self._shown()
        for outside in ((min(canvas.view.left, left), left), (right, max(canvas.view.right, right))):
            canvas.band(*outside, "muted", 0.09)
        if run.formula and not order:
            canvas.function(on_arrays(run.formula, ["x"], DOUBLE), "muted", 1.6)
        for other, colour in shown[bool(run.curve) :]:
            if not (order and other.is_polynomial):
                canvas.function((lambda t, g=other.curve: g(t, order)) if order else other.curve, colour, 1.8)  # type: ignore[misc]
        x, y = doubles(run.x), doubles(run.y)
        if run.steps:
            draw_construction(canvas, run, self.step, shown[0][1], order)
        if order:
            canvas.cloud(x, run.curve(x, order) if run.curve else y * np.nan, "text")
        else:
            self.editing.draw(canvas, x, y)
        for k, t in enumerate(doubles(run.at)[:20] if run.steps and not order else ()):
            canvas.handle(f"at {k}", t, float(run.values[k]), shown[0][1])
        for key in ("a", "b") if run.formula else ():
            canvas.handle(key, float(run.inputs.number(key)), canvas.view.bottom + 0.04 * canvas.view.height)
        names = [(self.topic.methods[each.scene.method], colour) for each, colour in shown]
        canvas.legend([*names, *[("f", "muted")] * (run.formula is not None and not order)], right=False)
        canvas.note("shaded: extrapolation")

    def _draw_errors(self, canvas: Canvas, run: InterpolationRun) -> None:
        canvas.horizontal(0, "muted", 1.2)
        if run.formula and run.x is not None:
            f = on_arrays(run.formula, ["x"], DOUBLE)
            for each, colour in self._shown():
                inside = np.linspace(*run.domain, 600)
                canvas.line(inside, f(inside) - each.curve(inside), colour, 1.8)
            canvas.cloud(doubles(run.x), 0 * doubles(run.x), "text")

    def _draw_by_n(self, canvas: Canvas, run: InterpolationRun) -> None:
        for each, colour in self._shown():
            draw_error_curve(canvas, list(each.error_by_n), list(each.error_by_n.values()), colour)
        if run.x is not None:
            canvas.vertical(len(run.x) - 1, "muted", 1.2, dashed=True)


PAGE = InterpolatePage
