"""How each form of interpolant is built: its matrices, its formula, and its picture, a step at a time."""

from collections.abc import Iterable
from functools import partial

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.interpolation.interpolate.forms import Lagrange, Monomial, Newton
from numexplorer.model.chapters.interpolation.interpolate.methods import Interpolant
from numexplorer.model.chapters.interpolation.pieces import Pieces
from numexplorer.model.core.numbers import Array, Real
from numexplorer.model.notation import subscript, tex
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.tables.matrices import Block, Mark, Place, system_blocks

_FEW = 40  # points, up to which every part is drawn


def blocks(made: Interpolant, x: Array, y: Array, k: int, view: str) -> list[Block | str]:
    n, columns = len(x), [("x", x), ("y", y)]
    match made:
        case Monomial():
            return _system(Block("V", made.matrix, 3, most=7), made.coefficients, y, k)
        case Newton() if n <= _FEW and view == "system":
            matrix = np.cumprod(np.column_stack([np.ones(n), doubles(x)[:, None] - doubles(x)[:-1]]), axis=1)
            used: dict[Place, Mark] = {(k, j): "pivot" if j == k else "used" for j in range(k + 1)}
            known = np.array([c if j <= k else None for j, c in enumerate(made.coefficients)], object)
            return _system(Block("lower triangular", matrix, 3, used, most=7), known, y, k)
        case Newton() if n <= _FEW:
            table = np.full((n, n), " ", object)
            for order, differences in enumerate(made.table):
                table[order:, order] = differences if order <= k else None
            marks: dict[Place, Mark] = {(j, j): "pivot" if j == k else "changed" for j in range(k + 1)}
            return [Block("x", x, 3, most=7), Block("divided differences", table, 3, marks, most=7)]
        case Pieces() if made.system:
            return system_blocks(made.system, "b", first=0, row=min(k + 1, n - 1))
        case Pieces() if made.coefficients.shape[1] == 4:  # cubics that come from slopes
            columns.append(("slope", made.coefficients[:, 2]))
    marked: dict[Place, Mark] = {(j, 0): "changed" for j in (k, k + isinstance(made, Pieces))}
    return [Block(title, values, 4, marked, most=8) for title, values in columns]


def _system(matrix: Block, c: Array, y: Array, k: int) -> list[Block | str]:
    return [matrix, Block("c", c, 4, {(k, 0): "changed"}, most=7), "=", Block("y", y, 3, most=7)]


def _factor(node: Real) -> str:
    return "x" if node == 0 else f"(x{'+' if node < 0 else '-'}{tex(abs(node), 4)})"


def _sum(terms: Iterable[tuple[Real, str]]) -> str:
    text = "".join(("-" if c < 0 else "+") + tex(abs(c), 4) + rf"\,{rest}" for c, rest in terms if c != 0)
    return text.removeprefix("+") or "0"


def latex(made: Interpolant, x: Array, k: int) -> str:
    c, n = made.coefficients, len(x) - 1
    match made:
        case Monomial():
            first = max(0, k - 4)
            terms = [(c[j], {0: "", 1: "x"}.get(n - j, f"x^{{{n - j}}}")) for j in range(first, k + 1)]
            return f"P_{{{n}}}(x)=" + r"\cdots\;" * (first > 0) + _sum(terms) + r"+\cdots" * (k < n)
        case Lagrange() if 0 < n <= 5:
            others = [node for j, node in enumerate(x) if j != k]
            bottom = "".join(f"({tex(float(x[k]) - float(node), 4)})" for node in others)
            return rf"y_{{{k}}}L_{{{k}}}(x)={tex(c[k], 4)}\cdot\frac{{{''.join(map(_factor, others))}}}{{{bottom}}}"
        case Lagrange():
            basis = rf"L_{{{k}}}(x)=\prod_{{j\ne {k}}}\frac{{x-x_j}}{{x_{{{k}}}-x_j}}"
            return rf"{basis},\qquad P_{{{n}}}(x)=\sum_i y_i\,L_i(x)"
        case Newton():
            factors = "".join(map(_factor, x[:k])) if k <= 4 else rf"{_factor(x[0])}\cdots {_factor(x[k - 1])}"
            return f"P_{{{k}}}(x)=" + f"P_{{{k - 1}}}(x)+" * (k > 0) + rf"{tex(c[k], 5, operand=k > 0)}\,{factors}"
        case Pieces():
            t = _factor(x[k])
            return f"g_{{{k}}}(x)=" + _sum(zip(c[k], [f"{t}^3", f"{t}^2", t, ""][-len(c[k]) :], strict=True))


def draw(canvas: Canvas, curve: Interpolant, k: int, colour: int, derivative: int) -> None:
    last = k == len(curve.coefficients) - 1
    match curve:
        case Pieces(x):
            g = partial(curve, derivative=derivative)
            canvas.function(g, colour, 2.6 if last else 1.4, opacity=1 if last else 0.4)
            if not last:
                canvas.band(x[k], x[k + 1], colour)
                canvas.function(lambda t: np.where((x[0] <= t) & (t <= x[k + 1]), g(t), np.nan), colour, 2.6)
                own = np.polyder(curve.coefficients[k], derivative)  # shown beyond where it is used
                canvas.function(lambda t: np.polyval(own, t - x[k]), colour, 1.2, dashed=True)
        case Lagrange(x) if len(x) <= (6 if last else _FEW):
            for i in range(k + 1):
                canvas.function(partial(curve.term, i), "muted", 1, opacity=0.35)
            canvas.function(partial(curve.basis, k), "text", 1.3, dashed=True)
            canvas.note(f"╌ L{subscript(k)}(x); faint: the terms yᵢLᵢ(x)", top=False)
            canvas.function(partial(curve.by_terms, terms=k + 1), colour, 2.6)
        case Newton():
            if k and not last:
                canvas.function(partial(curve, terms=k), colour, 1.2, dashed=True)
            canvas.function(partial(curve, terms=k + 1), colour, 2.6)
        case _:
            canvas.function(curve, colour, 2.6)
