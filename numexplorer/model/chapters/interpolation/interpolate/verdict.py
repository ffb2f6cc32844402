"""The verdict on an interpolant: round-off, the error against f, Runge's phenomenon and extrapolation."""

import math
from dataclasses import replace

import numpy as np

from numexplorer.model.arithmetic import all_finite, doubles, is_finite
from numexplorer.model.chapters.interpolation.interpolate.methods import Answer, Interpolant, Method
from numexplorer.model.chapters.interpolation.interpolate.problem import USE_SPLINE, Problem
from numexplorer.model.chapters.interpolation.interpolate.reference import Reference
from numexplorer.model.chapters.interpolation.interpolate.values import ONLY_ROUND_OFF, Value
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, pretty
from numexplorer.model.truth.judgement import UNCHECKED, Part, Truth, cause_of, verdict_on, worst

_LISTED = 3  # values


def failure(problem: Problem, method: Method, answer: Answer | None) -> Verdict:
    x, y, title = problem.x, problem.y, problem.arithmetic.title
    if answer is not None:
        return failed("not-finite", f"The numbers overflowed in {title}.", method.remedy)
    if all_finite(x) and all_finite(y):
        return failed("singular", f"The equations have become singular in {title}.", method.remedy)
    k = int(np.flatnonzero(~np.isfinite(doubles(x) + doubles(y)))[0])
    return failed("not-finite", f"There is no finite value at the node x = {pretty(x[k])}.")


def claim(problem: Problem, method: Method, answer: Answer) -> str:
    first = zip(problem.at[:_LISTED], answer.values, strict=False)
    values = _listed([Value(value, problem.arithmetic, (t,)).shown() for t, value in first], len(problem.at))
    shape = _shape(problem, method)
    return f"{values}, from {shape}." if values else f"{shape.capitalize()}."


def judge(problem: Problem, method: Method, answer: Answer, reference: Reference | None) -> Verdict:
    if reference is None:
        verdict = Verdict("ok", f"{claim(problem, method, answer)} {UNCHECKED}", warnings=("unchecked",))
    elif lost := [value.name for value in reference.between if not is_finite(value.number)]:
        message = f"{claim(problem, method, answer)} {lost[0]} overflows in {problem.arithmetic.title}."
        verdict = Verdict("ok", message, warnings=(*_ill(problem, reference), "inaccurate"), remedy=method.remedy)
    else:
        verdict = _checked(problem, method, answer, reference)
    if outside := _outside(problem):
        said = f"x = {pretty(outside[0])} lies outside the points, where nothing holds the curve to the truth."
        return replace(verdict, message=f"{verdict.message} {said}", warnings=(*verdict.warnings, "extrapolation"))
    return verdict


def _outside(problem: Problem) -> list[Real]:
    left, right = problem.domain
    return [t for t in problem.at if not left <= float(t) <= right]


def _checked(problem: Problem, method: Method, answer: Answer, reference: Reference) -> Verdict:
    asked, values, ill = reference.asked, [*reference.asked, *reference.between], _ill(problem, reference)
    rounding = [value.rounding for value in values]
    poorest = worst(rounding)
    cause = cause_of(poorest)
    if poorest.grade == "round-off" and (problem.f or poorest not in rounding[: len(asked)]):
        cause = f"Round-off in {problem.arithmetic.title} has moved {poorest.name} by {pretty(poorest.error, 2)}."
    if ill:
        size = pretty(reference.condition, 2) if reference.condition < 1e15 else "above 10¹⁵"
        cause += f" However it is scaled, the matrix's condition number is {size}."
    sentences = [_lead(problem, method, reference), cause.strip()]
    if len(asked) < len(problem.at):
        sentences.append(f"The first {len(asked)} values were checked.")
    remedy = method.remedy if cause and poorest.grade != "unchecked" else None
    if not cause and method.is_polynomial and _swings(problem, answer.curve):
        sentences.append("It swings far beyond the data near the ends, which is Runge's phenomenon.")
        even = problem.f and problem.f.spacing == "even" and problem.arithmetic.epsilon > 0
        remedy = Remedy("Use Chebyshev nodes", {"nodes": "chebyshev"}) if even else USE_SPLINE
    elif not cause and (far := next((value for value in asked if value.is_far_from_f), None)):
        sentences.append(f"The points do not show what f does there: it is {far.error.truth_text()}.")
    elif not cause and not problem.f and not _outside(problem):
        sentences.append(ONLY_ROUND_OFF)
    misleading = ["inaccurate" for value in asked if value.misleads]
    verdict = verdict_on(rounding, *sentences, warnings=(*ill, *misleading), remedy=remedy)
    if not problem.f:
        digits = verdict_on(rounding[: len(asked)]).correct_digits if asked else _digits_of_curve(reference, False)
        return replace(verdict, is_right=False, correct_digits=digits)
    errors = verdict_on([value.error for value in asked]) if asked else None
    is_right = verdict.is_right and _reproduces(reference) and len(asked) == len(problem.at)
    return replace(
        verdict,
        is_right=is_right and (errors is None or errors.is_right),
        correct_digits=errors.correct_digits if errors else _digits_of_curve(reference, True),
    )


def _lead(problem: Problem, method: Method, reference: Reference) -> str:
    """The values and their error, and what the curve is."""
    asked, shape = reference.asked, _shape(problem, method)
    largest = f" {_largest_error(problem, reference)}" if problem.f else ""
    if not asked:
        digits = _digits_of_curve(reference, False)
        kept = f", computed to {counted(digits, 'digit')}" if digits and problem.arithmetic.epsilon else ""
        return f"{shape.capitalize()}{kept * (not problem.f)}.{largest}"
    poorest = worst([value.error if problem.f else value.rounding for value in asked])
    error = poorest.error_text(is_round_off=not problem.f)
    error += f" in {poorest.name}" * (len(asked) > 1 and error.startswith(("with an error", "with a round")))
    values = _listed([value.shown() for value in asked[:_LISTED]], len(problem.at))
    return f"{values}, {error}, from {shape}.{largest}"


def _largest_error(problem: Problem, reference: Reference) -> str:
    furthest = reference.furthest
    if furthest and furthest.trouble == "pole":
        return f"f is unbounded near x = {_place(problem, furthest.x)}, and so is the error."
    if furthest and furthest.trouble == "no-value":
        return f"f has no real value near x = {_place(problem, furthest.x)}, though the curve has."
    if _reproduces(reference) and all(value.rounding.grade in ("right", "as-asked") for value in reference.asked):
        is_exact = not reference.between[0].arithmetic.epsilon
        return (
            "It reproduces f" + f" to {counted(_digits_of_curve(reference, True) or 0, 'digit')}" * (not is_exact) + "."
        )
    if (largest := reference.worst) is None:
        return "Its largest error could not be measured."
    least = "at least " * bool(furthest and furthest.trouble)
    subject = "Inside, the largest error" if _outside(problem) else "The largest error"
    return f"{subject} is {least}{pretty(largest.error.error, 2)}, near x = {_place(problem, largest.at[0])}."


def _place(problem: Problem, x: Real) -> str:
    """To a thousandth of the interval, however far that is from 0."""
    left, right = problem.domain
    return pretty(float(x), 3 + math.ceil(math.log10(min(max(abs(float(x)) / (right - left or math.inf), 1), 1e13))))


def _reproduces(reference: Reference) -> bool:
    is_whole = reference.furthest is not None and not reference.furthest.trouble
    return is_whole and all(value.is_of_f for value in reference.between)


def _digits_of_curve(reference: Reference, against_f: bool) -> int | None:
    """Counted from the first digit of its size, since a curve may pass through 0."""
    if against_f and reference.furthest and reference.furthest.trouble:
        return 0 if reference.furthest.trouble == "pole" else None
    parts = [value.error if against_f else value.rounding for value in reference.between]
    errors = [(part.error + part.uncertainty * (not part.is_measured), part) for part in parts if part.truth]
    if len(errors) < len(parts):
        return None
    error, part = max(errors, key=lambda pair: pair[0])
    size = max(part.scale for part in parts)
    return Part(size + error, Truth(size), part.arithmetic).correct_digits


def _ill(problem: Problem, reference: Reference) -> tuple[str, ...]:
    return ("ill-conditioned",) * (reference.condition * math.sqrt(problem.arithmetic.epsilon) > 1)


def _shape(problem: Problem, method: Method) -> str:
    n, piece = len(problem.x) - 1, "line" if len(method.letters) == 2 else "cubic"
    shape = f"a polynomial of degree at most {n:,}" if method.is_polynomial else counted(n, piece)
    return f"{shape} through {counted(n + 1, 'point')}"


def _listed(values: list[str], count: int) -> str:
    return ", ".join(values + ["…"] * (count > _LISTED))


def _swings(problem: Problem, curve: Interpolant) -> bool:
    """Does it go far beyond the data near an end, and far beyond f?"""
    x, y = doubles(problem.x), doubles(problem.y)
    if len(x) < 6:
        return False
    near_ends, middle = np.array([0.7 * x[0] + 0.3 * x[1], 0.3 * x[-2] + 0.7 * x[-1]]), y.max() / 2 + y.min() / 2
    own = abs(problem.f.curve(near_ends) - middle) if problem.f else 0
    return bool(np.ptp(y) > 0 and (abs(curve(near_ends) - middle) > np.maximum(np.ptp(y), 2 * own)).any())
