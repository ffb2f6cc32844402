"""The Two dimensions page."""

import numpy as np
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from numexplorer.model.chapters.interpolation.surface.topic import SurfaceRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty, subscript, tex
from numexplorer.ui.page.plot_page import PlotPage
from numexplorer.ui.widgets.basics import card
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.heat import heat_image

ALONG_Y, ALONG_X = 1, 3


class SurfacePage(PlotPage[SurfaceRun]):
    topic_name = "surface"

    def build(self) -> QWidget:
        self.image: QImage | None = None
        self.plot = self.add_plot("The interpolated surface", self._draw_map, "x", "y")
        self.plot.dragged.connect(lambda _, x, y: self.drag(self._at(x, y)))
        self.plot.clicked.connect(lambda x, y: self.edit_in_place(self._at(x, y)))
        self.cut = self.add_plot("This step's interpolation", self._draw_cut, "y", "z")
        return self.arrange(self.picture(), card(self.cut), 60, 55)

    def _at(self, x: float, y: float) -> dict[str, str]:
        return {"at": f"{self.plot.typed(x)}; {self.plot.typed(y, axis=1)}"}

    def fields_in_use(self, scene: Scene) -> set[str]:
        return super().fields_in_use(scene) - ({"z"} if scene.inputs.get("f", "").strip() else set())

    def scene_changed(self, before: Scene | None) -> None:
        self.plot.held &= not self.changed(before, "xs", "ys", "at")

    def run_changed(self, run: SurfaceRun) -> None:
        self.image = None
        if run.picture.size:
            low, high = run.picture.min(), run.picture.max()
            self.image = heat_image(run.picture.T[::-1], low, high)
            colours = f"Colours run from {pretty(low, 3)} (dark) to {pretty(high, 3)} (yellow)."
            self.hint.setText(f"Drag the point. {colours}")
        self.plot.frame([*run.problem.xs, run.problem.at[0]], [*run.problem.ys, run.problem.at[1]], margin=0.05)

    def position(self, run: SurfaceRun) -> str:
        return f"cut {self.step + 1} of {len(run.steps)}" if run.steps else ""

    def step_changed(self, run: SurfaceRun) -> None:
        if not run.steps:
            self.formula.set_latex("")
            return
        cut, (x, y), xs, z = run.steps[self.step], run.problem.at, run.problem.xs, run.problem.z
        letter, at, x = ("x", x, x) if self.step == len(xs) else ("y", y, xs[self.step])
        fixed = f"y = {pretty(y, 4)}" if letter == "x" else f"x{subscript(self.step)} = {pretty(x, 4)}"
        self.cut.x_axis.title = f"{letter}, at {fixed}"
        self.cut.held = False
        self.cut.frame([*cut.nodes, at], [z.min(), z.max(), cut.result])
        self.formula.set_latex(rf"\text{{along }}{letter}:\quad g({tex(x, 5)},\,{tex(y, 5)})={tex(cut.result)}")

    def _draw_map(self, canvas: Canvas, run: SurfaceRun) -> None:
        (x, y), xs, ys = run.problem.at, run.problem.xs, run.problem.ys
        if self.image is not None:
            canvas.image(self.image, (xs[0], xs[-1], ys[0], ys[-1]), smooth=True)
        if run.problem.z.size <= 2500:
            canvas.dots(np.repeat(xs, len(ys)), np.tile(ys, len(xs)), "text", 2.6, hollow=True)
        done = xs[: self.step + 1]
        canvas.segments((done, ys[0]), (done, ys[-1]), "#ffffff", 1, 0.55)
        along_x = self.step == len(xs)
        across = [min(xs[0], x), max(xs[-1], x)] if along_x else xs[self.step]
        up = y if along_x else [min(ys[0], y), max(ys[-1], y)]
        canvas.line(across, up, "#ffffff", 5)
        canvas.line(across, up, ALONG_X if along_x else ALONG_Y, 2.6)
        canvas.dots(done, y, "#ffffff", 6)
        canvas.dots(done, y, ALONG_Y, 4.4)
        canvas.handle("at", x, y, ALONG_X)

    def _draw_cut(self, canvas: Canvas, run: SurfaceRun) -> None:
        if run.steps:
            cut, along_x = run.steps[self.step], self.step == len(run.problem.xs)
            colour, at = ALONG_X if along_x else ALONG_Y, run.problem.at[not along_x]
            canvas.vertical(at, "muted", 1.2, dashed=True)
            canvas.function(cut.curve, colour, 2.4)
            canvas.dots(cut.nodes, cut.values, ALONG_Y if along_x else "text", 4, hollow=not along_x)
            canvas.dots(at, cut.result, colour, 6)
            canvas.text(at, cut.result, pretty(cut.result, 5), colour, (1, -1))
