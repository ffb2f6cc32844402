"""The Curves page."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.interpolation.interpolate.forms import Lagrange, Monomial, Newton
from numexplorer.model.chapters.interpolation.interpolate.methods import METHODS, Interpolant
from numexplorer.model.chapters.interpolation.interpolate.topic import InterpolationRun
from numexplorer.model.chapters.interpolation.pieces import Pieces
from numexplorer.model.core.scene import Scene
from numexplorer.model.inputs import items
from numexplorer.model.notation import plain
from numexplorer.ui.chapters.interpolation import constructions
from numexplorer.ui.page.links import LARGEST_SYSTEM, System, tridiagonal
from numexplorer.ui.page.plot_page import PlotPage, stack
from numexplorer.ui.page.point_editing import HINT, MOST_DRAGGABLE, PointEditing
from numexplorer.ui.widgets.basics import Segments, card, row
from numexplorer.ui.widgets.inputs.race import Race
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, frame_errors
from numexplorer.ui.widgets.tables.matrices import Matrices

_FUNCTION_FIELDS = {"f", "a", "b", "n", "nodes"}
_SIDES = {"table": "Construction", "system": "System", "error": "Error", "n": "By n"}


class Shown(NamedTuple):
    run: InterpolationRun
    curve: Interpolant
    colour: int


class InterpolatePage(PlotPage[InterpolationRun]):
    topic_name = "interpolate"

    def build(self) -> QWidget:
        self._set_aside = "1/(1 + 25x^2)"  # the function, while the points come from data
        self.plot = self.add_plot("The points and the curve", self._draw, "x", "y")
        self.plot.dragged.connect(self._drag)
        self.editing = PointEditing(self, self.plot, lambda: self.run.problem.points if self.run else None)
        self.source = Segments("Points from", {"data": "From data", "function": "From a function"})
        self.source.chosen.connect(self._choose_source)
        self.form.head.addLayout(row(self.source, None))
        self.race = Race(self.topic.methods, "Overlay")
        self.race.changed.connect(lambda names: self.set_view("race", names))
        self.form.foot.addWidget(self.race)
        self.derivative = self.switch("derivative", "Show", {"0": "g", "1": "g′", "2": "g″"})
        self.matrices = self.add_figure(Matrices("The construction", largest=1.25))
        self.errors = self.add_plot("The error against x", self._draw_errors, "x", "f − g")
        self.by_n = self.add_plot("The largest error against n", self._draw_by_n, "n", "largest error")
        self.by_n.y_axis.is_log = True
        self.sides = stack(self.matrices, self.errors, self.by_n)
        self.mode = self.switch("side", "Side view", _SIDES)
        return self.arrange(self.picture(self.derivative), card(row(self.mode, None), (self.sides, 1)), 59, 60)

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
        problem, data = self.run.problem if self.run else None, self.scene.inputs.get("data", "")
        if problem and len(problem.x) <= MOST_DRAGGABLE and not data:
            lines = (f"{plain(x, 6)}\t{plain(y, 6)}" for x, y in zip(problem.x, problem.y, strict=True))
            data = "\n".join(["x\ty", *lines])
        return self.with_file("data", data)

    def _choose_source(self, source: str) -> None:
        scene = self.scene.with_inputs({"f": self.scene.inputs.get("f") or self._set_aside})
        if (source == "function") != self._from_function(self.scene):
            self.edited.emit(scene if source == "function" else self._as_data(), "")

    def scene_changed(self, before: Scene | None) -> None:
        scene, from_function = self.scene, self._from_function(self.scene)
        self.source.show_key("function" if from_function else "data")
        self.race.show_scene(scene)
        form = METHODS[scene.method].form if scene.method in METHODS else None
        offered = {"table": True, "system": form is Newton, "error": from_function, "n": from_function}
        self.mode.show_only([key for key, is_so in offered.items() if is_so], scene.view.get("side"))
        self.sides.setCurrentIndex({"error": 1, "n": 2}.get(self.mode.key, 0))
        self.derivative.setVisible(form is Pieces)
        self.derivative.show_key(scene.view.get("derivative") if form is Pieces else None)
        turned = before is not None and before.view.get("derivative") != scene.view.get("derivative")
        self.plot.held &= not (turned or self.changed(before, "data", "x", "y", "f", "a", "b"))
        self.errors.held = self.by_n.held = False

    def _shown(self) -> list[Shown]:
        runs = [run for run in (self.run, *self.others.values()) if run]
        return [Shown(run, run.answer.curve, self.colour_of(run)) for run in runs if run.answer]

    def run_changed(self, run: InterpolationRun) -> None:
        problem, answer, shown = run.problem, run.answer, self._shown()
        order, y = int(self.derivative.key), doubles(problem.y)
        self.plot.x_axis.title, name = problem.points.labels if problem.points else ("x", "y")
        self.plot.y_axis.title = (name, "g′", "g″")[order]
        self.hint.setText(HINT if self.editing.points else "Drag an end of the interval" if problem.f else "")
        grid = np.linspace(*problem.domain, 301)
        if order and answer and isinstance(answer.curve, Pieces):
            heights = answer.curve(grid, order)
        else:  # some of a wild swing, but not so much that the data flatten
            low, high = float(np.fmin.reduce(y)), float(np.fmax.reduce(y))
            swings = [np.clip(each.curve(grid), 1.8 * low - 0.8 * high, 1.8 * high - 0.8 * low) for each in shown]
            heights = np.concatenate([[low, high], *swings, doubles(answer.values) if answer else []])
        if run.method.form is Lagrange and 0.01 < abs(y).max() < 100:  # room for the basis, which swings about 0
            heights = np.append(heights, [-0.25 * abs(y).max(), 1])
        self.plot.frame([*problem.domain, *doubles(problem.at)], heights, margin=0.1)
        if f := problem.f:
            self.errors.frame(grid, np.concatenate([[0], *(f.curve(grid) - each.curve(grid) for each in shown)]))
            self.by_n.x_axis.is_log = any(isinstance(each.curve, Pieces) for each in shown)
            self.by_n.x_axis.whole = not self.by_n.x_axis.is_log
            errors = [pair for each in shown for pair in each.run.error_by_n.items()]
            frame_errors(self.by_n, [n for n, _ in errors], [error for _, error in errors])

    def position(self, run: InterpolationRun) -> str:
        name = "term" if run.method.is_polynomial else "piece"
        return f"{name} {self.step + 1:,} of {len(run.steps):,}" if run.steps else ""

    def linear_system(self, run: InterpolationRun) -> System | None:
        made, y = run.answer.interpolant if run.answer else None, run.problem.y
        if isinstance(made, Monomial) and len(y) <= LARGEST_SYSTEM:
            return System("Vandermonde's system for a polynomial's coefficients", lambda: (made.matrix, y))
        system = made.system if isinstance(made, Pieces) else None
        return tridiagonal("a spline's system for its coefficients b", system)

    def step_changed(self, run: InterpolationRun) -> None:
        made, x, y = run.answer.interpolant if run.answer else None, run.problem.x, run.problem.y
        self.matrices.show_parts(*(constructions.blocks(made, x, y, self.step, self.mode.key) if made else ()))
        self.formula.set_latex(constructions.latex(made, x, self.step) if made else "")

    def _drag(self, key: str, x: float, y: float) -> None:
        if key in ("a", "b"):
            self.drag({key: self.plot.typed(x)})
        elif key.startswith("at"):
            texts, k = items(self.scene.inputs.get("at", "")), int(key.split()[1])
            texts[k : k + 1] = [self.plot.typed(x)]
            self.drag({"at": "; ".join(texts)})

    def _draw(self, canvas: Canvas, run: InterpolationRun) -> None:
        problem, answer, f, shown = run.problem, run.answer, run.problem.f, self._shown()
        order, (left, right) = int(self.derivative.key), problem.domain
        for outside in ((min(canvas.view.left, left), left), (right, max(canvas.view.right, right))):
            canvas.band(*outside, "muted", 0.09)
        if f and not order:
            canvas.function(f.curve, "muted", 1.6)
        for _, curve, colour in shown[bool(answer) :]:
            if isinstance(curve, Pieces):
                canvas.function(partial(curve, derivative=order), colour, 1.8)
            elif not order:
                canvas.function(curve, colour, 1.8)
        x, y = doubles(problem.x), doubles(problem.y)
        if answer:
            constructions.draw(canvas, answer.curve, self.step, shown[0].colour, order)
        if not order:
            self.editing.draw(canvas, x, y)
        elif answer and isinstance(answer.curve, Pieces):
            canvas.cloud(x, answer.curve(x, order), "text")
        if answer and not order:
            for k, t in enumerate(doubles(problem.at)[:20]):
                canvas.handle(f"at {k}", t, float(answer.values[k]), shown[0].colour)
        for key, end in (("a", f.a), ("b", f.b)) if f else ():
            canvas.handle(key, end, canvas.view.bottom + 0.04 * canvas.view.height)
        names = [(each.run.method.title, each.colour) for each in shown]
        canvas.legend([*names, *[("f", "muted")] * (f is not None and not order)], right=False)
        canvas.note("shaded: extrapolation")

    def _draw_errors(self, canvas: Canvas, run: InterpolationRun) -> None:
        canvas.horizontal(0, "muted", 1.2)
        if f := run.problem.f:
            inside, x = np.linspace(*run.problem.domain, 600), doubles(run.problem.x)
            for _, curve, colour in self._shown():
                canvas.line(inside, f.curve(inside) - curve(inside), colour, 1.8)
            canvas.cloud(x, 0 * x, "text")

    def _draw_by_n(self, canvas: Canvas, run: InterpolationRun) -> None:
        for each, _, colour in self._shown():
            draw_error_curve(canvas, list(each.error_by_n), list(each.error_by_n.values()), colour)
        canvas.vertical(len(run.problem.x) - 1, "muted", 1.2, dashed=True)
