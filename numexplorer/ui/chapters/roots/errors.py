"""The error plots: against the step, against evaluations, and |εₙ₊₁| against |εₙ|."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from numexplorer.model.chapters.roots.roots.topic import RootRun
from numexplorer.model.core.numbers import Doubles
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.error_curve import draw_error_curve, draw_slope

_MOST_POINTS = 300


@dataclass
class Racer:
    """One method's errors. Where it found no root, the sizes of its steps stand in."""

    run: RootRun
    colour: int

    @cached_property
    def indices(self) -> list[int]:
        count = len(self.run.steps) - (self.run.reference.root is None)
        return np.linspace(0, count - 1, min(max(count, 0), _MOST_POINTS)).round().astype(int).tolist()

    def _size(self, k: int) -> float:
        steps, root = self.run.steps, self.run.reference.root
        return float(root.distance(steps[k].x)) if root else abs(float(steps[k + 1].x) - float(steps[k].x))

    @cached_property
    def errors(self) -> Doubles:
        return np.array([self._size(k) for k in self.indices])

    @cached_property
    def pairs(self) -> tuple[Doubles, Doubles]:
        following = [self._size(k + 1) for k in self.indices[:-1]]
        return self.errors[:-1], np.array(following)

    def points(self, mode: str) -> tuple[Doubles, Doubles]:
        if mode == "order":
            return self.pairs
        xs = [self.run.costs[k] for k in self.indices] if mode == "evaluations" else self.indices
        return np.array(xs, float), self.errors


def draw_errors(canvas: Canvas, racers: list[Racer], mode: str, cursor: int) -> None:
    """The first racer is the page's own method, and follows the cursor."""
    for racer in reversed(racers):
        if racer is racers[0] or mode == "order":
            _theory(canvas, racer, mode, racers[0].colour)
        k = cursor - (mode == "order")
        current = int(np.searchsorted(racer.indices, k)) if racer is racers[0] and k >= 0 else None
        xs, errors = racer.points(mode)
        draw_error_curve(canvas, xs, errors, racer.colour, mode != "order", racer.run.reference.root is None, current)


def _theory(canvas: Canvas, racer: Racer, mode: str, first: int) -> None:
    """The line of slope p, or the errors that |εₙ₊₁| = k|εₙ|ᵖ leads back to from the last good one."""
    rate = racer.run.reference.theory
    if not (rate and rate.constant):
        return
    p, log_k = rate.order, np.log10(rate.constant)
    if mode == "order":
        draw_slope(canvas, 1, rate.constant, p, racer.colour)
        if racer.colour == first:
            canvas.note("╌ theory, of slope p", right=False)
        return
    xs, errors = racer.points(mode)
    start = len(xs) // 2
    if len(xs) > 2 and errors[start] > 0:
        n = np.array(racer.indices) - racer.indices[start]
        log_error, fixed = np.log10(errors[start]), 0 if p == 1 else log_k / (1 - p)
        logs = log_error + n * log_k if p == 1 else fixed + (log_error - fixed) * p ** n.astype(float)
        canvas.line(xs, 10 ** np.clip(logs, -300, 300), "muted", 1.1, dashed=True)
        canvas.note("╌ theory")
