"""When to stop the iteration."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles
from numexplorer.model.chapters.roots.cycles import Visits
from numexplorer.model.chapters.systems.nonlinear.methods import Method, Step, Steps
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, norm
from numexplorer.model.chapters.systems.nonlinear.sizes import FIRST_FEW, first_sizes, terms_at
from numexplorer.model.core.work import Returning, Work


def iterate(problem: Problem, method: Method, count: Callable[[], int]) -> Steps:
    """The method's steps, until there is cause to stop. `count` notes a finite step, and says how many there were."""
    visits, first = Visits(), list[Step]()
    for step in (steps := Returning(method.steps(*problem.functions(problem.arithmetic), problem.start))):
        yield step
        if step is None or not all_finite(step.f):
            continue
        taken = count()
        first += [step] * (taken <= FIRST_FEW)
        small = step.change is not None and norm(step.change) <= problem.tol * (norm(step.x) + problem.scale) < math.inf
        if not step.f.any() or (small and (problem.tol_given or (yield from _has_each_settled(problem, step, first)))):
            return "converged"
        if visits.is_repeat(tuple(step.x)):
            return "cycle"
        if taken > problem.max_steps:
            return "step-limit"
    return steps.value


def _has_each_settled(problem: Problem, step: Step, first: Sequence[Step]) -> Work[bool]:
    """A step that is small beside the largest unknown may still be large for another.

    At order 2, a step of tol^(2/3) leaves an error well within tol, so unknowns of like size have always settled.
    """
    x, change, share = doubles(step.x), abs(doubles(step.change)), problem.tol ** (2 / 3)
    moving = change > share * abs(x)
    if not moving.any():
        return True
    noise = problem.arithmetic.epsilon * (yield from terms_at(problem, step.x))
    if (abs(doubles(step.f)) <= noise).all():
        return True
    if (change > share * first_sizes(first))[moving].any():
        return False
    # An unknown on its way to 0 never settles beside itself. So try 0 in its place.
    x = np.where(moving, 0, x)
    noise = max(problem.arithmetic.epsilon, DOUBLE.epsilon) * (yield from terms_at(problem, x))
    slack = 4 * abs(doubles(step.jacobian)) @ np.where(moving, 0, change)
    return not (abs(problem.functions(DOUBLE)[0](x)) > noise + slack).any()
