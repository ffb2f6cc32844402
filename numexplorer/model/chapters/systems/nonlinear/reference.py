"""The true root, if there is one where the method ended."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.systems.nonlinear.methods import Step, newton
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, norm
from numexplorer.model.core.numbers import Arithmetic, Array
from numexplorer.model.core.work import Work
from numexplorer.model.truth.rates import Rate, observed_rate


@dataclass(frozen=True)
class Reference:
    root: Array
    wide: Arithmetic  # the root's
    size: float  # what an error is small beside
    singular: bool  # the Jacobian is, at the root

    def error_of(self, step: Step) -> float:
        return norm(self.wide.array(step.x) - self.root)

    def rate_of(self, steps: Sequence[Step], epsilon: float) -> Rate | None:
        floor = max(20 * epsilon, 1e-40) * self.size
        logs = [math.log10(error) for error in map(self.error_of, steps[-40:]) if error > floor]
        return observed_rate(logs, 1 if self.singular else 2)


def find_reference(problem: Problem, steps: Sequence[Step], ending: str) -> Work[Reference | None]:
    """Go on from the answer at high precision. Only at a root do the steps keep shrinking."""
    if ending in ("not-finite", "digit-limit"):
        return None
    last, wide = steps[-1], precise(2 * problem.arithmetic.digits + 60)
    f, jacobian = problem.functions(wide)
    x, size = wide.array(last.x), norm(last.x) + problem.scale
    true = f(x)
    in_noise = abs(wide.array(last.f) - true).max() > abs(true).max() / 10
    if ending != "converged" and not in_noise:
        return None
    taken, enough = 0, size * 10.0 ** -(problem.arithmetic.digits + 8)
    for step in newton(f, jacobian, x):
        yield
        if step is None:
            continue
        if taken > 400 or not norm(step.x - x) < size / 2:
            return None
        taken += 1
        if not step.f.any() or (step.change is not None and norm(step.change) < enough):
            return Reference(step.x, wide, size, singular=taken > 12)
    return None
