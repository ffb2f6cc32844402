"""The verdict on an initial value problem."""

import math
from typing import TYPE_CHECKING

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.ivp.methods import MAX_ATTEMPTS, Stepper
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, display_name, pretty

if TYPE_CHECKING:
    from numexplorer.model.chapters.odes.ivp.topic import IvpRun

_IMPLICIT = Remedy("Use backward Euler", method="backward-euler")


def _instability(run: "IvpRun") -> complex | None:
    """An hλ of a decaying mode that the method makes grow, unless that is only a passing moment."""
    if run.is_adaptive or len(run.steps) < 2:
        return None
    sampled = range(1, len(run.steps), len(run.steps) // 30 + 1)
    worst = []
    for k in sampled:
        z = run.scaled_eigenvalues(k)
        z = z[(z.real < -1e-9 * abs(z)) & (abs(run.tableau.growth(z)) > 1 + 1e-12)]
        worst += sorted(
            ((math.log(min(abs(run.tableau.growth(each)), 1e300)), complex(each)) for each in z),
            key=lambda pair: pair[0],
        )[-1:]
    lasting = len(worst) > 0.7 * len(sampled) or sum(growth for growth, _ in worst) * sampled.step > math.log(2)
    return worst[0][1] if lasting else None


def judge(run: "IvpRun", ending: str) -> Verdict:
    t, reference = run.system.variable, run.reference
    unstable = _instability(run)
    explained = ""
    if unstable is not None:
        factor = pretty(abs(run.tableau.growth(np.complex128(unstable))), 3)
        explained = (
            f"Unstable: hλ = {pretty(unstable, 3)} is outside the stability region, so what should decay "
            f"grows {factor}-fold each step."
        )
    ends_at = (
        f"{t} = {pretty(reference.ts[-1], 5)}" if reference and reference.ending in ("blow-up", "not-finite") else ""
    )
    fate = "blows up" if reference and reference.ending == "blow-up" else "leaves the domain"
    true_end = f"The true solution {fate} at {ends_at}." * bool(ends_at)
    if ending != "done":
        return _failure(run, ending, explained, true_end)
    digits = min(run.arithmetic.digits, 8)
    values = [
        f"{display_name(name)} = {pretty(value, digits)}"
        for name, value in zip(run.system.names[:3], run.last.x, strict=False)
    ]
    taken = counted(run.accepted, "step") + f" and {run.rejected:,} rejected" * (run.rejected > 0)
    error = run.error_of(run.last.t, run.last.x)
    measured = f" The error is {pretty(error, 2)}." if error is not None and not true_end else ""
    sentences = [f"At {t} = {pretty(run.t1)}, {', '.join(values)}{', …' * (len(run.x0) > 3)} after {taken}.{measured}"]
    problem = true_end and f"{true_end} Beyond it these numbers mean nothing."
    size = 1 + max(abs(float(value)) for value in run.last.x)
    if run.is_adaptive and error is not None and error > max(100 * run.tol, 1e-11) * size:
        problem = problem or "Each step met the tolerance, but the problem magnifies their small errors."
    elif run.is_adaptive and run.tol < run.arithmetic.epsilon / 100:
        problem = problem or f"{run.arithmetic.title.capitalize()} cannot reach this tolerance."
    elif _lost_half(run):
        problem = problem or "Round-off has taken half the digits."
    if run.exact and not run.exact_fits:
        problem += " The typed solution does not solve this problem, so it is not used."
    if error is None and not true_end:
        sentences.append("The problem is too stiff or too long for a reference solution, so the error is not known.")
    elif run.is_adaptive and not problem and run.accepted > 100 and run.is_stiff():
        sentences.append("The problem is stiff: stability, not accuracy, keeps the steps small.")
    warnings = (
        ["unstable"] * bool(explained)
        + ["inaccurate"] * bool(problem)
        + ["unchecked"] * (error is None and not true_end)
    )
    return Verdict(
        "ok",
        " ".join(filter(None, [*sentences, explained, problem.strip()])),
        warnings=tuple(warnings),
        remedy=_IMPLICIT if explained and not true_end else None,
    )


def _lost_half(run: "IvpRun") -> bool:
    """Against the same steps in double."""
    if run.arithmetic.epsilon <= DOUBLE.epsilon or run.is_adaptive or run.tableau.is_implicit:
        return False
    stepper, x = Stepper(run.tableau, run.system, DOUBLE), list(map(float, run.x0))
    for before, step in zip(run.steps, run.steps[1:], strict=False):
        x = stepper.step(float(before.t), x, float(step.h))
    gap = max(abs(a - float(b)) for a, b in zip(x, run.last.x, strict=True))
    return not gap <= math.sqrt(run.arithmetic.epsilon) * max(abs(float(value)) for value in (*x, *run.x0))


def _failure(run: "IvpRun", ending: str, unstable: str, true_end: str) -> Verdict:
    where = f"{run.system.variable} = {pretty(run.last.t, 6)}"
    limit = f"the limit of {MAX_ATTEMPTS:,} attempts"
    if ending == "stiff" or (ending == "step-limit" and run.is_stiff()):
        message = (
            f"Stiff: stability forces steps of {pretty(run.last.h, 2)}, which would pass {limit}. Stopped at {where}."
        )
        return failed("stiff", message, Remedy(_IMPLICIT.label, {"n": "200", "h": ""}, method="backward-euler"))
    if ending == "step-limit":
        return failed(ending, f"Only {where} was reached within {limit}.")
    if ending == "no-convergence":
        return failed(
            ending,
            f"Newton's method found no solution of the implicit step from {where}. {true_end or 'Take smaller steps.'}",
        )
    if run.is_adaptive and ending == "blow-up" and max(abs(float(value)) for value in run.last.x) < 1e300:
        return failed(ending, f"The solution or its slope blows up at {where}: the steps shrink to nothing there.")
    huge = max(abs(float(value)) for value in run.last.x) > 1e30
    if ending == "not-finite" and not huge:
        return failed(ending, f"The equations have no finite value just after {where}. {true_end}".strip())
    message = f"The numbers overflow after {where}. {true_end or unstable}".strip()
    is_methods_fault = bool(unstable) and not true_end
    return Verdict(
        "failed", message, "blow-up", ("unstable",) * is_methods_fault, _IMPLICIT if is_methods_fault else None
    )
