"""The verdict on an elimination."""

import math
from typing import TYPE_CHECKING

from numexplorer.model.arithmetic import all_finite
from numexplorer.model.chapters.systems.linear.reference import Truth
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import pretty

if TYPE_CHECKING:
    from numexplorer.model.chapters.systems.linear.topic import LinearRun

_PARTIAL = Remedy("Use partial pivoting", method="partial")
_EXACT = Remedy("Use exact fractions", arithmetic="exact")


def judge(run: "LinearRun") -> Verdict:
    assert run.factors is not None and run.truth is not None
    truth, k, method = run.truth, run.stuck_at, run.scene.method
    if run.ending == "needs-pivot":
        message = (
            f"Choose pivot {k + 1}: click a nonzero entry in the outlined block. Which will keep the multipliers small?"
        )
        return failed("needs-pivot", message)
    if run.ending == "zero-pivot":
        rest = run.factors.matrix[k:, k : run.n if method == "manual" else k + 1]
        if rest.any():
            message = f"Pivot {k + 1} is 0, and nothing can be divided by it. Another row would serve."
            return failed("zero-pivot", message, _PARTIAL)
    if truth.rank is not None:
        return failed("singular", _singular(run, truth))
    if run.ending == "zero-pivot":
        message = f"No nonzero pivot is left in column {k + 1}: "
        if truth.x is None:
            return failed("singular", message + f"A is singular, as far as {run.arithmetic.title} can tell.")
        message += f"round-off in {run.arithmetic.title} has made A singular, although it is not."
        return failed("singular", message, _PARTIAL if method in ("no-pivoting", "manual") else _exact_remedy(run))
    if not all_finite(run.factors.matrix) or (run.x is not None and not all_finite(run.x)):
        remedy = _PARTIAL if method in ("no-pivoting", "manual") else None
        return failed("not-finite", f"The numbers overflowed in {run.arithmetic.title}.", remedy)
    return _solved(run, truth)


def _exact_remedy(run: "LinearRun") -> Remedy | None:
    return _EXACT if run.n <= 20 else None


def _singular(run: "LinearRun", truth: Truth) -> str:
    message = f"A is singular: its rank is {truth.rank}, not {run.n}."
    if run.given.shape[1] > run.n:
        message += (
            " The equations have infinitely many solutions."
            if truth.solvable
            else " The equations contradict each other, so there is no solution."
        )
    if run.ending == "done":
        message += " Round-off left a tiny pivot in place of 0, so the numbers found mean nothing."
    return message


def _solved(run: "LinearRun", truth: Truth) -> Verdict:
    epsilon, error = run.arithmetic.epsilon, run.relative_error
    ill = epsilon > 0 and truth.condition * math.sqrt(epsilon) > 1
    inaccurate = epsilon > 0 and run.x is not None and not error <= math.sqrt(epsilon)
    if run.x is None:
        sentences = ["A is factored. Give b to solve with the factors."]
    else:
        several = run.x.shape[1] > 1
        sentences = [
            f"Solved {run.x.shape[1]} right-hand sides with one factorisation"
            if several
            else run.solution_text()
            if run.n <= 4
            else "Solved"
        ]
        measured = ", exactly." if error == 0 else f", with a relative error of {pretty(error, 2)}."
        sentences[0] += ", but no digit can be trusted." if math.isnan(error) else measured
    remedy = None
    # The condition number explains an error up to about itself times epsilon. Any more is the method's fault.
    if inaccurate and (not ill or error > 100 * truth.condition * epsilon) and run.scene.method != "complete":
        careless = run.scene.method != "partial"
        cause = "A small pivot made large multipliers, and" if careless else "Even with partial pivoting,"
        sentences.append(f"{cause} the entries grew {pretty(run.growth, 2)}-fold, swamping the digits that mattered.")
        remedy = _PARTIAL if careless else Remedy("Use complete pivoting", method="complete")
    elif ill:
        lost = math.log10(min(truth.condition, 1e300))
        digits = f"about {lost:.0f}" if truth.condition * epsilon < 1 else "all"
        sentences.append(
            f"A is nearly singular: its condition number, {pretty(truth.condition, 2)}, puts {digits} "
            "of the digits at risk, whatever the pivoting."
        )
        remedy = _exact_remedy(run)
    warnings = ["ill-conditioned"] * ill + ["inaccurate"] * inaccurate
    return Verdict("ok", " ".join(sentences), warnings=tuple(warnings), remedy=remedy)
