"""What each rule really integrates, drawn over f; and its step, typeset."""

from collections.abc import Sequence

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.integration.quadrature.methods import Answer, Attempt, Level, Step
from numexplorer.model.chapters.integration.quadrature.problem import Data, Problem
from numexplorer.model.chapters.integration.quadrature.sums import Panel
from numexplorer.model.core.numbers import Doubles, Real
from numexplorer.model.notation import tex
from numexplorer.ui.widgets.plots.canvas import Canvas, Colour

_MOST_PANELS = 250


def _parabola(xs: Doubles, ys: Doubles, pixels: float) -> tuple[Doubles, Doubles]:
    s = np.linspace(-1, 1, int(min(max(pixels / 6, 3), 40)))
    return xs[1] + s * (xs[2] - xs[1]), ys[1] + s * (ys[2] - ys[0]) / 2 + s * s * (ys[0] - 2 * ys[1] + ys[2]) / 2


def _shade(canvas: Canvas, xs: Doubles, ys: Doubles, colour: Colour, strength: float) -> None:
    outline = np.concatenate([xs[:1], xs, xs[-1:]]), np.concatenate([[0], ys, [0]])
    canvas.fill(*outline, colour, strength)
    canvas.line(outline[0], outline[1], colour, 1.3)


def draw_fixed(canvas: Canvas, problem: Problem | Data, answer: Answer, cursor: int, colour: int) -> None:
    panels, made = answer.panels, answer.sum
    xs, ys = (problem.x, problem.y) if isinstance(problem, Data) else (made.nodes if made else (), answer.values)
    nodes, values = doubles(xs), doubles(ys)
    a, b = (nodes[0], nodes[-1]) if isinstance(problem, Data) else (float(problem.a), float(problem.b))
    if len(panels) > _MOST_PANELS:  # too thin to tell apart
        last = (cursor + 1) * (len(nodes) // len(panels))
        every = last // 1000 + 1
        _shade(canvas, nodes[: last + 1 : every], values[: last + 1 : every], colour, 0.25)
        return
    pixels, edge = abs(b - a) / canvas.view.width * canvas.width / len(panels), a
    for k, panel in enumerate(panels[: cursor + 1]):
        xs, ys = doubles(panel.xs), doubles(panel.ys)
        if len(xs) == 1:  # a rectangle as wide as the node's weight
            xs, ys = np.array([edge, edge := edge + float(panel.width)]), np.repeat(ys, 2)
        elif len(xs) == 3:
            xs, ys = _parabola(xs, ys, pixels)
        _shade(canvas, xs, ys, colour, 0.42 if k == cursor < len(panels) - 1 else 0.2)
    canvas.dots(nodes, values, colour, 3.6 if len(nodes) < 60 else 2)


def draw_attempts(canvas: Canvas, attempts: Sequence[Attempt]) -> None:
    """Accepted panels, and the interval under test with both of its approximations."""
    accepted = [attempt for attempt in attempts[-20 * _MOST_PANELS :] if attempt.accepted]
    if len(accepted) > _MOST_PANELS:
        xs, ys = (doubles([getattr(attempt, name)[0] for attempt in accepted]) for name in ("xs", "ys"))
        _shade(canvas, xs, ys, "good", 0.2)
    for attempt in [*(accepted if len(accepted) <= _MOST_PANELS else ()), attempts[-1]]:
        xs, ys = doubles(attempt.xs), doubles(attempt.ys)
        pixels = abs(xs[2] - xs[0]) / canvas.view.width * canvas.width
        halves = np.hstack([_parabola(xs[:3], ys[:3], pixels), _parabola(xs[2:], ys[2:], pixels)])
        _shade(canvas, halves[0], halves[1], "good" if attempt.accepted else 1, 0.2)
    coarse = _parabola(xs[::2], ys[::2], 2 * pixels)
    canvas.line(coarse[0], coarse[1], 3, 1.8, dashed=True)
    canvas.dots(xs, ys, "good" if attempts[-1].accepted else 1, 4)
    canvas.legend([("accepted", "good"), ("S₂, to be halved", 1), ("S₁", 3)])


def draw_trapezoids(canvas: Canvas, problem: Problem, level: int, colour: int) -> None:
    xs = np.linspace(float(problem.a), float(problem.b), 2 ** min(level, 10) + 1)
    ys = problem.curve(xs)
    _shade(canvas, xs, ys, colour, 0.2)
    if level < 8:
        canvas.segments((xs, 0), (xs, ys), colour, 1.2)
        canvas.dots(xs, ys, colour, 3.4 if level < 6 else 2)


def sum_latex(written: str, value: Real) -> str:
    return rf"I\approx {written}={tex(value, 10)}"


def step_latex(k: int, step: Step) -> str:
    match step:
        case Attempt():
            test = r"\lt" if abs(float(step.estimate)) < step.tol else r"\gt"
            change = rf"\frac{{{tex(step.fine, 8)}-{tex(step.coarse, 8, operand=True)}}}{{15}}"
            return (
                rf"|E_2|=\left|\frac{{S_2-S_1}}{{15}}\right|=\left|{change}\right|="
                rf"{tex(abs(step.estimate), 2)}{test} {tex(step.tol, 2)}"
            )
        case Level(sums):
            if k == 0:
                return rf"R_{{0,0}}=\frac{{b-a}}{{2}}\left(f(a)+f(b)\right)={tex(sums[0])}"
            newer, older = f"R_{{{k},{k - 1}}}", f"R_{{{k - 1},{k - 1}}}"
            return rf"R_{{{k},{k}}}={newer}+\frac{{{newer}-{older}}}{{4^{{{k}}}-1}}={tex(sums[-1], 12)}"
        case Panel(xs, ys, width, area):
            heights = [tex(y, 5, operand=True) for y in ys]
            if len(xs) == 1:
                return rf"\text{{width}}\times f({tex(xs[0], 5)})={tex(width, 5)}\times {heights[0]}={tex(area)}"
            inside = "+".join(heights) if len(xs) == 2 else rf"{heights[0]}+4\cdot {heights[1]}+{heights[2]}"
            return rf"\frac{{{tex(width, 5)}}}{{{len(xs)}}}\left({inside}\right)={tex(area)}"
