"""When a root finder stops. That it has "converged" is only a claim, which the reference checks."""

import math
from collections.abc import Sequence

from numexplorer.model.arithmetic import is_finite, is_nan
from numexplorer.model.chapters.roots.cycles import Visits
from numexplorer.model.chapters.roots.roots.methods import Answer, Method, Step, Steps
from numexplorer.model.chapters.roots.roots.problem import Problem


def iterate(problem: Problem, method: Method) -> Steps:
    """Take steps until there is cause to stop, and return the cause."""
    steps, starts, visits = method.steps(problem), len(problem.starts), Visits()
    x, change = problem.starts[0], math.inf
    is_refining = False  # only a small root's own digits are still wanted, so no ending is a failure
    for _ in range(starts + problem.max_steps):
        try:
            step = next(steps)
        except StopIteration as end:
            return "converged" if is_refining else str(end.value)
        yield step
        before, x = x, step.x
        if not is_finite(x) or is_nan(step.fx):
            return "not-finite"
        if not is_finite(step.fx) and not (method.needs_only_signs or problem.seeks_fixed_point):
            return "not-finite"
        if step.fx == (x if problem.seeks_fixed_point else 0):
            return "converged"
        if step.kind == "start":
            continue
        a, b = (end.x for end in step.bracket) if method.stops_itself and step.bracket else (x, before)
        change_before, change = change, float(abs(a - b))
        is_refining = change <= problem.loose_step(x) < math.inf
        if method.stops_itself:
            continue
        if is_refining and (change <= problem.small_step(x) or change >= change_before):
            return "converged"
        if visits.is_repeat((x, before) if starts == 2 else x):
            return "converged" if is_refining else "cycle"
    return "converged" if is_refining and problem.small_step(x) < problem.loose_step(x) else "step-limit"


def answer_of(method: Method, ending: str, steps: Sequence[Step]) -> Answer:
    """A method that stops itself gives the better end of its last bracket."""
    ends = steps[-1].bracket if steps and method.stops_itself else None
    if ends and abs(ends[1].y) < abs(steps[-1].fx):
        return Answer(ending, steps, next(k for k in reversed(range(len(steps))) if steps[k].x is ends[1].x))
    return Answer(ending, steps)
