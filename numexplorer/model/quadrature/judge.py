"""The verdict on an integral. The methods can be fooled, so it rests on the reference."""

import math
from typing import TYPE_CHECKING

from numexplorer.model.notation import counted, pretty
from numexplorer.model.quadrature.adaptive import MAX_ATTEMPTS, MAX_LEVEL
from numexplorer.model.quadrature.reference import Truth
from numexplorer.model.verdict import Remedy, Verdict, failed

if TYPE_CHECKING:
    from numexplorer.model.quadrature.run import QuadratureRun


def judge(run: "QuadratureRun", ending: str) -> Verdict:
    truth = run.truth
    assert truth is not None
    near = f" near x = {pretty(truth.trouble_at, 5)}" if truth.trouble_at is not None else ""
    no_integral = {
        "diverges": f"The integral diverges: f grows too fast{near}.",
        "undefined": f"There is no integral: f has no real value{near}.",
    }.get(truth.kind)
    if run.value is None or (no_integral and run.estimate and not run.rule and run.estimate > run.tol):
        if no_integral:
            return failed("pole" if truth.kind == "diverges" and run.bad_sample is None else "not-finite", no_integral)
        return _failure(run, truth, ending)
    value = pretty(run.value, min(run.arithmetic.digits, 13))
    if no_integral:
        return Verdict("ok", f"The sum is {value}, but it means nothing. {no_integral}", warnings=("inaccurate",))
    error = abs(float(run.value) - truth.value)
    measured = (
        f"an error of {pretty(error, 2)}"
        if error > truth.uncertainty
        else f"an error below {pretty(truth.uncertainty, 1)}"
    )
    sentences = [
        f"{value} from {counted(run.evaluations, 'evaluation')}, with {measured if truth.size else 'no error'}."
    ]
    problem = _problem(run, truth, error)
    if problem:
        sentences.append(problem)
    elif run.extrapolated is not None:
        sentences.append(
            f"Richardson's extrapolation gives {pretty(run.extrapolated, min(run.arithmetic.digits, 13))}."
        )
    if truth.trouble_at is not None:
        sentences.append(f"f is singular{near}, so convergence is slow.")
    return Verdict("ok", " ".join(sentences), warnings=("inaccurate",) * bool(problem))


def _known(truth: Truth) -> str:
    """No more digits than the reference is sure of."""
    sure = math.log10(
        min(max((abs(truth.value) or truth.uncertainty or 1) / (truth.uncertainty or 1e-300), 1e-300), 1e300)
    )
    return pretty(truth.value, 8) if sure >= 8 else f"about {pretty(truth.value, max(1, int(max(sure, 0))))}"


def _problem(run: "QuadratureRun", truth: Truth, error: float) -> str:
    true = f"The integral is {_known(truth)}."
    if run.round_off > math.sqrt(run.arithmetic.epsilon):
        return f"Round-off has taken half the digits. {true}"
    if run.rule:
        # Truncation error is expected. An error that doubling n gives no hint of is not.
        unseen = (
            error > max(100 * (run.estimate or 0), 0.1 * truth.size, 10 * truth.uncertainty)
            and truth.trouble_at is None
        )
        return f"The samples miss something that twice as many would miss too. {true}" if unseen else ""
    if truth.uncertainty > max(100 * run.tol, 1e-6 * truth.size) and error <= truth.uncertainty:
        return "f is too rough for the check to confirm the tolerance."
    if error <= max(100 * run.tol, truth.uncertainty):
        below = run.tol * 100 < run.arithmetic.epsilon * abs(truth.value) / 4 and error > 0
        return f"{run.arithmetic.title.capitalize()} cannot reach this tolerance." if below else ""
    if error < 1e3 * run.arithmetic.epsilon * truth.size:
        return f"{run.arithmetic.title.capitalize()} cannot reach this tolerance."
    return f"The method believes that it met the tolerance, but its samples missed something. {true}"


def _failure(run: "QuadratureRun", truth: Truth, ending: str) -> Verdict:
    exists = f"The integral exists, and is {_known(truth)}."
    if ending == "step-limit":
        limit = f"{2**MAX_LEVEL:,} subintervals" if run.scene.method == "romberg" else f"{MAX_ATTEMPTS:,} attempts"
        return failed(ending, f"The tolerance was not met within the limit of {limit}. {exists}")
    if run.bad_sample is None:
        return failed("not-finite", f"The sum overflows in {run.arithmetic.title}.")
    at_end = run.bad_sample in (run.a, run.b)
    remedy = (
        Remedy("Use Gauss, which avoids the ends", {"n": "20"}, method="gauss")
        if at_end and run.arithmetic.epsilon
        else None
    )
    return failed(
        "not-finite",
        (
            f"f has no finite value at {'the end ' * at_end}x = {pretty(run.bad_sample)}, where the "
            f"method samples it. {exists}"
        ),
        remedy,
    )
