"""The verdict on an integral. The methods can be fooled, so it rests on the reference."""

from dataclasses import dataclass, replace

from numexplorer.model.chapters.integration.quadrature.methods import Answer, Method, Refinement, Rule
from numexplorer.model.chapters.integration.quadrature.problem import Data, Problem
from numexplorer.model.chapters.integration.quadrature.reference import Reference
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, pretty
from numexplorer.model.truth.judgement import Part, Truth, cause_of, known_digits, verdict_on


@dataclass(frozen=True)
class Samples:
    """What the method saw of f."""

    count: int
    first_bad: Real | None  # where f had no finite value


def claim(answer: Answer, samples: Samples) -> str:
    if answer.value is None:
        return "The method found no value."
    return f"I ≈ {pretty(answer.value)}, from {counted(samples.count, 'evaluation')}."


def judge(problem: Problem, method: Method, answer: Answer, samples: Samples, reference: Reference | None) -> Verdict:
    integral = reference.integral if reference else None
    near = f" near x = {pretty(integral.trouble_at, 5)}" if integral and integral.trouble_at is not None else ""
    if integral and integral.kind != "finite":
        diverges = integral.kind == "diverges"
        why = (
            f"The integral diverges: f grows too fast{near}."
            if diverges
            else f"There is no integral: f has no real value{near}."
        )
        if answer.value is None or (isinstance(method, Refinement) and (answer.estimate or 0) > problem.tol):
            return failed("pole" if diverges and samples.first_bad is None else "not-finite", why)
        message = f"The sum is {pretty(answer.value, 3)}, but it means nothing. {why}"
        return Verdict("ok", message, warnings=("inaccurate",), correct_digits=0)
    truth = integral.truth if integral else None
    if answer.value is None:
        return _failure(problem, method, answer, samples.first_bad, truth)
    allowed = problem.tol if isinstance(method, Refinement) else None
    unrounded = reference.unrounded if reference else None
    part = Part(answer.value, truth, problem.arithmetic, "integral", allowed, problem.tol_is_typed, unrounded)
    lead = f"I ≈ {part.shown()}, {part.error_text()}, from {counted(samples.count, 'evaluation')}."
    cause, unseen = cause_of(part), isinstance(method, Rule) and not near and _is_unseen(part, answer)
    if part.grade in ("missed", "no-digit") and isinstance(method, Refinement) and not part.is_rounding:
        cause = "The method believes that it met the tolerance, but its samples missed something. "
        cause += f"The integral is {part.truth_text()}."
        if part.error <= problem.tol:
            cause = f"The tolerance is larger than the integral, {part.truth_text()}, so it leaves no digit right."
    elif unseen:
        cause = f"Something in f falls between the samples, even with twice the n. The integral is {part.truth_text()}."
    elif not cause and answer.extrapolated is not None and part.grade != "unchecked":
        better = replace(part, value=answer.extrapolated)
        cause = f"Richardson's extrapolation gives {better.shown()}." if better.error < part.error else ""
    slow = f"f is singular{near}, so convergence is slow." if near else ""
    return verdict_on([part], lead, cause, slow, warnings=("inaccurate",) * unseen)


def _is_unseen(part: Part, answer: Answer) -> bool:
    """Truncation error is expected. A large error that doubling n gives no hint of is not."""
    if part.truth is None or not part.is_measured or part.is_rounding or answer.estimate is None:
        return False
    return bool(part.error > 100 * answer.estimate and 10 * part.error > part.truth.size)


def judge_data(data: Data, answer: Answer, truth: Truth) -> Verdict:
    if answer.value is None or answer.ending != "done":
        return failed("not-finite", f"The sum overflows in {data.arithmetic.title}.")
    part = Part(answer.value, truth, data.arithmetic, "sum", unrounded=truth.value)
    lead = f"I ≈ {part.shown(10)}, from {counted(len(answer.panels), 'trapezoid')}."
    if part.grade in ("round-off", "no-digit"):
        return verdict_on([part], lead, cause_of(part))
    return Verdict("ok", f"{lead} Between the points nothing is known, so the error cannot be measured.")


def _failure(problem: Problem, method: Method, answer: Answer, bad: Real | None, truth: Truth | None) -> Verdict:
    exists = f" The integral exists, and is {known_digits(truth)}." if truth and truth.uncertainty <= truth.size else ""
    if answer.ending == "step-limit" and isinstance(method, Refinement):
        limit = method.limit(problem.arithmetic)
        return failed("step-limit", f"The tolerance was not met within the limit of {limit}.{exists}")
    if bad is None:
        return failed("not-finite", f"The sum overflows in {problem.arithmetic.title}.{exists}")
    at_end = bad in (problem.a, problem.b)
    gauss = Remedy("Use Gauss, which avoids the ends", {"n": "20"}, method="gauss")
    message = f"f has no finite value at {'the end ' * at_end}x = {pretty(bad)}, where the method samples it.{exists}"
    return failed("not-finite", message, gauss if at_end and problem.arithmetic.epsilon else None)
