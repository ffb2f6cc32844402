"""The verdict on Newton's method. It succeeds only where the reference has found a root."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from numexplorer.model.arithmetic import TooManyDigits, doubles
from numexplorer.model.chapters.systems.nonlinear.methods import Step
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, norm
from numexplorer.model.chapters.systems.nonlinear.reference import Reference
from numexplorer.model.core.verdict import Verdict, failed
from numexplorer.model.notation import counted, display_name, pretty
from numexplorer.model.truth import patterns


def judge(problem: Problem, steps: Sequence[Step], ending: str, reference: Reference | None) -> Verdict:
    if reference is None:
        return _failure(problem, steps, ending)
    epsilon, error = problem.arithmetic.epsilon, reference.error_of(steps[-1])
    allowed = 100 * problem.tol if problem.tol_given or not epsilon else min(100 * problem.tol, math.sqrt(epsilon))
    inaccurate = error > allowed * reference.size
    message = f"Converged to {_place(problem, steps[-1])} in {counted(len(steps) - 1, 'step')}."
    if inaccurate:
        message += f" Round-off leaves it {pretty(error, 2)} from the true root."
    if reference.singular:
        message += " The Jacobian is singular at this root, so convergence is only linear."
    elif rate := reference.rate_of(steps, epsilon):
        message += f" Observed order {rate.order:.2f}; theory says 2."
    return Verdict("ok", message, warnings=("multiple-root",) * reference.singular + ("inaccurate",) * inaccurate)


def _place(problem: Problem, step: Step) -> str:
    digits = min(problem.arithmetic.digits, 7)
    named = [f"{display_name(name)} = {pretty(x, digits)}" for name, x in zip(problem.names, step.x, strict=True)]
    return ", ".join(named[:4] + ["…"] * (len(named) > 4))


def _failure(problem: Problem, steps: Sequence[Step], ending: str) -> Verdict:
    if ending == "digit-limit":
        return failed(ending, TooManyDigits().cause, TooManyDigits().remedy)
    xs, where = [doubles(step.x) for step in steps[-70:]], _place(problem, steps[-1])
    if patterns.runs_away(list(map(norm, xs)), [norm(b - a) for a, b in pairwise(xs)], ending != "step-limit"):
        return failed("diverged", "Diverged: the iterates and their steps keep growing. Start nearer to a root.")
    if ending == "step-limit" and patterns.period([float(x @ np.sqrt(np.arange(len(x)) + 2)) for x in xs]):
        ending = "cycle"
    messages = {
        "cycle": f"Caught in a cycle through {where}, which it will never leave.",
        "singular": f"The Jacobian is singular at {where}, so the linear equations give no step. Start elsewhere.",
        "not-finite": f"The equations or their derivatives have no finite value at {where}.",
        "converged": f"The steps or the values became tiny at {where}, but there is no root there.",
        "step-limit": f"No convergence in {counted(problem.max_steps, 'step')}, the limit. It ends at {where}.",
    }
    return failed("false-root" if ending == "converged" else ending, messages[ending])
