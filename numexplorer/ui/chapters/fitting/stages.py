"""The matrices and the formula of each stage of a fit."""

from typing import Any

import numpy as np

from numexplorer.model.chapters.fitting.fit.topic import FitRun
from numexplorer.model.formula.latex import to_latex
from numexplorer.model.notation import subscript, tex
from numexplorer.ui.widgets.tables.matrices import Block, Mark, Place


def stage_blocks(run: FitRun, k: int) -> list[Block | str]:
    stage = run.steps[k]
    solved = stage.name in ("solve", "coefficient", "rho")
    source = next(step for step in reversed(run.steps[: k + 1]) if step.matrix is not None)
    m = source.matrix.shape[1]
    letter = "d" if run.centring else "c"
    unknowns: Any = run.working if solved and run.working is not None else [letter + subscript(j + 1) for j in range(m)]
    marks: dict[Place, Mark] = {
        (i, stage.column): "changed" for i in range(stage.column, len(source.matrix)) if stage.name == "reflect"
    }
    left, right = (
        ("A", "y")
        if stage.name == "design"
        else ("AᵀA", "Aᵀy")
        if run.scene.method == "normal"
        else ("R" if solved else "QᵀA", "Qᵀy")
    )
    matrix = Block(left, source.matrix, 3, marks, most=7)
    if source.vector is None:
        return [matrix]
    sign = "≈" if len(source.matrix) > m else "="
    return [matrix, Block(letter, np.array(unknowns, object), 4, most=7), sign, Block(right, source.vector, 3, most=7)]


def stage_latex(run: FitRun, k: int) -> str:
    stage, basis = run.steps[k], run.basis
    assert basis is not None
    shift = (
        rf",\qquad t=\frac{{x-{tex(run.centring.centre, 12, operand=True)}}}{{{tex(run.centring.scale)}}}"
        if run.centring
        else ""
    )
    if stage.name == "design":
        return rf"\mathrm{{A}}_{{ij}}=f_j({'t' if shift else 'x'}_i){shift}"
    if stage.name == "reflect":
        return rf"\text{{a reflection clears column {stage.column + 1}, and leaves }}\rho\text{{ as it is}}"
    if (
        stage.name in ("gram", "moments", "solve")
        and run.scene.method == "normal"
        and basis.powers == [0, 1]
        and not shift
    ):
        sums = r"\begin{pmatrix}n&\sum x_i\\\sum x_i&\sum x_i^2\end{pmatrix}"
        return sums + r"\begin{pmatrix}c_1\\c_2\end{pmatrix}=\begin{pmatrix}\sum y_i\\\sum x_iy_i\end{pmatrix}"
    c = r"\mathbf{d}" if shift else r"\mathbf{c}"
    if stage.name in ("gram", "moments", "solve"):
        normal = rf"\mathrm{{A}}^T\mathrm{{A}}\,{c}=\mathrm{{A}}^T\mathbf{{y}}"
        return (normal if run.scene.method == "normal" else rf"\mathrm{{R}}\,{c}=\mathrm{{Q}}^T\mathbf{{y}}") + shift
    terms = []
    for value, function in list(zip(run.coefficients, basis.functions, strict=True))[:5]:
        body = to_latex(function) or r"\ldots"
        body = (
            ""
            if body == "1"
            else rf"\left({body}\right)"
            if function.op in ("+", "-", "neg", "number")
            else rf"\,{body}"
        )
        terms.append(("-" if value < 0 else "+") + tex(abs(value), 5) + body)
    fit = "y=" + "".join(terms).removeprefix("+") + (r"+\cdots" if len(basis.functions) > 5 else "")
    return fit + (rf",\qquad\rho={tex(run.rho, 5)}" if stage.name == "rho" and len(terms) < 4 else "")
