"""Newton's method in n unknowns, and when to stop it."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass

from numexplorer.model.arithmetic import all_finite
from numexplorer.model.chapters.roots.cycles import Visits
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, norm
from numexplorer.model.core.numbers import Array, ArrayFunction
from numexplorer.model.core.work import Returning


@dataclass(frozen=True)
class Step:
    x: Array
    f: Array
    jacobian: Array | None = None  # at the iterate before
    change: Array | None = None


Steps = Generator[Step | None, None, str]


def newton(f: ArrayFunction, jacobian: ArrayFunction, x: Array) -> Steps:
    """Solve J Δx = −f and add Δx, again and again. Order 2 where J is not singular at the root."""
    values = f(x)
    yield Step(x, values)
    while all_finite(values) and all_finite(matrix := jacobian(x)):
        change = yield from solve(matrix, -values)
        if change is None:
            return "singular"
        x = x + change
        values = f(x)
        yield Step(x, values, matrix, change)
    return "not-finite"


@dataclass(frozen=True)
class Method:
    title: str
    steps: Callable[[ArrayFunction, ArrayFunction, Array], Steps]


METHODS = {"newton": Method("Newton", newton)}


def iterate(problem: Problem, method: Method, count: Callable[[], int]) -> Steps:
    """The method's steps, until there is cause to stop. `count` notes a finite step, and says how many there were."""
    visits = Visits()
    for step in (steps := Returning(method.steps(*problem.functions(problem.arithmetic), problem.start))):
        yield step
        if step is None or not all_finite(step.f):
            continue
        taken = count()
        small = step.change is not None and norm(step.change) <= problem.tol * (norm(step.x) + problem.scale) < math.inf
        if small or not step.f.any():
            return "converged"
        if visits.is_repeat(tuple(step.x)):
            return "cycle"
        if taken > problem.max_steps:
            return "step-limit"
    return steps.value
