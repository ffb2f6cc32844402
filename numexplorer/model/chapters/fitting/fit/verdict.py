"""The verdict on a fit: whether there is one, and how many digits its coefficients keep."""

import math

import numpy as np

from numexplorer.model.arithmetic import all_finite, doubles
from numexplorer.model.chapters.fitting.fit.methods import Answer, Method
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem
from numexplorer.model.chapters.fitting.fit.reference import Accuracy
from numexplorer.model.chapters.fitting.fit.residuals import Residuals
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, pretty


def judge_design(problem: Problem, design: Design) -> Verdict | None:
    """None if a method can start on it."""
    if all_finite(design.a) and all_finite(design.y) and np.isfinite(doubles(design.a)).all():
        return None
    i, j = np.argwhere(~np.isfinite(doubles(np.column_stack(design))))[0]
    where = f"at the point on line {problem.points.line_of(i)}, in {problem.arithmetic.title}"
    return failed("not-finite", f"{[*problem.basis.texts, 'y'][j]} has no finite value {where}.")


def judge_dependent(problem: Problem, function: int) -> Verdict:
    cause = f"{problem.basis.texts[function]} is a combination of the other functions"
    return failed("singular", f"On these points, {cause}, so no one fit is best.")


def judge(problem: Problem, method: Method, answer: Answer, residuals: Residuals | None, accuracy: Accuracy) -> Verdict:
    arithmetic, remedy = problem.arithmetic, _remedy(problem, method)
    if answer.coefficients is None or residuals is None:
        what = "made the equations singular" if answer.ending == "singular" else "overflowed"
        return failed(answer.ending, f"The fit exists, but {arithmetic.title} has {what}.", remedy)
    n, m, half = len(residuals.values), len(answer.coefficients), math.sqrt(arithmetic.epsilon)
    sentences = [f"Fitted {counted(m, 'coefficient')} to {counted(n, 'point')}, with ρ = {pretty(residuals.rho, 5)}."]
    if n == m:
        sentences.append("There are no points to spare, so the curve simply passes through them all.")
    ill, inaccurate = accuracy.condition * half > 1, accuracy.error > half or not all_finite(answer.coefficients)
    if ill or inaccurate:
        sentences.append(
            f"The condition number of {'AᵀA' if method.squares else 'A'} is {pretty(accuracy.condition, 2)}, and the "
            f"coefficients keep {counted(accuracy.digits(arithmetic.digits), 'digit')}."
        )
    elif problem.centring:
        sentences.append("To keep the digits, x was centred for the solve; the coefficients are those of x itself.")
    warnings = (*["ill-conditioned"] * ill, *["inaccurate"] * inaccurate)
    return Verdict("ok", " ".join(sentences), warnings=warnings, remedy=remedy if warnings else None)


def _remedy(problem: Problem, method: Method) -> Remedy | None:
    if method.squares and problem.arithmetic.epsilon:
        return Remedy("Use QR", method="qr")
    return Remedy("Centre x", {"centre": "on"}) if problem.basis.powers and not problem.centring else None
