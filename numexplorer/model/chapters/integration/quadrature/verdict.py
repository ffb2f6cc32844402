"""The verdict on an integral. The methods can be fooled, so it rests on the reference."""

import math
from dataclasses import dataclass

import numpy as np

from numexplorer.model.chapters.integration.quadrature.methods import Answer, Method, Refinement, Rule
from numexplorer.model.chapters.integration.quadrature.problem import Data, Problem
from numexplorer.model.chapters.integration.quadrature.reference import Reference, Repeat
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, pretty


@dataclass(frozen=True)
class Samples:
    """What the method saw of f."""

    count: int
    first_bad: Real | None  # where f had no finite value


def judge(
    problem: Problem, method: Method, answer: Answer, samples: Samples, reference: Reference, repeat: Repeat
) -> Verdict:
    near = f" near x = {pretty(reference.trouble_at, 5)}" if reference.trouble_at is not None else ""
    no_integral = {
        "diverges": f"The integral diverges: f grows too fast{near}.",
        "undefined": f"There is no integral: f has no real value{near}.",
    }.get(reference.kind)
    if no_integral and (answer.value is None or (answer.estimate or 0) > problem.tol):
        return failed(
            "pole" if reference.kind == "diverges" and samples.first_bad is None else "not-finite", no_integral
        )
    if answer.value is None:
        return _failure(problem, method, answer, samples.first_bad, reference)
    digits = min(problem.arithmetic.digits, 13)
    value = pretty(answer.value, digits)
    if no_integral:
        return Verdict("ok", f"The sum is {value}, but it means nothing. {no_integral}", warnings=("inaccurate",))
    error = abs(float(answer.value) - reference.value)
    measured = (
        f"an error of {pretty(error, 2)}"
        if error > reference.uncertainty
        else f"an error below {pretty(reference.uncertainty, 1)}"
    )
    sentences = [
        f"{value} from {counted(samples.count, 'evaluation')}, with {measured if reference.size else 'no error'}."
    ]
    fault = (
        _rule_fault(problem, reference, repeat, error)
        if isinstance(method, Rule)
        else _fault(problem, reference, error)
    )
    if fault:
        sentences.append(fault)
    elif answer.extrapolated is not None:
        sentences.append(f"Richardson's extrapolation gives {pretty(answer.extrapolated, digits)}.")
    if near:
        sentences.append(f"f is singular{near}, so convergence is slow.")
    return Verdict("ok", " ".join(sentences), warnings=("inaccurate",) * bool(fault))


def judge_data(data: Data, answer: Answer) -> Verdict:
    if answer.value is None or answer.ending != "done":
        return failed("not-finite", f"The sum overflows in {data.arithmetic.title}.")
    xs, ys = data.points.numbers.doubles.T
    size = abs(np.trapezoid(abs(ys), xs))
    lost = abs(np.trapezoid(ys, xs) - float(answer.value)) > math.sqrt(data.arithmetic.epsilon or 1) * size
    span = f"from {pretty(data.x[0])} to {pretty(data.x[-1])}"
    message = f"The {counted(len(answer.panels), 'trapezoid')} {span} add up to {pretty(answer.value, 10)}."
    if lost:
        return Verdict("ok", f"{message} Round-off has taken half the digits.", warnings=("inaccurate",))
    return Verdict("ok", f"{message} Between the points nothing is known, so the error cannot be measured.")


def _known(reference: Reference) -> str:
    """No more digits than the reference is sure of."""
    sure = math.log10(
        min(
            max((abs(reference.value) or reference.uncertainty or 1) / (reference.uncertainty or 1e-300), 1e-300), 1e300
        )
    )
    return pretty(reference.value, 8) if sure >= 8 else f"about {pretty(reference.value, max(1, int(max(sure, 0))))}"


def _rule_fault(problem: Problem, reference: Reference, repeat: Repeat, error: float) -> str:
    true = f"The integral is {_known(reference)}."
    if repeat.round_off > math.sqrt(problem.arithmetic.epsilon):
        return f"Round-off has taken half the digits. {true}"
    # Truncation error is expected. An error that doubling n gives no hint of is not.
    expected = max(100 * (repeat.estimate or 0), 0.1 * reference.size, 10 * reference.uncertainty)
    unseen = error > expected and reference.trouble_at is None
    return f"The samples miss something that twice as many would miss too. {true}" if unseen else ""


def _fault(problem: Problem, reference: Reference, error: float) -> str:
    tol, epsilon = problem.tol, problem.arithmetic.epsilon
    out_of_reach = f"{problem.arithmetic.title.capitalize()} cannot reach this tolerance."
    if reference.uncertainty > max(100 * tol, 1e-6 * reference.size) and error <= reference.uncertainty:
        return "f is too rough for the check to confirm the tolerance."
    if error <= max(100 * tol, reference.uncertainty):
        return out_of_reach if tol * 100 < epsilon * abs(reference.value) / 4 and error > 0 else ""
    if error < 1e3 * epsilon * reference.size:
        return out_of_reach
    missed = "The method believes that it met the tolerance, but its samples missed something."
    return f"{missed} The integral is {_known(reference)}."


def _failure(problem: Problem, method: Method, answer: Answer, bad: Real | None, reference: Reference) -> Verdict:
    exists = f"The integral exists, and is {_known(reference)}."
    if answer.ending == "step-limit" and isinstance(method, Refinement):
        return failed("step-limit", f"The tolerance was not met within the limit of {method.limit}. {exists}")
    if bad is None:
        return failed("not-finite", f"The sum overflows in {problem.arithmetic.title}.")
    at_end = bad in (problem.a, problem.b)
    gauss = Remedy("Use Gauss, which avoids the ends", {"n": "20"}, method="gauss")
    message = f"f has no finite value at {'the end ' * at_end}x = {pretty(bad)}, where the method samples it. {exists}"
    return failed("not-finite", message, gauss if at_end and problem.arithmetic.epsilon else None)
