"""The verdict on a value from a grid."""

from dataclasses import replace

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.interpolation.interpolate.problem import USE_SPLINE
from numexplorer.model.chapters.interpolation.interpolate.values import ONLY_ROUND_OFF, Value
from numexplorer.model.chapters.interpolation.surface.methods import Method
from numexplorer.model.chapters.interpolation.surface.problem import Problem
from numexplorer.model.chapters.interpolation.surface.reference import Reference
from numexplorer.model.core.verdict import Verdict
from numexplorer.model.notation import counted
from numexplorer.model.truth.judgement import cause_of, verdict_on


def _origin(problem: Problem) -> str:
    return f"from {counted(len(problem.xs), 'interpolation')} along y and one along x"


def claim(problem: Problem, answer: float) -> str:
    return f"{Value(answer, DOUBLE, problem.at).shown()}, {_origin(problem)}."


def judge(problem: Problem, method: Method, answer: float, reference: Reference | None) -> Verdict:
    (x, y), xs, ys = problem.at, problem.xs, problem.ys
    value = reference.value if reference else Value(answer, DOUBLE, problem.at)
    stated = value.error if problem.formula else value.rounding
    lead = f"{value.shown()}, {stated.error_text(is_round_off=not problem.formula)}, {_origin(problem)}."
    cause, remedy = cause_of(value.rounding), None
    is_outside = not (xs[0] <= x <= xs[-1] and ys[0] <= y <= ys[-1])
    if cause:
        remedy = USE_SPLINE if method.reach is None and max(problem.z.shape) > 5 else None
    elif method.reach is None and not is_outside and _swings(problem, value):
        cause, remedy = "It swings far beyond the data, which is Runge's phenomenon.", USE_SPLINE
    elif problem.formula is None:
        cause = "" if is_outside else ONLY_ROUND_OFF
    elif value.is_far_from_f:
        cause = f"The grid does not show what f does there: it is {value.error.truth_text()}."
    elif value.f is None:
        cause = "f has no finite value there."
    elif reference and reference.reproduces:
        cause = "It reproduces f."
    outside = "The point lies outside the grid, so this is extrapolation." * is_outside
    verdict = verdict_on(
        [value.rounding], lead, cause, outside, warnings=("inaccurate",) * value.misleads, remedy=remedy
    )
    return replace(
        verdict,
        warnings=verdict.warnings + ("extrapolation",) * is_outside,
        is_right=bool(verdict.is_right and reference and reference.reproduces),
        correct_digits=stated.correct_digits,
    )


def _swings(problem: Problem, value: Value) -> bool:
    """Is a polynomial of high degree far beyond the data, and far from f?"""
    low, high = problem.z.min(), problem.z.max()
    beyond = max(low - value.number, value.number - high)
    is_off = value.f is None or 2 * value.error.error > beyond
    return bool(max(problem.z.shape) > 5 and beyond > (high - low) / 2 > 0 and is_off)
