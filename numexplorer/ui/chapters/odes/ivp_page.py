"""The Initial values page."""

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QCheckBox, QWidget

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.odes.ivp.problem import start_text
from numexplorer.model.chapters.odes.ivp.stability import origin, scaled_eigenvalues
from numexplorer.model.chapters.odes.ivp.topic import IvpRun
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.scene import Scene
from numexplorer.model.inputs import with_assigned
from numexplorer.model.notation import display_name, subscript
from numexplorer.ui.chapters.odes import flow, ivp_side
from numexplorer.ui.chapters.odes.flow import Inside, Path
from numexplorer.ui.page.plot_page import PlotPage, stack
from numexplorer.ui.widgets.basics import Choice, card, row
from numexplorer.ui.widgets.inputs.projection import Projection
from numexplorer.ui.widgets.inputs.race import Race
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, frame_errors, observed_slope
from numexplorer.ui.widgets.tables.facts import Facts
from numexplorer.ui.widgets.tables.matrices import Matrices

_SIDES = {
    "h": "Error against h",
    "work": "Error against evaluations",
    "sizes": "Step sizes",
    "stability": "Stability region",
    "tableau": "Butcher tableau",
}
_STAGES = {"all": "All", **{str(k): f"k{subscript(k + 1)}" for k in range(7)}}


class IvpPage(PlotPage[IvpRun]):
    topic_name = "ivp"

    def build(self) -> QWidget:
        self.paths: dict[str, Path] = {}
        self.axes = (0, 1)  # columns of (t, x₁, x₂, …)
        self.inside: Inside | None = None
        self.plot = self.add_plot("The solution", self._draw, "t", "x")
        self.plot.dragged.connect(lambda key, x, y: self.drag(self._start_at(x, y, int(key))))
        self.plot.clicked.connect(lambda x, y: self.edit_in_place(self._start_at(x, y, self.axes[1])))
        self.plane = self.switch("plot", "Plot", {"plane": "Phase plane", "time": "Against t"})
        self.projection = Projection()
        self.projection.changed.connect(lambda names: self.set_view("axes", names))
        self.look_inside = QCheckBox("Inside a step")
        self.look_inside.clicked.connect(lambda on: self.set_view("inside", on))
        self.stages = self.switch("stage", "Stage", _STAGES)
        self.race = Race(self.topic.methods)
        self.race.changed.connect(lambda names: self.set_view("race", names))
        self.mode = Choice("Side view", _SIDES)
        self.mode.chosen.connect(lambda key: self.set_view("side", key))
        self.chart = self.add_plot("The side view", self._draw_side, "", "")
        self.tableau = self.add_figure(Matrices("The Butcher tableau", largest=1.4))
        self.sides = stack(self.chart, self.tableau)
        self.orders = Facts("Observed orders")
        controls = row(self.plane, None, self.look_inside, self.fit_button()), row(self.projection, self.stages, None)
        picture = card(*controls, (self.plot, 1), self.formula)
        side = card(row((self.mode, 1), self.race.as_button()), (self.sides, 1), self.orders)
        return self.arrange(picture, side, 60, 66)

    def scenes_to_run(self, scene: Scene) -> dict[str, Scene]:
        return {"": scene} | {name: replace(scene, method=name) for name in self.race.chosen_in(scene)}

    def fields_in_use(self, scene: Scene) -> set[str]:
        return super().fields_in_use(scene) - ({"n"} if scene.inputs.get("h", "").strip() else set())

    def scene_changed(self, before: Scene | None) -> None:
        view = self.scene.view
        self.race.show_scene(self.scene)
        self.plane.show_key(view.get("plot"))
        self.look_inside.setChecked(bool(view.get("inside")))
        self.mode.setCurrentIndex(max(0, self.mode.findData(str(view.get("side")))))
        self.sides.setCurrentIndex(self.mode.currentData() == "tableau")
        turned = before is not None and any(before.view.get(key) != view.get(key) for key in ("plot", "axes", "inside"))
        self.plot.held &= not (turned or self.changed(before, "equations", "start", "t0", "t1"))
        self.chart.held = False

    def run_changed(self, run: IvpRun) -> None:
        runs, kept = {"": run, **self.others}, {path.run: path for path in self.paths.values()}
        self.paths = {name: kept.get(each) or Path(each) for name, each in runs.items()}
        for path in self.paths.values():
            path.catch_up()
        names = run.problem.system.names
        in_plane = len(names) > 1 and self.plane.key == "plane"
        self.plane.setVisible(len(names) > 1)
        self.projection.show_names(names if in_plane else names[:1], self.scene.view.get("axes"))
        self.axes = (1 + self.projection.indices[0], 1 + self.projection.indices[1]) if in_plane else (0, 1)
        titles = [display_name(name) for name in (run.problem.system.variable, *names)]
        self.plot.x_axis.title = titles[self.axes[0]]
        self.plot.y_axis.title = titles[self.axes[1]] if in_plane else ", ".join(titles[1:5])
        self.stages.show_only(["all", *map(str, range(len(run.problem.tableau.b)))], self.scene.view.get("stage"))
        self.stages.setVisible(self.look_inside.isChecked())
        self._frame_side(run)

    def _shown_columns(self, run: IvpRun) -> list[int]:
        return [self.axes[1]] if self.axes[0] or self.inside else list(range(1, 1 + min(len(run.problem.x0), 4)))

    def _frame_whole(self, run: IvpRun) -> None:
        own, solution = self.paths[""].up_to(len(run.steps)), run.reference.solution
        true = flow.rows_of(solution) if solution else own
        span, ranges = [float(run.problem.t0), float(run.problem.t1)], []
        for columns in ([self.axes[0]], self._shown_columns(run)):
            values = true[:, columns]
            if columns != [0] and values.size and not (solution and solution.complete):
                # Near a blow-up the points crowd, so sizes are taken at even times.
                times = np.linspace(true[0, 0], true[-1, 0], 50)[:-2]
                places = np.searchsorted(abs(true[:, 0] - true[0, 0]), abs(times - true[0, 0]))
                values = values[places.clip(max=len(true) - 1)]
            low, high = (values.min(), values.max()) if values.size else (0, 1)
            wild = np.clip(own[:, columns].ravel(), 2.5 * low - 1.5 * high, 2.5 * high - 1.5 * low)
            ranges.append(span if columns == [0] else np.concatenate([[low, high], wild]))
        self.plot.frame(ranges[0], ranges[1])

    def _frame_side(self, run: IvpRun) -> None:
        mode, across, up = self.mode.currentData(), self.chart.x_axis, self.chart.y_axis
        racing = mode in ("h", "work")
        across.is_log, up.is_log, self.chart.square = racing, mode != "stability", mode == "stability"
        across.title = {"h": "h", "work": "evaluations", "sizes": run.problem.system.variable}.get(mode, "Re hλ")
        up.title = "error at t₁" if racing else "h" if mode == "sizes" else "Im hλ"
        rows = []
        if racing:
            runs = [path.run for path in self.paths.values()]
            xs, errors = ivp_side.race_points([trial for each in runs for trial in each.trials], mode == "work")
            size = max((float(end.size) for end in run.reference.ends or ()), default=0) or 1
            frame_errors(self.chart, xs, np.minimum(errors, 1e4 * size))
            for each in runs:
                slope = observed_slope(*ivp_side.race_points(each.trials, False), floor=1e-11 * size)
                observed = "–" if slope is None else f"{slope:.2f}"
                rows.append((self.colour_of(each), [each.method.title, observed, str(each.problem.tableau.order)]))
        elif mode == "sizes":
            self.chart.frame([float(run.problem.t0), float(run.problem.t1)], ivp_side.sizes_of(run.steps)[1])
        elif run.steps:
            first_and_last = {min(1, len(run.steps) - 1), len(run.steps) - 1}
            met = [scaled_eigenvalues(run.problem, run.steps, k) for k in first_and_last]
            z = np.concatenate([[-3.6, 1.2, 3.4j, -3.4j], *met])
            self.chart.frame(z.real, z.imag)
        self.orders.show_rows(["", "order", "theory"] if rows else [], rows)

    def step_changed(self, run: IvpRun) -> None:
        problem, steps, k = run.problem, run.steps, self.step
        looking = self.look_inside.isChecked() and k > 0
        self.inside = Inside.of(problem, origin(steps, k), steps[k]) if looking else None
        stage = int(self.stages.key) if looking and self.stages.key != "all" else None
        self.formula.set_latex(flow.step_latex(problem, k, steps[k], self.inside, stage) if steps else "")
        self.tableau.show_parts(ivp_side.tableau_block(problem.tableau, stage))
        if self.inside is None:
            self._frame_whole(run)
            return
        rows = np.vstack([self.inside.points, self.inside.end, self.inside.local])
        true = self._true_end(run)
        near = [rows[:, axis] if true is None else [*rows[:, axis], *true[axis : axis + 1]] for axis in self.axes]
        self.plot.held &= self.dragging
        self.plot.frame(near[0], near[1], margin=0.4, glide=True)

    def _true_end(self, run: IvpRun) -> Doubles | None:
        t = float(run.steps[self.step].t)
        return doubles([t, *true]) if (true := run.reference.at(t)) else None

    def _start_at(self, x: float, y: float, column: int) -> dict[str, str]:
        if not self.run:
            return {}
        names = self.run.problem.system.names
        moved = {names[column - 1]: self.plot.typed(y, axis=1)}
        if self.axes[0]:
            moved[names[self.axes[0] - 1]] = self.plot.typed(x)
        return {"start": with_assigned(start_text(self.scene.inputs.get("start", "")), moved)}

    def _draw(self, canvas: Canvas, run: IvpRun) -> None:
        a, columns = self.axes[0], self._shown_columns(run)
        if len(run.problem.x0) == (2 if a else 1) and run.steps:
            flow.draw_field(canvas, run.problem.system, self.axes, float(run.steps[self.step].t))
        # Beside a long adaptive run it would only be a second tangle.
        is_tangle = run.answer.accepted >= 300 and run.problem.tableau.is_adaptive
        if reference := None if self.concealed or is_tangle else run.reference.solution:
            true = flow.rows_of(reference)
            for b in columns:
                canvas.line(true[:, a], true[:, b], "text", 1.3)
        for name, path in reversed(self.paths.items()):
            rows = path.up_to(len(path.run.steps) if name and not self.concealed else self.step)
            colour, is_short = self.colour_of(path.run), len(rows) < 300
            for k, b in enumerate(columns):
                canvas.line(rows[:, a], rows[:, b], colour, 2.2 if is_short else 1, dashed=is_short and k % 2 == 1)
                if len(rows) < 150:
                    canvas.dots(rows[:, a], rows[:, b], colour, 3.2, shaped=True)
        colour = self.colour_of(run)
        if self.inside:
            stages = len(self.inside.points) + 1 if self.stages.key == "all" else int(self.stages.key) + 1
            flow.draw_inside(canvas, self.inside, self.axes, stages, colour, self._true_end(run))
        for b in columns if run.steps else ():
            start, now = (list(map(float, (step.t, *step.x))) for step in (run.steps[0], run.steps[self.step]))
            canvas.dots(now[a], now[b], colour if run.steps[self.step].accepted else "bad", 8, opacity=0.35)
            canvas.handle(str(b), start[a], start[b], colour)
            if len(columns) > 1:
                canvas.text(start[a], start[b], display_name(run.problem.system.names[b - 1]), "text", (-1, 0))
        methods = [(path.run.method.title, self.colour_of(path.run)) for path in self.paths.values()]
        local = [("true from this step's start", 2)] * bool(self.inside)
        canvas.legend([*methods, *[("true solution", "text")] * bool(reference), *local])

    def _draw_side(self, canvas: Canvas, run: IvpRun) -> None:
        mode = self.mode.currentData()
        if mode in ("h", "work"):
            for path in self.paths.values():
                xs, errors = ivp_side.race_points(path.run.trials, mode == "work")
                draw_error_curve(canvas, xs, errors, self.colour_of(path.run))
            if accepted := run.answer.accepted:
                h = abs(float(run.problem.t1 - run.problem.t0)) / accepted
                canvas.vertical(run.evaluations if mode == "work" else h, "accent", 1.4)
            untyped = "against a reference" if run.trials else "no true value at t₁" if run.verdict else ""
            against = "against the typed solution" if run.verdict and run.reference.typed else untyped
            canvas.note(against, top=False, right=mode == "h")
        elif len(run.steps) > 1:
            draw = ivp_side.draw_sizes if mode == "sizes" else ivp_side.draw_stability
            draw(canvas, run, self.step, self.colour_of(run))
