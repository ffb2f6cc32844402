"""The verdict on an interpolant: round-off, Runge's phenomenon and extrapolation."""

import math

import numpy as np

from numexplorer.model.arithmetic import all_finite, doubles
from numexplorer.model.chapters.interpolation.interpolate.methods import Answer, Interpolant, Method
from numexplorer.model.chapters.interpolation.interpolate.problem import USE_SPLINE, Problem
from numexplorer.model.chapters.interpolation.interpolate.reference import Reference
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, pretty


def judge(problem: Problem, method: Method, answer: Answer | None, reference: Reference | None) -> Verdict:
    """An answer that overflowed has no reference."""
    x, y, at, arithmetic = problem.x, problem.y, problem.at, problem.arithmetic
    if answer is None and not (all_finite(x) and all_finite(y)):
        k = int(np.flatnonzero(~np.isfinite(doubles(x) + doubles(y)))[0])
        return failed("not-finite", f"There is no finite value at the node x = {pretty(x[k])}.")
    if answer is None:
        return failed("singular", f"The equations have become singular in {arithmetic.title}.", method.remedy)
    if reference is None:
        return failed("not-finite", f"The numbers overflowed in {arithmetic.title}.", method.remedy)
    n, half, (left, right) = len(x) - 1, math.sqrt(arithmetic.epsilon), problem.domain
    piece = "line" if len(method.letters) == 2 else "cubic"
    shape = f"A polynomial of degree at most {n:,}" if method.is_polynomial else counted(n, piece)
    sentences, warnings = [f"{shape} through {counted(n + 1, 'point')}."], []
    if len(at):
        digits = min(arithmetic.digits, 7)
        values = [f"g({pretty(t)}) = {pretty(v, digits)}" for t, v in zip(at[:3], answer.values, strict=False)]
        sentences.append(", ".join(values) + (", …" if len(at) > 3 else "."))
    if reference.largest_error is not None:
        sentences.append(f"The largest error is {pretty(reference.largest_error, 2)}.")
    if reference.condition * half > 1:
        warnings.append("ill-conditioned")
        sentences.append(f"The matrix's condition number is {pretty(reference.condition, 2)}.")
    if reference.round_off > half:
        warnings.append("inaccurate")
        sentences.append(f"Round-off has moved the curve by {pretty(reference.round_off, 2)} of its size.")
    remedy = method.remedy if warnings else None
    if not warnings and method.is_polynomial and n > 4 and _overshoots(problem, answer.curve):
        sentences.append("It swings far beyond the data near the ends, which is Runge's phenomenon.")
        even = problem.f and problem.f.spacing == "even" and arithmetic.epsilon > 0
        remedy = Remedy("Use Chebyshev nodes", {"nodes": "chebyshev"}) if even else USE_SPLINE
    if outside := [t for t in at if not left <= float(t) <= right]:
        warnings.append("extrapolation")
        first = pretty(outside[0])
        sentences.append(f"x = {first} lies outside the points, where nothing holds the curve to the truth.")
    return Verdict("ok", " ".join(sentences), warnings=tuple(warnings), remedy=remedy)


def _overshoots(problem: Problem, curve: Interpolant) -> bool:
    x, y = doubles(problem.x), doubles(problem.y)
    near_ends = curve(np.array([0.7 * x[0] + 0.3 * x[1], 0.3 * x[-2] + 0.7 * x[-1]]))
    return bool(abs(near_ends - (y.max() + y.min()) / 2).max() > np.ptp(y) > 0)
