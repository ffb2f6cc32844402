"""The Newton basins page."""

import cmath
from collections.abc import Generator, Sequence
from itertools import islice

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.chapters.roots.basins.methods import orbit
from numexplorer.model.chapters.roots.basins.picture import Shares
from numexplorer.model.chapters.roots.basins.polynomial import Root, factored_text
from numexplorer.model.chapters.roots.basins.problem import MAX_SIDE, read_window
from numexplorer.model.chapters.roots.basins.topic import BasinRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import plain, pretty, subscript, tex
from numexplorer.model.topics import start
from numexplorer.ui.chapters.roots.shading import NO_ROOT, Shaded, root_colour
from numexplorer.ui.guard import guarded
from numexplorer.ui.page.plot_page import PlotPage
from numexplorer.ui.widgets.basics import Choice, card, configure, label, row, split
from numexplorer.ui.widgets.plots.canvas import Canvas, View
from numexplorer.ui.widgets.plots.png import png_in_slices
from numexplorer.ui.widgets.tables.facts import Facts

_LISTED = 8  # roots in the legend
_ORBIT = 64  # steps drawn


def _percent(share: float) -> str:
    return "< 0.1%" if 0 < share < 0.0005 else f"{share:.1%}"


def _named(k: int, root: Root) -> str:
    return f"r{subscript(k + 1)} = {pretty(root.z, 4)}"


@guarded
class BasinsPage(PlotPage[BasinRun]):
    topic_name = "basins"
    has_picture = True

    def build(self) -> QWidget:
        self.layers: list[Shaded] = []  # oldest first; the old shows until the new covers it
        self.hover: list[complex] = []
        self._roots_in_hand: list[Root] = []
        self.plot = self.add_plot("Basins of attraction", self._draw, "Re z", "Im z", square=True)
        self.plot.has_grid = False
        self.plot.moved.connect(lambda: self.edit({"window": _text(self.plot.wanted)}, "window"))
        self.plot.resized.connect(lambda: QTimer.singleShot(0, self, self.rerun_wanted.emit))
        self.plot.hovered.connect(self._hover)
        self.plot.dragged.connect(self._drag)
        self.plot.released.connect(self._roots_in_hand.clear)
        self.plot.released.connect(self.rerun_wanted)
        self.plot.clicked.connect(lambda x, y: self.edit({"at": plain(self._typed(x, y))}))
        self.plot.double_clicked.connect(lambda x, y: self._add_root(self._typed(x, y)))
        self.plot.handle_removed.connect(lambda key: self.edit({"at": ""}) if key == "at" else self._remove_root(key))
        self.legend = Facts("Roots, their colours and their shares of the picture")
        self.add = configure(QPushButton("Add a root"), toolTip="Or double-click in the picture")
        self.add.clicked.connect(lambda: self._add_root(self._free_place()))
        self.remove = Choice("Remove a root", {})
        self.remove.setPlaceholderText("Remove…")
        self.remove.setToolTip("Or right-click a root in the picture")
        self.remove.chosen.connect(self._remove_root)
        self.form.add_row("", row(self.add, (self.remove, 1)))
        shade = label("The darker the colour, the more steps it took.", "muted", wrap=True)
        of_roots, of_orbit = label("Roots reached most often", "heading"), label("Orbit of z₀", "heading")
        return split((self.picture(), 71), (card(of_roots, self.legend, shade, of_orbit, (self.table, 1)), 29))

    def showEvent(self, event: QShowEvent) -> None:
        QTimer.singleShot(300, self, kernel.warm_up)  # after the first picture, which it would slow

    def same_example(self, before: Scene, after: Scene) -> bool:
        return before.inputs.get("f") == after.inputs.get("f")

    def scenes_to_run(self, scene: Scene) -> dict[str, Scene]:
        """The picture is of what the plot shows, a sample for each of its device pixels; in a drag, for every other."""
        width, height = (min(side, MAX_SIDE) // (1 + bool(self.plot.grabbed)) or 1 for side in self.plot.device_size())
        if read_window(scene, self.topic) is None:
            return {"": scene}  # to be refused with its cause
        return {"": scene.with_inputs({"window": _text(self.plot.view), "size": f"{width}x{height}"})}

    def scene_changed(self, before: Scene | None) -> None:
        self.hover = []
        if window := read_window(self.scene, self.topic):
            if before is None:
                self.plot.home = View(*window)
            self.plot.go_to(View(*window))

    def picture_at(self, size: str) -> Generator[float | None, None, bytes]:
        """What is in view, widened to the shape of the picture."""
        scene, view = self.scene.with_inputs({"size": size.replace("×", "x")}), self.plot.wanted
        width, height = start(scene).problem.size
        half = max(view.width / width, view.height / height) / 2  # of a pixel
        x, y = view.left + view.width / 2, view.bottom + view.height / 2
        widened = View(x - half * width, x + half * width, y - half * height, y + half * height)
        run = start(scene.with_inputs({"window": _text(widened)}))
        assert isinstance(run, BasinRun)
        shaded = None
        try:
            while shaded is None or shaded.rows < height:
                run.advance(0.005)
                if run.error:
                    raise run.error
                if len(run.pictures) == 2:
                    shaded = shaded or Shaded(run.pictures[1], run.pictures[0])
                    shaded.catch_up()
                yield 0.8 * (run.progress or 0)
        finally:
            run.stop()
        return (yield from png_in_slices(shaded.pixels, lambda share: 0.8 + 0.2 * share))

    def run_changed(self, run: BasinRun) -> None:
        newest = self.layers[-1].picture if self.layers else None
        for picture in run.pictures[run.pictures.index(newest) + 1 if newest in run.pictures else 0 :]:
            if picture.rows_done:
                self.layers.append(Shaded(picture, run.pictures[0]))
        covering = max((k for k, layer in enumerate(self.layers) if layer.picture.complete), default=0)
        self.layers = self.layers[covering:][:1] + self.layers[covering + 1 :][-1:]
        for layer in self.layers:
            layer.catch_up()
        if run.pictures and run.pictures[0].rows_done:
            self._show_legend(run.shares())

    def _show_legend(self, shares: Shares) -> None:
        roots, listed, lost = shares
        commonest = sorted(sorted(listed, key=lambda k: -listed[k])[:_LISTED])
        rows = [(root_colour(k), [_named(k, roots[k]), _percent(listed[k])]) for k in commonest]
        if len(listed) > _LISTED:
            rest = sum(listed.values()) - sum(listed[k] for k in commonest)
            rows.append(("card", [f"{len(listed) - _LISTED:,} more", _percent(rest)]))
        self.legend.show_rows([], [*rows, (NO_ROOT, ["no convergence", _percent(lost)])])
        roots = self._movable_roots()
        self.add.setVisible(bool(roots))
        self.remove.setVisible(len(roots) > 1)
        self.remove.set_options({str(k): _named(k, root) for k, root in enumerate(roots)})
        self.remove.setCurrentIndex(-1)
        moving = " The roots can be dragged." if roots else ""
        self.hint.setText(f"Scroll to zoom, click to place z₀.{moving}")

    def step_changed(self, run: BasinRun) -> None:
        k = self.step
        rule = r"z_{{{0}}}=z_{{{1}}}-\frac{{f(z_{{{1}}})}}{{f'(z_{{{1}}})}}"
        if run.problem.start is None:
            self.formula.set_latex(rule.format("n+1", "n"))
        elif run.steps and k == 0:
            self.formula.set_latex(f"z_0={tex(run.problem.start, 5)}")
        elif run.steps:
            self.formula.set_latex(f"{rule.format(k, k - 1)}={tex(run.steps[k])}")

    def _draw(self, canvas: Canvas, run: BasinRun) -> None:
        for layer in self.layers:
            canvas.image(*layer.image(), smooth=layer.picture.labels.shape[1] < 0.9 * canvas.width)
        _draw_orbit(canvas, self.hover, 1.4)
        _draw_orbit(canvas, run.steps[max(0, self.step - _ORBIT) : self.step + 1], 2.2)
        if run.problem.start is not None:
            canvas.handle("at", run.problem.start.real, run.problem.start.imag, "text")
            canvas.text(run.problem.start.real, run.problem.start.imag, "z₀", bold=True, offset=(0, -1.2))
        movable = bool(self._movable_roots())
        roots = run.dynamics.roots[:200] if run.dynamics else []
        if not movable:
            canvas.dots([root.z.real for root in roots], [root.z.imag for root in roots], "#ffffff", 3.5)
        for k, root in enumerate(roots):
            if movable:
                canvas.handle(str(k), root.z.real, root.z.imag, root_colour(k))
            if k < 24:
                canvas.text(root.z.real, root.z.imag, f"r{subscript(k + 1)}", offset=(0, 1.2))
        if run.problem.at_precision_limit:
            canvas.note("The limit of double precision: no closer zoom is possible", "bad")

    def _hover(self, point: tuple[float, float] | None) -> None:
        dynamics = self.run.dynamics if self.run else None
        self.hover = []
        if point and dynamics:
            with np.errstate(all="ignore"):
                points = orbit(dynamics.correction, complex(*point), dynamics.max_steps, dynamics.tol)
                self.hover = list(islice(points, _ORBIT))
        self.plot.redraw()

    # Moving, adding and removing roots rewrites f as a product, so that the scene stays plain text.

    def _movable_roots(self) -> list[Root]:
        dynamics = self.run.dynamics if self.run else None
        return list(dynamics.roots) if dynamics and dynamics.catalogue is None else []

    def _typed(self, x: float, y: float) -> complex:
        return complex(float(self.plot.typed(x)), float(self.plot.typed(y, axis=1)))

    def _drag(self, key: str, x: float, y: float) -> None:
        if key == "at":
            self.drag({"at": plain(self._typed(x, y))})
            return
        # As they were when it was picked up: passing over another root must not merge the two.
        roots = self._roots_in_hand
        roots[:] = roots or self._movable_roots()
        if int(key) < len(roots):
            roots[int(key)] = Root(self._typed(x, y), roots[int(key)].multiplicity)
            self.drag({"f": factored_text(roots)})

    def _add_root(self, z: complex) -> None:
        if roots := self._movable_roots():
            self.edit({"f": factored_text([*roots, Root(z)])})

    def _remove_root(self, key: str) -> None:
        if rest := [root for k, root in enumerate(self._movable_roots()) if k != int(key)]:
            self.edit({"f": factored_text(rest)})

    def _free_place(self) -> complex:
        view, roots = self.plot.view, self._movable_roots()
        centre = complex(view.left + view.right, view.bottom + view.top) / 2
        size = min(view.width, view.height)
        places = [centre + cmath.rect(r * size, k * 0.7854) for r in (0.15, 0.35) for k in range(8)]
        best = max(places, key=lambda z: min((abs(z - root.z) for root in roots), default=0))
        return self._typed(best.real, best.imag)


def _text(view: View) -> str:
    return "; ".join(map(plain, view))


def _draw_orbit(canvas: Canvas, points: Sequence[complex], width: float) -> None:
    """White on a dark edge, to show on any colour."""
    zs = np.array(points, complex)
    for colour, extra in (("#10141a", 1.8), ("#ffffff", 0)):
        canvas.line(zs.real, zs.imag, colour, width + extra)
        canvas.dots(zs.real, zs.imag, colour, 1.4 + width + extra / 2)
