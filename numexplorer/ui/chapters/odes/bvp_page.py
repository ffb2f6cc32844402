"""The Boundary values page."""

import numpy as np
from PySide6.QtWidgets import QWidget

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.odes.bvp.methods import Shot
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.chapters.odes.bvp.reference import TrueSolution
from numexplorer.model.chapters.odes.bvp.topic import BvpRun
from numexplorer.model.core.scene import Scene
from numexplorer.model.inputs import items
from numexplorer.model.notation import display_name, plain, subscript, tex
from numexplorer.ui.chapters.odes.boundary_page import BoundaryPage
from numexplorer.ui.page.links import System, tridiagonal
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, frame_errors, observed_slope
from numexplorer.ui.widgets.tables.matrices import Matrices, system_blocks

GRID, SHOT = 0, 1
_AIM = 0.18  # of the interval: how far along its tangent a slope is held


class BvpPage(BoundaryPage[BvpRun]):
    topic_name = "bvp"

    def build(self) -> QWidget:
        self.plot = self.add_plot("The solution", self._draw, "x", "y")
        self.plot.dragged.connect(self._drag)
        self.chart = self.add_plot("The miss against the guess, or the error against h", self._draw_chart, "", "")
        self.chart.dragged.connect(lambda key, x, _: self._set_guess(int(key), self.chart.typed(x)))
        views = {"system": "The system", "error": "Error against h", "miss": "The miss F(b)"}
        return self.lay_out(Matrices("The tridiagonal system", largest=1.25), views, 58)

    def scene_changed(self, before: Scene | None) -> None:
        self.offer_views("Drag the first guess to aim, or drag an end", "Drag an end's value")
        new_method = before is not None and before.method != self.scene.method
        self.plot.held &= not (new_method or self.changed(before, "equation", "a", "b", "left", "right", "guesses"))

    def run_changed(self, run: BvpRun) -> None:
        ends = [float(end.value) for end in run.problem.ends if not end.is_slope]
        chart, system = self.chart, run.problem.system
        self.plot.x_axis.title, self.plot.y_axis.title = display_name(system.variable), display_name(system.names[0])
        chart.x_axis.is_log = chart.y_axis.is_log = not run.method.shoots
        chart.x_axis.title, chart.y_axis.title = ("guess b", "F(b)") if run.method.shoots else ("h", "largest error")
        if run.method.shoots:
            shots = [shot for shot in [*run.shots[:2], *run.shots[-1:]] if shot.solution.complete]
            heights = [y for shot in shots for y in shot.heights]
            misses = np.array([*run.misses.values(), *(float(shot.miss) for shot in shots)])
            reach = 3 * max((abs(float(shot.miss)) for shot in shots), default=np.inf) or np.inf
            chart.frame([*run.misses, *map(float, run.problem.guesses)], [0, *np.clip(misses, -reach, reach)])
        else:
            iterates = [doubles(step.y) for step in [*run.iterates[:1], *run.iterates[-1:]]]
            heights = [bound for y in iterates for bound in (y.min(), y.max())]
            frame_errors(chart, list(run.error_by_h), list(run.error_by_h.values()))
        self.plot.frame([float(run.problem.a), float(run.problem.b)], [*ends, *heights], margin=0.1)

    def position(self, run: BvpRun) -> str:
        if run.method.shoots:
            return f"shot {self.step + 1} of {len(run.steps)}"
        return "one solve" if len(run.steps) == 1 and run.iterates[0].system else super().position(run)

    def linear_system(self, run: BvpRun) -> System | None:
        system = run.iterates[self.step].system if run.iterates else None
        return tridiagonal("the finite-difference system of a boundary value problem", system)

    def step_changed(self, run: BvpRun) -> None:
        if not run.steps:
            self.matrices.show_parts()
            self.formula.set_latex("")
            return
        k, step = self.step, run.steps[self.step]
        if isinstance(step, Shot):
            last, older = f"b_{{{k - 1}}}", f"b_{{{k - 2}}}"
            secant = rf"{last}-F({last})\frac{{{last}-{older}}}{{F({last})-F({older})}}=" * (k > 1)
            self.formula.set_latex(rf"b_{{{k}}}={secant}{tex(step.guess)},\qquad F(b_{{{k}}})={tex(step.miss, 3)}")
            return
        unknown = "Δy" if k else "y"  # only a linear equation has a system at its first step
        parts = system_blocks(step.system, unknown, 1, -1) if step.system else ["Newton's first guess"]
        self.matrices.show_parts(*parts)
        self.formula.set_latex(r"\frac{y_{i-1}-2y_i+y_{i+1}}{h^2}=f\left(x_i,\;y_i,\;\frac{y_{i+1}-y_{i-1}}{2h}\right)")

    def _set_guess(self, k: int, text: str) -> None:
        in_use = [plain(guess) for guess in self.run.problem.guesses] if self.run else []
        guesses = items(self.scene.inputs.get("guesses", "")) or in_use
        guesses[k : k + 1] = [text]  # the field may have been cut short since the last good run
        self.playback.go_to(k)
        self.drag({"guesses": "; ".join(guesses)})

    def _drag(self, key: str, x: float, y: float) -> None:
        if not self.run:
            return
        problem = self.run.problem
        if key != "aim":
            self.drag({key: f"{problem.system.names[0]}={self.plot.typed(y, axis=1)}"})
        elif problem.ends[0].is_slope:
            self._set_guess(0, self.plot.typed(y, axis=1))
        else:
            self._set_guess(0, f"{(y - float(problem.ends[0].value)) / (_AIM * float(problem.b - problem.a)):.3g}")

    def _draw(self, canvas: Canvas, run: BvpRun) -> None:
        a, b = float(run.problem.a), float(run.problem.b)
        for x in (a, b):
            canvas.vertical(x, "muted", 1)
        if run.method.shoots:
            self._draw_shots(canvas, run.problem, run.shots)
        elif iterates := run.iterates:
            if true := run.reference if isinstance(run.reference, TrueSolution) else None:
                xs = np.linspace(a, b, 400)
                canvas.line(xs, true.curve(xs), "text", 1.3)
            every = run.problem.n // 2000 + 1
            for k in range(max(0, self.step - 8), self.step + 1):
                xs, ys = doubles(iterates[k].x[::every]), doubles(iterates[k].y[::every])
                canvas.line(xs, ys, GRID, 2.2 if k == self.step else 1.2, 1 if k == self.step else 0.4)
            if run.problem.n < 120:
                canvas.dots(xs, ys, GRID, 3.6)
            canvas.legend([("on the grid", GRID), *[("the true solution", "text")] * bool(true)])
        for key, x, end in zip(("left", "right"), (a, b), run.problem.ends, strict=True):
            if not end.is_slope:
                canvas.handle(key, x, float(end.value), "text")

    def _draw_shots(self, canvas: Canvas, problem: Problem, shots: list[Shot]) -> None:
        for k in [self.step, *range(self.step)] if shots else ():
            xs, ys = shots[k].solution.smooth[0], shots[k].heights
            canvas.line(xs, ys, SHOT, 2.6 if k == self.step else 1.3, 1 if k == self.step else 0.5)
            canvas.text(xs[-1], ys[-1], f"b{subscript(k)}", SHOT, (1, 0), bold=k == self.step)
            if k == self.step and not problem.ends[1].is_slope and shots[k].solution.complete:
                canvas.line(xs[-1], [ys[-1], float(problem.ends[1].value)], "bad", 3)
        a, left, guess = float(problem.a), problem.ends[0], float(problem.guesses[0])
        if left.is_slope:
            canvas.handle("aim", a, guess, SHOT)
        else:
            reach = _AIM * (float(problem.b) - a)
            canvas.line([a, a + reach], [float(left.value), float(left.value) + guess * reach], SHOT, 1.4, dashed=True)
            canvas.handle("aim", a + reach, float(left.value) + guess * reach, SHOT)

    def _draw_chart(self, canvas: Canvas, run: BvpRun) -> None:
        if not run.method.shoots:
            hs, errors = list(run.error_by_h), list(run.error_by_h.values())
            draw_error_curve(canvas, hs, errors, GRID)
            floor = 1e-11 * run.reference.size if isinstance(run.reference, TrueSolution) else 0
            if (slope := observed_slope(hs, errors, floor)) is not None:
                canvas.note(f"slope {slope:.2f}; theory says 2", right=False)
            canvas.vertical(float(run.problem.b - run.problem.a) / (run.problem.n + 1), "accent", 1.4)
            return
        canvas.horizontal(0, "muted", 1.2)
        canvas.line(list(run.misses), list(run.misses.values()), "text", 1.8)
        points = doubles([(shot.guess, shot.miss) for shot in run.shots[: self.step + 1]]).reshape(-1, 2)
        if len(points) > 2:
            canvas.line([*points[-3:-1, 0], points[-1, 0]], [*points[-3:-1, 1], 0], SHOT, 1.6)
        canvas.dots(points[:, 0], points[:, 1], SHOT, 4)
        for k, shot in enumerate(run.shots[:2]):
            canvas.handle(str(k), float(shot.guess), float(np.nan_to_num(float(shot.miss))), SHOT)
        for k, (x, y) in reversed(list(enumerate(points))):
            canvas.text(x, y, f"b{subscript(k)}", SHOT, (0, -1.1))
