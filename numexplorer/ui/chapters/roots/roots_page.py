"""The Iteration page."""

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QCheckBox, QWidget

from numexplorer.model.chapters.roots.roots.equation import Finding
from numexplorer.model.chapters.roots.roots.methods import METHODS
from numexplorer.model.chapters.roots.roots.topic import RootRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty
from numexplorer.model.truth.rates import Rate
from numexplorer.ui.chapters.roots import geometry
from numexplorer.ui.chapters.roots.errors import Racer, draw_errors
from numexplorer.ui.chapters.roots.step_formula import step_latex
from numexplorer.ui.page.plot_page import PlotPage
from numexplorer.ui.widgets.basics import card, configure, label, row
from numexplorer.ui.widgets.inputs.race import Race
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import frame_errors
from numexplorer.ui.widgets.tables.facts import Facts

_MODES = {"steps": "By step", "evaluations": "By evaluations", "order": "Order"}
_FIXED_POINT = {name for name, method in METHODS.items() if method.needs.fixed_point}


class RootsPage(PlotPage[RootRun]):
    topic_name = "roots"

    def build(self) -> QWidget:
        self.racers: list[Racer] = []
        self.plot = self.add_plot("Graph of f, with the iterates", self._draw_graph, "x", "")
        self.plot.dragged.connect(lambda name, x, _: self.drag({name: self.plot.typed(x)}))
        self.follow = configure(QCheckBox("Follow the iterates"), toolTip="Zoom in on each step as it is taken")
        self.follow.clicked.connect(lambda on: self.set_view("follow", on))
        self.errors = self.add_plot("Errors", self._draw_errors, "", "")
        self.errors.y_axis.is_log = True
        self.mode = self.switch("errors", "Error plot", _MODES)
        self.caption = label(style="muted", wrap=True)
        self.rates = Facts("Order and constant, observed and in theory")
        # Fixed point solves another equation, so it cannot join the others' race. They can join its.
        self.race = Race({name: title for name, title in self.topic.methods.items() if name not in _FIXED_POINT})
        self.race.changed.connect(lambda names: self.set_view("race", names))
        self.form.foot.addWidget(self.race)
        errors = card(row(self.mode, None), (self.errors, 1), self.caption, self.rates)
        return self.arrange(self.picture(self.follow, hint="Drag x₀ along the axis"), errors, 60, 62)

    def scenes_to_run(self, scene: Scene) -> dict[str, Scene]:
        problem = scene
        if scene.method in _FIXED_POINT:
            problem = scene.with_inputs({"f": "x = " + scene.inputs.get("f", "").rpartition("=")[2]})
        return {"": scene} | {name: replace(problem, method=name) for name in self.race.chosen_in(scene)}

    def scene_changed(self, before: Scene | None) -> None:
        self.follow.setChecked(bool(self.scene.view.get("follow")))
        self.mode.show_key(self.scene.view.get("errors"))
        self.race.show_scene(self.scene)
        self.errors.held = False
        rivals = len(self.race.chosen_in(self.scene))
        if before is None or rivals != len(self.race.chosen_in(before)):
            self.right.setSizes([62_000 + 4500 * rivals, 38_000 - 4500 * rivals])
        if before and not self.dragging and _picture_of(before) != _picture_of(self.scene):
            self.plot.held = False
        elif before and before.inputs.get("parameters") != self.scene.inputs.get("parameters"):
            self.plot.held |= not self.follow.isChecked()  # so that it is the curve that moves

    def run_changed(self, run: RootRun) -> None:
        self.racers = [Racer(each, self.colour_of(each)) for each in (run, *self.others.values())]
        mode, root = self.mode.key, run.reference.root
        size = "|εₙ|" if root else "|Δxₙ|"
        across, up = self.errors.x_axis, self.errors.y_axis
        across.is_log, across.whole = mode == "order", mode != "order"
        across.title = {"steps": "n", "evaluations": "evaluations of f and f′", "order": size}[mode]
        up.title = size.replace("ₙ", "ₙ₊₁") if mode == "order" else size
        xs, ys = (np.concatenate(values) for values in zip(*(r.points(mode) for r in self.racers), strict=True))
        frame_errors(self.errors, xs, ys)
        against = f"Against a high-precision root, r = {pretty(root.x, 7)}" if root else None
        self.caption.setText(against or "Step sizes, for want of a root")
        self.rates.show_rows(["", "order p", "theory", "constant k", "theory"], [_rates(r, root) for r in self.racers])

    def step_changed(self, run: RootRun) -> None:
        self.formula.set_latex(step_latex(run.steps, self.step) if run.steps else "")
        cobweb = run.problem.seeks_fixed_point
        near = geometry.close_up(run.steps, self.step, cobweb) if self.follow.isChecked() else None
        if near:
            self.plot.held &= self.dragging
            self.plot.frame(*near, margin=0.35, glide=True)
        else:
            self.plot.frame(*geometry.overview(run, self._starts(run)), glide=self.follow.isChecked())

    def position(self, run: RootRun) -> str:
        starts = len(run.problem.starts)
        taken = self.step + 1 - starts
        return f"step {taken:,} of {len(run.steps) - starts:,}" if taken > 0 else "start"

    def _starts(self, run: RootRun) -> list[float]:
        starts = max((each.problem.starts for each in (run, *self.others.values())), key=len)
        return [float(x) for x in starts]

    def _draw_graph(self, canvas: Canvas, run: RootRun) -> None:
        geometry.draw_iteration(canvas, run, self.step, self.racers[0].colour, self._starts(run), not self.concealed)

    def _draw_errors(self, canvas: Canvas, run: RootRun) -> None:
        draw_errors(canvas, self.racers, self.mode.key, self.step)


def _picture_of(scene: Scene) -> tuple[object, ...]:
    return scene.method, scene.view.get("follow"), *(scene.inputs.get(name) for name in ("f", "x0", "x1"))


def _rates(racer: Racer, main: Finding | None) -> tuple[int, list[str]]:
    run, root = racer.run, racer.run.reference.root
    if root is None:
        reason = run.verdict.reason if run.verdict else None
        return racer.colour, [run.method.title, f"fails: {reason.replace('-', ' ')}" if reason else "…"]
    if main and root.distance(main.x) > root.equation.tiny(main.x, 18):
        return racer.colour, [run.method.title, f"goes to another root, {pretty(root.x)}"]

    def texts(rate: Rate | None) -> tuple[str, str]:
        return f"{rate.order:.2f}" if rate else "–", pretty(rate.constant, 3) if rate and rate.constant else "–"

    (p, k), (theory_p, theory_k) = texts(run.reference.observed), texts(run.reference.theory)
    return racer.colour, [run.method.title, p, theory_p, k, theory_k]
