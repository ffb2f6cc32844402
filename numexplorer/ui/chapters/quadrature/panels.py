"""What each rule really integrates, drawn over f; and its step, typeset."""

from typing import Any

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.notation import tex
from numexplorer.model.quadrature.adaptive import Attempt
from numexplorer.model.quadrature.run import QuadratureRun
from numexplorer.ui.widgets.canvas import Canvas, Colour

_MOST_PANELS = 250


def _parabola(xs: Any, ys: Any, pixels: float) -> tuple[Any, Any]:
    s = np.linspace(-1, 1, int(min(max(pixels / 6, 3), 40)))
    return xs[1] + s * (xs[2] - xs[1]), ys[1] + s * (ys[2] - ys[0]) / 2 + s * s * (ys[0] - 2 * ys[1] + ys[2]) / 2


def _shade(canvas: Canvas, xs: Any, ys: Any, colour: Colour, strength: float) -> None:
    outline = np.concatenate([xs[:1], xs, xs[-1:]]), np.concatenate([[0], ys, [0]])
    canvas.fill(*outline, colour, strength)
    canvas.line(outline[0], outline[1], colour, 1.3)


def draw_fixed(canvas: Canvas, run: QuadratureRun, cursor: int, colour: int) -> None:
    assert run.sum is not None and run.rule is not None
    nodes, values, a = doubles(run.sum.nodes), doubles(run.values), float(run.a)
    pixels = abs(float(run.b) - a) / canvas.view.width * canvas.width / len(run.steps)
    if len(run.steps) > _MOST_PANELS:  # too thin to tell apart
        last = (cursor + 1) * run.rule.width
        every = last // 1000 + 1
        _shade(canvas, nodes[: last + 1 : every], values[: last + 1 : every], colour, 0.25)
        return
    edges = (
        a + np.concatenate([[0], np.cumsum(doubles(run.sum.weights) * float(run.sum.factor))]) if run.formula else nodes
    )
    for k in range(cursor + 1):
        xs, ys = map(doubles, run.panel(k))
        if len(xs) == 1:  # a rectangle as wide as the node's weight
            xs, ys = edges[k : k + 2], np.repeat(ys, 2)
        elif len(xs) == 3:
            xs, ys = _parabola(xs, ys, pixels)
        _shade(canvas, xs, ys, colour, 0.42 if k == cursor < len(run.steps) - 1 else 0.2)
    canvas.dots(nodes, values, colour, 3.6 if len(nodes) < 60 else 2)


def draw_attempts(canvas: Canvas, attempts: list[Attempt]) -> None:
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


def draw_trapezoids(canvas: Canvas, run: QuadratureRun, level: int, colour: int) -> None:
    xs = np.linspace(float(run.a), float(run.b), 2 ** min(level, 10) + 1)
    ys = run.curve(xs)
    _shade(canvas, xs, ys, colour, 0.2)
    if level < 8:
        canvas.segments((xs, 0), (xs, ys), colour, 1.2)
        canvas.dots(xs, ys, colour, 3.4 if level < 6 else 2)


def step_latex(run: QuadratureRun, k: int) -> str:
    step, method = run.steps[k], run.scene.method
    if method == "adaptive-simpson":
        test = r"\lt" if abs(float(step.estimate)) < step.tol else r"\gt"
        sums = rf"\frac{{{tex(step.fine, 8)}-{tex(step.coarse, 8, operand=True)}}}{{15}}"
        return (
            rf"|E_2|=\left|\frac{{S_2-S_1}}{{15}}\right|=\left|{sums}\right|="
            rf"{tex(abs(step.estimate), 2)}{test} {tex(step.tol, 2)}"
        )
    if method == "romberg":
        if k == 0:
            return rf"R_{{0,0}}=\frac{{b-a}}{{2}}\left(f(a)+f(b)\right)={tex(step[0])}"
        newer, older = f"R_{{{k},{k - 1}}}", f"R_{{{k - 1},{k - 1}}}"
        return rf"R_{{{k},{k}}}={newer}+\frac{{{newer}-{older}}}{{4^{{{k}}}-1}}={tex(step[-1], 12)}"
    if k == len(run.steps) - 1 and k and run.value is not None:
        rules = {
            "midpoint": r"h\left(f_{1/2}+f_{3/2}+\cdots+f_{n-1/2}\right)",
            "trapezoid": r"\frac{h}{2}\left(f_0+2f_1+\cdots+2f_{n-1}+f_n\right)"
            if run.formula
            else r"\sum_i\frac{h_i}{2}(f_i+f_{i+1})",
            "simpson": r"\frac{h}{3}\left(f_0+4f_1+2f_2+\cdots+4f_{n-1}+f_n\right)",
            "gauss": r"\frac{b-a}{2}\sum_i w_i\,f(x_i)",
        }
        return rf"I\approx {rules[method]}={tex(run.value, 10)}"
    xs, ys = run.panel(k)
    assert run.sum is not None
    heights = [tex(y, 5, operand=True) for y in ys]
    if len(xs) == 1:
        return (
            rf"\text{{width}}\times f({tex(xs[0], 5)})="
            rf"{tex(run.sum.factor * run.sum.weights[k : k + 1].tolist()[0], 5)}\times {heights[0]}={tex(run.area(k))}"
        )
    inside = "+".join(heights) if len(xs) == 2 else rf"{heights[0]}+4\cdot {heights[1]}+{heights[2]}"
    return rf"\frac{{{tex(xs[1] - xs[0], 5)}}}{{{len(xs)}}}\left({inside}\right)={tex(run.area(k))}"
