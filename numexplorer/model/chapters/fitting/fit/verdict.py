"""The verdict on a fit: whether there is one, and how near its coefficients are to the true ones."""

import math
from dataclasses import dataclass, replace

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles, is_finite
from numexplorer.model.chapters.fitting.fit.methods import Answer, Method
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem
from numexplorer.model.chapters.fitting.fit.reference import Reference
from numexplorer.model.chapters.fitting.fit.residuals import Residuals
from numexplorer.model.chapters.fitting.fit.survey import Survey
from numexplorer.model.core.numbers import Array
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, pretty, subscript
from numexplorer.model.truth.judgement import Part, cause_of, verdict_on, worst

_FEW = 4  # coefficients, that a sentence can hold


@dataclass(frozen=True)
class Accuracy:
    condition: float  # of the matrix that the method solves with
    digits: int | None  # of its worst coefficient


def accuracy_of(problem: Problem, method: Method, answer: Answer, own: Survey, reference: Reference | None) -> Accuracy:
    condition = own.condition * own.condition if method.squares else own.condition
    if answer.coefficients is None or not all_finite(answer.coefficients):
        return Accuracy(condition, 0)
    return Accuracy(condition, verdict_on(_parts(problem, answer.coefficients, reference)).correct_digits)


def _parts(problem: Problem, coefficients: Array, reference: Reference | None) -> list[Part]:
    """A fit has no truncation error, so the method without round-off gives the truth."""
    names = [f"c{subscript(j + 1)}" for j in range(len(coefficients))]
    if reference is None or not reference.coefficients:
        return [Part(value, None, problem.arithmetic, name) for value, name in zip(coefficients, names, strict=True)]
    parts = []
    for value, truth, name in zip(coefficients, reference.coefficients, names, strict=True):
        part = Part(value, truth, problem.arithmetic, name, unrounded=truth.value)
        # Computed points, such as 0.30000000000000004, miss their curve in the last digits. That leaves traces where
        # a coefficient should be 0, and the digits of a trace mean nothing.
        is_trace = abs(truth.value) < truth.size * min(1000 * reference.scatter, math.sqrt(DOUBLE.epsilon))
        if is_trace and reference.scatter < math.sqrt(DOUBLE.epsilon) and part.grade == "round-off":
            part = replace(part, unrounded=None)
        elif is_trace and reference.scatter < 100 * DOUBLE.epsilon and part.grade in ("no-digit", "unchecked"):
            part = replace(part, truth=replace(truth, uncertainty=truth.uncertainty + abs(truth.value)))
        parts.append(part)
    return parts


def judge_design(problem: Problem, design: Design) -> Verdict | None:
    """None if a method can start on it."""
    if all_finite(design.a) and all_finite(design.y) and np.isfinite(doubles(design.a)).all():
        return None
    i, j = np.argwhere(~np.isfinite(doubles(np.column_stack(design))))[0]
    where = f"at the point on line {problem.points.line_of(i)}, in {problem.arithmetic.title}"
    return failed("not-finite", f"{[*problem.basis.texts, 'y'][j]} has no finite value {where}.")


def judge_dependent(problem: Problem, function: int) -> Verdict:
    cause = "is a combination of the other functions" if function else "is 0"
    return failed("singular", f"On these points, {problem.basis.texts[function]} {cause}, so no one fit is best.")


def claim(problem: Problem, answer: Answer) -> str:
    if answer.coefficients is None:
        return "The method found no coefficients."
    parts = _parts(problem, answer.coefficients, None)
    return (
        f"{_listed(parts) if len(parts) <= _FEW else counted(len(parts), 'coefficient')}, fitted to {_points(problem)}."
    )


def judge(
    problem: Problem,
    method: Method,
    answer: Answer,
    residuals: Residuals | None,
    condition: float,
    reference: Reference | None,
) -> Verdict:
    arithmetic, remedy = problem.arithmetic, _remedy(problem, method, condition)
    if answer.coefficients is None or residuals is None:
        what = "made the equations singular" if answer.ending == "singular" else "overflowed"
        if reference and reference.coefficients:
            return failed(answer.ending, f"The fit exists, but {arithmetic.title} has {what}.", remedy)
        what = "The equations are singular" if answer.ending == "singular" else "The numbers overflowed"
        return failed(answer.ending, f"{what} in {arithmetic.title}.", remedy)
    parts = _parts(problem, answer.coefficients, reference)
    ill = ("ill-conditioned",) * (condition * math.sqrt(arithmetic.epsilon) > 1)
    if lost := [part.name for part in parts if not is_finite(part.value)]:
        message = f"The coefficient {lost[0]} overflows in {arithmetic.title}."
        return Verdict("ok", message, warnings=(*ill, "inaccurate"), correct_digits=0)
    poorest, points = worst(parts), _points(problem)
    rho = f"ρ = {pretty(residuals.rho, 5)}" if is_finite(residuals.rho) else "a ρ that overflows"
    fitted = f"{points}, with none to spare" if len(residuals.values) == len(parts) else f"{points} with {rho}"
    error = poorest.error_text(is_round_off=True)  # not to be taken for a standard error
    if len(parts) <= _FEW:
        where = f" in {poorest.name}" * (len(parts) > 1 and error.startswith("with a round"))
        lead = f"{_listed(parts)}, {error}{where}, fitted to {fitted}."
    else:
        lead = f"{len(parts)} coefficients fit {fitted}."
        lead += f" The least accurate is {_listed([poorest])}, {error}." * bool(poorest.truth)
    cause = cause_of(poorest)
    faint = _faint(parts, reference)
    if faint and not cause:
        cause = f"In so large a table, {faint[0]} cannot be told from 0."
    if ill:
        size = pretty(condition, 2) if condition < math.inf else "beyond measure"
        cause += f" The condition number of {'AᵀA' if method.squares else 'A'} is {size}."
    elif problem.centring and not cause:
        cause = "To keep the digits, x was centred; the coefficients are those of x itself."
    verdict = verdict_on(parts, lead, cause.strip(), warnings=ill)
    is_right = verdict.is_right and is_finite(residuals.rho) and not faint
    digits = None if faint and verdict.correct_digits else verdict.correct_digits
    return replace(verdict, is_right=is_right, correct_digits=digits, remedy=remedy if verdict.warnings else None)


def _faint(parts: list[Part], reference: Reference | None) -> list[str]:
    """Those that are judged as zeros, though the reference is too coarse to show that they are."""
    if reference is None or not reference.is_in_double:
        return []
    return [part.name for part in parts if part.truth and abs(part.truth.value) <= 4 * part.uncertainty > 0]


def _listed(parts: list[Part]) -> str:
    return ", ".join(f"{part.name} = {part.shown(10 if len(parts) < 3 else 7)}" for part in parts)


def _points(problem: Problem) -> str:
    return counted(len(problem.points.rows), "point")


def _remedy(problem: Problem, method: Method, condition: float) -> Remedy | None:
    if method.squares and problem.arithmetic.epsilon:
        return Remedy("Use QR", method="qr")
    would_help = problem.basis.powers and not problem.centring and condition > 10
    return Remedy("Centre x", {"centre": "on"}) if would_help else None
