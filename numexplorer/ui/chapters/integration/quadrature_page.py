"""The Integration page."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.integration.quadrature.methods import RULES, Attempt, Level, Rule
from numexplorer.model.chapters.integration.quadrature.problem import Data, Problem
from numexplorer.model.chapters.integration.quadrature.sums import Panel
from numexplorer.model.chapters.integration.quadrature.topic import QuadratureRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import plain, pretty
from numexplorer.model.tables.points import Points
from numexplorer.ui.chapters.integration import panels
from numexplorer.ui.page.plot_page import PlotPage, stack
from numexplorer.ui.page.point_editing import HINT, PointEditing
from numexplorer.ui.widgets.basics import Segments, card, row
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, draw_slope, frame_errors, observed_slope
from numexplorer.ui.widgets.tables.facts import Facts
from numexplorer.ui.widgets.tables.matrices import Block, Matrices

LOCAL = 7
_MOST_ATTEMPTS_DRAWN = 3000
_STEP_NAMES = {Panel: "panel", Level: "row", Attempt: "test"}
_UNEVEN = r"\sum_i\frac{h_i}{2}(f_i+f_{i+1})"


class QuadraturePage(PlotPage[QuadratureRun]):
    topic_name = "quadrature"

    def build(self) -> QWidget:
        self._set_aside = "exp(-x^2)"  # the function, while the points come from data
        self.plot = self.add_plot("The function and the panels", self._draw, "x", "")
        self.plot.dragged.connect(self._drag)
        self.editing = PointEditing(self, self.plot, self._points)
        self.source = Segments("Integrate", {"function": "A function", "data": "Data"})
        self.source.chosen.connect(self._choose_source)
        self.form.head.addLayout(row(self.source, None))
        self.errors = self.add_plot("The error as the panels shrink", self._draw_errors, "h", "error")
        self.errors.y_axis.is_log = True
        self.depths = self.add_plot("The depth of each interval", self._draw_depths, "x", "halvings")
        self.depths.y_axis.whole = True
        self.romberg = self.add_figure(Matrices("Romberg's table", largest=1.2))
        self.sides = stack(self.errors, self.depths, self.romberg)
        self.facts = Facts("Figures")
        self._side = card((self.sides, 1), self.facts)
        return self.arrange(self.picture(), self._side, 59, 62)

    @staticmethod
    def _from_data(scene: Scene) -> bool:
        source = scene.view.get("source")
        return source != "function" and bool(source or scene.inputs.get("data")) and not scene.inputs.get("f")

    def scenes_to_run(self, scene: Scene) -> dict[str, Scene]:
        return {"": scene if self._from_data(scene) else scene.with_inputs({"data": ""})}

    def fields_in_use(self, scene: Scene) -> set[str]:
        return {"data"} if self._from_data(scene) else super().fields_in_use(scene) - {"data"}

    def completed(self, scene: Scene) -> Scene:
        n, old = scene.inputs.get("n", ""), self.scene.inputs.get("n", "")
        needs_even = scene.method in RULES and RULES[scene.method].needs.even
        is_odd = n.isdecimal() and len(n) < 8 and int(n) % 2
        if needs_even and is_odd and not self.form.fields["n"].hasFocus():
            shrinking = old.isdecimal() and len(old) < 8 and 1 < int(n) < int(old)
            return scene.with_inputs({"n": str(int(n) + (-1 if shrinking else 1))})  # the slider skips odd numbers
        return scene

    def with_file(self, name: str, text: str) -> Scene:
        scene = super().with_file(name, text).with_inputs({"f": ""}).with_view({"source": "data"})
        return replace(scene, method="trapezoid")

    def _choose_source(self, source: str) -> None:
        scene, run, f = self.scene, self.run, self.scene.inputs.get("f") or self._set_aside
        if source == "function":
            limits = {name: scene.inputs.get(name) or default for name, default in (("a", "0"), ("b", "2"))}
            self.edited.emit(scene.with_inputs({"f": f, **limits}).with_view({"source": source}), "")
        elif not self._from_data(scene):
            self._set_aside, data = f, scene.inputs.get("data", "")
            if run and isinstance(problem := run.problem, Problem) and not data:
                xs = float(problem.a) + (float(problem.b) - float(problem.a)) * np.array([0, 0.1, 0.3, 0.45, 0.7, 1])
                with np.errstate(all="ignore"):
                    lines = [f"{plain(x, 4)}\t{plain(y, 4)}" for x, y in zip(xs, problem.curve(xs), strict=True)]
                data = "\n".join(["x\ty", *lines])
            self.edited.emit(self.with_file("data", data), "")

    def scene_changed(self, before: Scene | None) -> None:
        self.source.show_key("data" if self._from_data(self.scene) else "function")
        self.plot.held &= not self.changed(before, "f", "a", "b", "data")
        self.errors.held = self.depths.held = False

    def _points(self) -> Points | None:
        return self.run.problem.points if self.run and isinstance(self.run.problem, Data) else None

    def run_changed(self, run: QuadratureRun) -> None:
        problem, method, reference = run.problem, run.method, run.reference
        self._side.setVisible(isinstance(problem, Problem))
        if isinstance(problem, Data):
            self.hint.setText(HINT if self.editing.points else "")
            self.plot.x_axis.title, self.plot.y_axis.title = problem.points.labels
            xs, ys = problem.points.numbers.doubles.T
            self.plot.frame(xs, np.append(ys, 0))
            return
        self.hint.setText("Drag the limits a and b")
        self.plot.x_axis.title, self.plot.y_axis.title = "x", ""
        ends = [float(problem.a), float(problem.b)]
        heights = problem.curve(np.linspace(ends[0], ends[1], 1001))
        heights = heights[np.isfinite(heights)]
        singular = reference is not None and reference.integral.trouble_at is not None and len(heights) > 0
        self.plot.frame(ends, np.append(np.percentile(heights, [2, 98]) if singular else heights, 0), margin=0.14)
        if isinstance(method, Rule):
            self.sides.setCurrentWidget(self.errors)
            self._show_orders(run, problem, method.order)
            return
        self.sides.setCurrentWidget(self.depths if method.step is Attempt else self.romberg)
        true = reference.value if reference else None
        rows = [["Reference", ("none" if run.verdict else "…") if true is None else pretty(true, 13)]]
        if method.step is Attempt:
            deepest = max((attempt.depth for attempt in _attempts(run)[-_MOST_ATTEMPTS_DRAWN:]), default=0)
            self.depths.frame(ends, [-0.5, deepest + 0.5], margin=0.04)
            rows.append(["Evaluations", f"{run.evaluations:,}"])
            rows.append(["On a uniform grid as fine", pretty(4 * 2**deepest + 1, 7)])
        self.facts.show_rows([], [(None, cells) for cells in rows])

    def _show_orders(self, run: QuadratureRun, problem: Problem, order: int | None) -> None:
        self.errors.x_axis.is_log, self.errors.x_axis.whole = order is not None, order is None
        self.errors.x_axis.title = "h" if order else "points n"
        floor = (run.arithmetic.epsilon or 2e-16) * _size(run)
        span, whole, local = abs(float(problem.b) - float(problem.a)), run.errors.whole, run.errors.local
        steps = [span / 2, span / 2 ** (19 if run.arithmetic.name in ("double", "exact") else 11)] if order else [1, 32]
        frame_errors(self.errors, steps, [*whole.values(), *(max(e, floor / 1e3) for e in local.values())])
        rows, kinds = [], (("global", whole, self.colour_of(run), 0), ("local, one panel", local, LOCAL, 1))
        for name, errors, colour, more in kinds:
            slope = observed_slope(list(errors), list(errors.values()), 100 * floor)
            rows.append((colour, [name, "–" if slope is None else f"{slope:.2f}", str((order or 0) + more)]))
        self.facts.show_rows(["error", "slope", "theory"] if order else [], rows if order else [])

    def position(self, run: QuadratureRun) -> str:
        return f"{_STEP_NAMES[type(run.steps[0])]} {self.step + 1:,} of {len(run.steps):,}" if run.steps else ""

    def step_changed(self, run: QuadratureRun) -> None:
        k, value = self.step, run.answer.value
        if isinstance(run.method, Rule) and 0 < k == len(run.steps) - 1 and value is not None:
            written = _UNEVEN if isinstance(run.problem, Data) else run.method.written
            self.formula.set_latex(panels.sum_latex(written, value))
        else:
            self.formula.set_latex(panels.step_latex(k, run.steps[k]) if run.steps else "")
        if run.steps and isinstance(run.steps[0], Level):
            table = np.full((k + 1, k + 1), " ", object)
            for i, level in enumerate(cast(Sequence[Level], run.steps[: k + 1])):
                table[i, : i + 1] = level.sums
            self.romberg.show_parts(Block("trapezoid sums, then extrapolations", table, 6, {(k, k): "pivot"}, most=7))

    def _drag(self, key: str, x: float, y: float) -> None:
        if key in ("a", "b"):
            self.drag({key: self.plot.typed(x)})

    def _draw(self, canvas: Canvas, run: QuadratureRun) -> None:
        problem = run.problem
        canvas.horizontal(0, "muted", 1.2)
        match run.steps[0] if run.steps else None:
            case Panel():
                panels.draw_fixed(canvas, problem, run.answer, self.step, self.colour_of(run))
            case Level() if isinstance(problem, Problem):
                panels.draw_trapezoids(canvas, problem, self.step, self.colour_of(run))
            case Attempt():
                panels.draw_attempts(canvas, _attempts(run)[: self.step + 1])
        if isinstance(problem, Data):
            self.editing.draw(canvas, *problem.points.numbers.doubles.T)
            return
        canvas.function(problem.curve, "text", 2)
        for key, x in (("a", float(problem.a)), ("b", float(problem.b))):
            canvas.handle(key, x, 0)
            canvas.text(x, 0, key, "accent", (0, 1.2), bold=True)

    def _draw_errors(self, canvas: Canvas, run: QuadratureRun) -> None:
        problem, reference = run.problem, run.reference
        if not (isinstance(run.method, Rule) and isinstance(problem, Problem) and reference):
            return
        if reference.value is None:
            canvas.note("There is no true value to measure against.")
            return
        order = run.method.order
        for errors, colour, more in ((run.errors.local, LOCAL, 1), (run.errors.whole, self.colour_of(run), 0)):
            if order and len(errors) > 3:
                h, error = list(errors.items())[3]
                draw_slope(canvas, h, error, order + more)
            draw_error_curve(canvas, list(errors), list(errors.values()), colour)
        floor = (run.arithmetic.epsilon or 2e-16) * _size(run)
        canvas.horizontal(floor, "muted", 1)
        canvas.vertical(abs(float(problem.b) - float(problem.a)) / problem.n if order else problem.n, "accent", 1.4)
        name = "round-off" if run.arithmetic.epsilon else "round-off in double"
        canvas.text(canvas.limits(0)[1], floor, name, "muted", (-1, -0.5))

    def _draw_depths(self, canvas: Canvas, run: QuadratureRun) -> None:
        shown = _attempts(run)[: self.step + 1]
        shown = shown[:: math.ceil(len(shown) / _MOST_ATTEMPTS_DRAWN) or 1]
        for accepted, colour, width in ((False, 1, 1.4), (True, "good", 3.5)):
            rows = doubles([(a.xs[0], a.xs[4], a.depth) for a in shown if a.accepted == accepted]).reshape(-1, 3)
            inset = (rows[:, 1] - rows[:, 0]) * 0.06
            canvas.segments((rows[:, 0] + inset, rows[:, 2]), (rows[:, 1] - inset, rows[:, 2]), colour, width)


def _size(run: QuadratureRun) -> float:
    truth = run.reference.integral.truth if run.reference else None
    return float(truth.size) if truth else 1


def _attempts(run: QuadratureRun) -> Sequence[Attempt]:
    """A run's steps are all of one kind."""
    return cast(Sequence[Attempt], run.steps) if run.steps and isinstance(run.steps[0], Attempt) else ()
