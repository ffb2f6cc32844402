"""The matrices and the formula of each stage of a fit."""

from collections.abc import Sequence

import numpy as np

from numexplorer.model.chapters.fitting.fit.basis import Basis
from numexplorer.model.chapters.fitting.fit.methods import Answer, Stage
from numexplorer.model.chapters.fitting.fit.problem import Problem
from numexplorer.model.chapters.fitting.fit.residuals import Residuals
from numexplorer.model.core.numbers import Array
from numexplorer.model.formula.latex import to_latex
from numexplorer.model.notation import subscript, tex
from numexplorer.ui.widgets.tables.matrices import Block, Mark, Place

_TITLES = {"design": ("A", "y"), "reflect": ("QᵀA", "Qᵀy"), "substitute": ("R", "Qᵀy")}
_LINE = (
    r"\begin{pmatrix}n&\sum x_i\\\sum x_i&\sum x_i^2\end{pmatrix}"
    r"\begin{pmatrix}c_1\\c_2\end{pmatrix}=\begin{pmatrix}\sum y_i\\\sum x_iy_i\end{pmatrix}"
)


def stage_blocks(problem: Problem, stages: Sequence[Stage], answer: Answer) -> list[Block | str]:
    """Of the last stage. One with no matrix of its own shows the latest."""
    stage, matrix = next((each, each.matrix) for each in reversed(stages) if each.matrix is not None)
    (rows, m), letter = matrix.shape, "d" if problem.centring else "c"
    solved = answer.working if stage.kind in ("solve", "substitute") else None
    unknowns = np.array([letter + subscript(j + 1) for j in range(m)] if solved is None else solved, object)
    changed = range(stage.column, rows) if stage.kind == "reflect" else ()
    marks: dict[Place, Mark] = {(i, stage.column): "changed" for i in changed}
    left, right = _TITLES.get(stage.kind, ("AᵀA", "Aᵀy"))
    block = Block(left, matrix, 3, marks, most=7)
    if stage.vector is None:
        return [block]
    return [block, Block(letter, unknowns, 4, most=7), "≈" if rows > m else "=", Block(right, stage.vector, 3, most=7)]


def stage_latex(problem: Problem, stage: Stage, answer: Answer, residuals: Residuals | None) -> str:
    basis, c, shift = problem.basis, r"\mathbf{c}", ""
    if centring := problem.centring:
        c = r"\mathbf{d}"
        shift = rf",\qquad t=\frac{{x-{tex(centring.centre, 12, operand=True)}}}{{{tex(centring.scale)}}}"
    match stage.kind:
        case "design":
            return rf"\mathrm{{A}}_{{ij}}=f_j({'t' if shift else 'x'}_i){shift}"
        case "reflect":
            return rf"\text{{a reflection clears column {stage.column + 1}, and leaves }}\rho\text{{ as it is}}"
        case "substitute":
            return rf"\mathrm{{R}}\,{c}=\mathrm{{Q}}^T\mathbf{{y}}{shift}"
        case "coefficient" | "rho" if residuals and answer.coefficients is not None:
            with_rho = stage.kind == "rho" and len(basis.functions) < 4
            return _fit_latex(basis, answer.coefficients) + rf",\qquad\rho={tex(residuals.rho, 5)}" * with_rho
    normal = rf"\mathrm{{A}}^T\mathrm{{A}}\,{c}=\mathrm{{A}}^T\mathbf{{y}}{shift}"
    return _LINE if basis.powers == [0, 1] and not shift else normal


def _fit_latex(basis: Basis, coefficients: Array) -> str:
    terms = ""
    for value, function in zip(coefficients[:5], basis.functions, strict=False):
        body = to_latex(function) or r"\ldots"
        factor = rf"\left({body}\right)" if function.op in ("+", "-", "neg", "number") else rf"\,{body}"
        terms += ("-" if value < 0 else "+") + tex(abs(value), 5) + ("" if body == "1" else factor)
    return "y=" + terms.removeprefix("+") + r"+\cdots" * (len(basis.functions) > 5)
