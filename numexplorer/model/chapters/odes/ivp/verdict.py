"""The verdict on an initial value problem."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.adaptive import MAX_ATTEMPTS, Step
from numexplorer.model.chapters.odes.equations import State
from numexplorer.model.chapters.odes.ivp.methods import Answer
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.reference import Reference
from numexplorer.model.chapters.odes.ivp.stability import instability, is_stiff
from numexplorer.model.chapters.odes.quick import QuickStepper
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, display_name, pretty

_IMPLICIT = Remedy("Use backward Euler", method="backward-euler")
_FATES = {"blow-up": "blows up", "not-finite": "leaves the domain"}


def judge(problem: Problem, steps: Sequence[Step], answer: Answer, reference: Reference) -> Verdict:
    t, last, unstable, true_end = problem.system.variable, answer.last, "", ""
    if (z := instability(problem, steps)) is not None:
        grows = f"what should decay grows {pretty(abs(problem.tableau.growth(np.complex128(z))), 3)}-fold each step"
        unstable = f"Unstable: hλ = {pretty(z, 3)} is outside the stability region, so {grows}."
    if (true := reference.solution) and true.ending in _FATES:
        true_end = f"The true solution {_FATES[true.ending]} at {t} = {pretty(true.ts[-1], 5)}."
    if answer.ending != "done":
        return _failure(problem, steps, answer, unstable, true_end)
    digits, names = min(problem.arithmetic.digits, 8), problem.system.names
    values = [f"{display_name(name)} = {pretty(x, digits)}" for name, x in zip(names[:3], last.x, strict=False)]
    taken = counted(answer.accepted, "step") + f" and {answer.rejected:,} rejected" * (answer.rejected > 0)
    error = reference.error_of(last.t, last.x)
    measured = f" The error is {pretty(error, 2)}." if error is not None and not true_end else ""
    found = ", ".join(values) + ", …" * (len(names) > 3)
    sentences = [f"At {t} = {pretty(problem.t1)}, {found} after {taken}.{measured}"]
    fault = f"{true_end} Beyond it these numbers mean nothing." if true_end else _fault(problem, steps, last, error)
    if problem.exact and not reference.typed:
        fault += " The typed solution does not solve this problem, so it is not used."
    if unchecked := error is None and not true_end:
        sentences.append("The problem is too stiff or too long for a reference solution, so the error is not known.")
    elif problem.tableau.is_adaptive and not fault and answer.accepted > 100 and is_stiff(problem, steps):
        sentences.append("The problem is stiff: stability, not accuracy, keeps the steps small.")
    warnings = ("unstable",) * bool(unstable) + ("inaccurate",) * bool(fault) + ("unchecked",) * unchecked
    message = " ".join(filter(None, [*sentences, unstable, fault.strip()]))
    return Verdict("ok", message, warnings=warnings, remedy=_IMPLICIT if unstable and not true_end else None)


def _largest(x: State) -> float:
    return max(abs(float(value)) for value in x)


def _fault(problem: Problem, steps: Sequence[Step], last: Step, error: float | None) -> str:
    if not problem.tableau.is_adaptive:
        return "Round-off has taken half the digits." if _lost_half(problem, steps) else ""
    if error is not None and error > max(100 * problem.tol, 1e-11) * (1 + _largest(last.x)):
        return "Each step met the tolerance, but the problem magnifies their small errors."
    out_of_reach = problem.tol < problem.arithmetic.epsilon / 100
    return f"{problem.arithmetic.title.capitalize()} cannot reach this tolerance." if out_of_reach else ""


def _lost_half(problem: Problem, steps: Sequence[Step]) -> bool:
    """Against the same steps in double."""
    if problem.arithmetic.epsilon <= DOUBLE.epsilon or problem.tableau.is_implicit:
        return False
    stepper = QuickStepper(problem.tableau, problem.system.compiled(DOUBLE))
    x: State = list(map(float, problem.x0))
    for before, step in pairwise(steps):
        x = stepper.step(float(before.t), x, float(step.h))
    gap = _largest([a - float(b) for a, b in zip(x, steps[-1].x, strict=True)])
    return not gap <= math.sqrt(problem.arithmetic.epsilon) * _largest([*x, *problem.x0])


def _failure(problem: Problem, steps: Sequence[Step], answer: Answer, unstable: str, true_end: str) -> Verdict:
    ending, last = answer.ending, answer.last
    where, limit = f"{problem.system.variable} = {pretty(last.t, 6)}", f"the limit of {MAX_ATTEMPTS:,} attempts"
    if ending == "stiff" or (ending == "step-limit" and is_stiff(problem, steps)):
        message = f"Stiff: stability forces steps of {pretty(last.h, 2)}, which would pass {limit}. Stopped at {where}."
        return failed("stiff", message, Remedy(_IMPLICIT.label, {"n": "200", "h": ""}, method="backward-euler"))
    if ending == "step-limit":
        return failed(ending, f"Only {where} was reached within {limit}.")
    if ending == "no-convergence":
        advice = true_end or "Take smaller steps."
        return failed(ending, f"Newton's method found no solution of the implicit step from {where}. {advice}")
    if problem.tableau.is_adaptive and ending == "blow-up" and _largest(last.x) < 1e300:
        return failed(ending, f"The solution or its slope blows up at {where}: the steps shrink to nothing there.")
    if ending == "not-finite" and _largest(last.x) <= 1e30:
        return failed(ending, f"The equations have no finite value just after {where}. {true_end}".strip())
    if unstable and not true_end:  # the method's fault
        return Verdict("failed", f"The numbers overflow after {where}. {unstable}", "blow-up", ("unstable",), _IMPLICIT)
    return failed("blow-up", f"The numbers overflow after {where}. {true_end}".strip())
