"""Each root finder's construction, drawn over the graph of f."""

import math
from collections.abc import Sequence

import numpy as np

from numexplorer.model.chapters.roots.roots.methods import Point, Step
from numexplorer.model.chapters.roots.roots.topic import RootRun
from numexplorer.model.notation import subscript
from numexplorer.ui.widgets.plots.canvas import Canvas

_TRAIL = 30  # the picture keeps so many first steps, and so many before the cursor
_RUNGS = 7


def _coordinates(points: Sequence[Point | Step]) -> tuple[list[float], list[float]]:
    plain = [point.point if isinstance(point, Step) else point for point in points]
    return [float(p.x) for p in plain], [float(p.y) for p in plain]


def draw_iteration(
    canvas: Canvas, run: RootRun, cursor: int, colour: int, starts: Sequence[float], show_root: bool
) -> None:
    upto = range(min(cursor + 1, len(run.steps)))
    shown = sorted({*upto[:_TRAIL], *upto[-_TRAIL:]})
    cobweb, own_starts = run.problem.seeks_fixed_point, len(run.problem.starts)
    if shown and (bracket := run.steps[cursor].bracket):
        canvas.band(float(bracket[0].x), float(bracket[1].x), colour)
    canvas.horizontal(0, "muted", 1.2)
    if cobweb:
        canvas.function(lambda x: x, "muted", 1.4)
    canvas.function(run.problem.curve, "text")
    for k in shown:
        _construction(canvas, run.steps[k], colour, current=k == cursor, cobweb=cobweb, faint=10 < k < cursor - 4)
    if run.verdict and run.verdict.reason == "zero-slope" and cursor == len(run.steps) - 1:
        canvas.horizontal(float(run.steps[-1].fx), colour, 2.6)
    _ladder(canvas, [run.steps[k] for k in shown], colour)
    if run.reference.root and show_root:
        root = float(run.reference.root.x)
        canvas.dots(root, root if cobweb else 0, "text", 4.5, hollow=True)
    for k, x in enumerate(starts):
        canvas.handle(f"x{k}", x, x if cobweb else 0, colour if k < own_starts else "muted")
    # The current label first, then the starts: later ones give way.
    labelled = [(k, float(run.steps[k].x), float(run.steps[k].fx)) for k in [*shown[-1:], *shown[:-1]]]
    labelled[1:1] = [(k, x, float(run.problem.curve(np.array(x)))) for k, x in enumerate(starts[:own_starts])]
    for k, x, fx in labelled:
        away = -1 if fx < (x if cobweb else 0) else 1
        canvas.text(x, x if cobweb else 0, f"x{subscript(k)}", colour, (away * 0.7 * cobweb, away), bold=k == cursor)
    if len(starts) > own_starts:
        canvas.text(starts[1], starts[1] if cobweb else 0, "x₁ of the others", "muted", (0, 2.2))
    canvas.legend([("y = f(x)", "text"), *([("y = x", "muted")] if cobweb else [])], right=False)
    if shown and not canvas.view.left <= (x := float(run.steps[cursor].x)) <= canvas.view.right and x == x:
        name = f"x{subscript(cursor)} is out of view"
        canvas.note(f"{name} →" if x > canvas.view.right else f"← {name}", colour, x > canvas.view.right, top=False)


def _construction(canvas: Canvas, step: Step, colour: int, current: bool, cobweb: bool, faint: bool) -> None:
    x, fx = float(step.x), float(step.fx)
    xs, ys = _coordinates(step.through)
    width, opacity = (2.6, 1.0) if current else (1.2, 0.22) if faint and not cobweb else (1.7, 0.7)
    if cobweb:
        if xs:  # up to the curve, then across to the diagonal
            canvas.line([xs[0], xs[0], x], [xs[0], x, x], colour, width, opacity)
            canvas.dots([xs[0], x], [x, x], colour, 4.5 if current else 2.5)
        return
    if step.kind in ("tangent", "chord"):
        if current:
            # From the nearer point, and the slope as it was used, so that it holds at any zoom.
            slope = float(step.slope) if step.slope is not None else np.divide(ys[1] - ys[0], xs[1] - xs[0])
            canvas.function(lambda t: ys[-1] + slope * (t - xs[-1]), colour, 1.2, opacity=0.5)
        ends = np.array(sorted(zip([*xs, x], [*ys, 0.0], strict=True)))[[0, -1]]
        canvas.line(ends[:, 0], ends[:, 1], colour, width, opacity)
    elif step.kind == "parabola" and len(set(ys)) == 3:
        heights = np.linspace(min(*ys, 0), max(*ys, 0), 200)
        terms = (
            xs[i] * np.prod([(heights - ys[j]) / (ys[i] - ys[j]) for j in range(3) if j != i], axis=0) for i in range(3)
        )
        canvas.line(sum(terms), heights, colour, width, opacity)
    canvas.line([x, x], [0, fx], colour, 1.2, opacity, dashed=True)
    canvas.dots([x, x], [0, fx], colour, 5 if current else 3.2)
    if current:
        canvas.dots(xs, ys, colour, 5, hollow=True)


def _ladder(canvas: Canvas, steps: Sequence[Step], colour: int) -> None:
    """The brackets so far as bars along the bottom, each above the next."""
    spans = [canvas.pixels(_coordinates(step.bracket)[0], 0)[:, 0] for step in steps if step.bracket]
    spans = [span for span in spans if abs(span[1] - span[0]) < 3 * canvas.width][:_RUNGS]
    gap = 7 * canvas.theme.weight
    for k, span in enumerate(spans):
        height = canvas.height - gap * (_RUNGS - k)
        canvas.stroke(np.column_stack([span, [height, height]]), canvas.pen(colour, 3, 0.75))


def overview(run: RootRun, starts: Sequence[float]) -> tuple[list[float], list[float]]:
    """Points to frame: the starts, the root, and the iterates until they run away."""
    xs = [*starts, *([float(run.reference.root.x)] if run.reference.root else [])]
    explodes = run.verdict is not None and run.verdict.reason in ("diverged", "pole")
    first = [x for step in run.steps[: 4 if explodes else 12] if math.isfinite(x := float(step.x))]
    reach = 12 * max(max(xs) - min(xs), abs(xs[0]) / 2, 0.5)
    xs += [x for x in first if abs(x - xs[0]) < reach]
    spread = max(xs) - min(xs)
    # Room enough to see the shape of the curve, and to drag a start somewhere new.
    margin = max(0.2 * spread, min(spread, 0.3 * max(map(abs, xs)))) or max(abs(xs[0]), 2.0)
    left, right = min(xs) - margin, max(xs) + margin
    curve, heights = run.problem.curve(np.linspace(left, right, 101)), run.problem.curve(np.array(xs))
    ys = [*heights[np.isfinite(heights)].tolist(), *((left, right) if run.problem.seeks_fixed_point else (0.0,))]
    if np.isfinite(curve).any():  # most of the curve, but not the flanks of a pole
        tall = 1.5 * (max(ys) - min(ys)) or math.inf
        heights = np.sort(curve[np.isfinite(curve)])
        ys += np.clip(heights[[len(heights) // 10, -1 - len(heights) // 10]], min(ys) - tall, max(ys) + tall).tolist()
    return [left, right], [*ys, min(ys) - 0.08 * (max(ys) - min(ys))]


def close_up(steps: Sequence[Step], cursor: int, cobweb: bool) -> tuple[list[float], list[float]] | None:
    """Points to frame when following: those of this step, or of the last that doubles can still draw."""
    for step in reversed(steps[max(0, cursor - 2 * _TRAIL) : cursor + 1]):
        xs, ys = _coordinates([*step.through, step])
        ys += xs if cobweb else [0.0]
        if all(map(math.isfinite, xs)) and max(xs) - min(xs) > 2e-13 * max(map(abs, xs)):
            return xs, ys
    return None
