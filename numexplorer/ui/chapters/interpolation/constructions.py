"""How each interpolant is built: its matrices, its formula, and its picture, a step at a time."""

from typing import Any

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.interpolation.interpolate.topic import InterpolationRun
from numexplorer.model.notation import subscript, tex
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.tables.matrices import Block, Mark, Place, system_blocks

_FEW = 40  # points, up to which every part is drawn


def construction_blocks(run: InterpolationRun, k: int, view: str) -> list[Block | str]:
    made, x, n = run.interpolant, run.x, len(run.x)
    row: dict[Place, Mark] = {(k, 0): "changed"}
    if run.scene.method == "vandermonde":
        return [
            Block("V", made.matrix, 3, most=7),
            Block("c", made.coefficients, 4, row, most=7),
            "=",
            Block("y", run.y, 3, most=7),
        ]
    if run.scene.method == "newton" and n <= _FEW and view == "system":
        matrix = np.cumprod(np.column_stack([np.ones(n), doubles(x)[:, None] - doubles(x)[:-1]]), axis=1)
        used: dict[Place, Mark] = {(k, j): "pivot" if j == k else "used" for j in range(k + 1)}
        known = [c if j <= k else None for j, c in enumerate(made.coefficients)]
        return [
            Block("lower triangular", matrix, 3, used, most=7),
            Block("c", np.array(known, object), 4, row, most=7),
            "=",
            Block("y", run.y, 3, most=7),
        ]
    if run.scene.method == "newton" and n <= _FEW:
        table = np.full((n, n), " ", object)
        for order, differences in enumerate(made.table):
            table[order:, order] = differences if order <= k else None
        marks: dict[Place, Mark] = {(j, j): "pivot" if j == k else "changed" for j in range(k + 1)}
        return [Block("x", x, 3, most=7), Block("divided differences", table, 3, marks, most=7)]
    if run.scene.method == "spline":
        return system_blocks(made.system, "b", first=0, row=min(k + 1, n - 1))
    columns = [("x", x), ("y", run.y)] + ([("slope", made.coefficients[:, 2])] if run.scene.method == "pchip" else [])
    marked: dict[Place, Mark] = {(j, 0): "changed" for j in (k, k + (not run.is_polynomial))}
    return [Block(title, values, 4, marked, most=8) for title, values in columns]


def _factor(node: Any) -> str:
    return "x" if node == 0 else f"(x{'+' if node < 0 else '-'}{tex(abs(node), 4)})"


def _sum(terms: list[tuple[Any, str]]) -> str:
    text = "".join(("-" if c < 0 else "+") + tex(abs(c), 4) + rf"\,{rest}" for c, rest in terms if c != 0)
    return text.removeprefix("+") or "0"


def construction_latex(run: InterpolationRun, k: int) -> str:
    x, c, n = run.x, run.interpolant.coefficients, len(run.x) - 1
    if run.scene.method == "vandermonde":
        first = max(0, k - 4)
        terms = [(c[j], {0: "", 1: "x"}.get(n - j, f"x^{{{n - j}}}")) for j in range(first, k + 1)]
        return f"P_{{{n}}}(x)=" + r"\cdots\;" * (first > 0) + _sum(terms) + r"+\cdots" * (k < n)
    if run.scene.method == "lagrange":
        if not 0 < n <= 5:
            return (
                rf"L_{{{k}}}(x)=\prod_{{j\ne {k}}}\frac{{x-x_j}}{{x_{{{k}}}-x_j}},\qquad P_{{{n}}}(x)="
                r"\sum_i y_i\,L_i(x)"
            )
        others = [node for j, node in enumerate(x) if j != k]
        bottom = "".join(f"({tex(float(x[k]) - float(node), 4)})" for node in others)
        return rf"y_{{{k}}}L_{{{k}}}(x)={tex(c[k], 4)}\cdot\frac{{{''.join(map(_factor, others))}}}{{{bottom}}}"
    if run.scene.method == "newton":
        factors = "".join(map(_factor, x[:k])) if k <= 4 else rf"{_factor(x[0])}\cdots {_factor(x[k - 1])}"
        return rf"P_{{{k}}}(x)=" + (f"P_{{{k - 1}}}(x)+" if k else "") + rf"{tex(c[k], 5, operand=k > 0)}\,{factors}"
    t = _factor(x[k])
    return f"g_{{{k}}}(x)=" + _sum(list(zip(c[k], [f"{t}^3", f"{t}^2", t, ""][-len(c[k]) :], strict=True)))


def draw_construction(canvas: Canvas, run: InterpolationRun, k: int, colour: int, derivative: int) -> None:
    curve, x = run.curve, doubles(run.x)
    last = k == len(run.steps) - 1
    if not run.is_polynomial:
        canvas.function(lambda t: curve(t, derivative), colour, 2.6 if last else 1.4, opacity=1 if last else 0.4)
        if not last:
            canvas.band(x[k], x[k + 1], colour)
            canvas.function(
                lambda t: np.where((x[0] <= t) & (t <= x[k + 1]), curve(t, derivative), np.nan), colour, 2.6
            )
            # The piece's own polynomial, beyond where it is used.
            canvas.function(
                lambda t: np.polyval(np.polyder(curve.coefficients[k], derivative), t - x[k]), colour, 1.2, dashed=True
            )
        return
    if run.scene.method == "lagrange" and len(x) <= (6 if last else _FEW):
        for i in range(k + 1):
            canvas.function(lambda t, i=i: curve.coefficients[i] * curve.basis(i, t), "muted", 1, opacity=0.35)  # type: ignore[misc]
        canvas.function(lambda t: curve.basis(k, t), "text", 1.3, dashed=True)
        canvas.note(f"╌ L{subscript(k)}(x); faint: the terms yᵢLᵢ(x)", top=False)
        canvas.function(lambda t: sum(curve.coefficients[i] * curve.basis(i, t) for i in range(k + 1)), colour, 2.6)
    elif run.scene.method == "newton":
        if k and not last:
            canvas.function(lambda t: curve(t, k), colour, 1.2, dashed=True)
        canvas.function(lambda t: curve(t, k + 1), colour, 2.6)
    else:
        canvas.function(curve, colour, 2.6)
