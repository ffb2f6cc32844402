"""The methods for x′ = f(t, x), bare. The adaptive loop is the chapter's, since shooting needs it too."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles, is_finite
from numexplorer.model.chapters.odes.adaptive import MAX_ATTEMPTS, Step, Steps, adaptive_steps, dormand_prince
from numexplorer.model.chapters.odes.equations import State, System
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.quick import QuickStepper
from numexplorer.model.chapters.odes.tableaux import (
    DORMAND_PRINCE,
    EULER,
    RK4,
    Tableau,
    Weights,
    parsed,
    second_order,
    weights_of,
)
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.work import completed


@dataclass(slots=True)
class Answer:
    """It grows with the steps, so that a run that is cut short has one too."""

    last: Step  # of those accepted
    accepted: int = 0
    rejected: int = 0
    ending: str = "unfinished"


class NoSolution(Exception):
    """Newton's method could not solve an implicit step."""


def moved(x: State, h: Real, w: Weights, k: list[Sequence[Real]]) -> State:
    """x + h Σ wⱼkⱼ, for each unknown."""
    sums = [sum(wj * kj[i] for wj, kj in zip(w.numerators, k, strict=True)) for i in range(len(x))]
    return [value + h / w.denominator * total for value, total in zip(x, sums, strict=True)]


class RungeKutta:
    """The step of any explicit tableau. `QuickStepper` is its tuned twin."""

    def __init__(self, tableau: Tableau, system: System, arithmetic: Arithmetic) -> None:
        self.f, self.evaluations = system.compiled(arithmetic), 0
        self.later_stages, self.b = tableau.later_stages(arithmetic), weights_of(tableau.b, arithmetic)

    def slopes(self, t: Real, x: State, h: Real) -> list[Sequence[Real]]:
        """kᵢ = f(t + cᵢh, x + h Σ aᵢⱼkⱼ)"""
        k = [self.f(t, *x)]
        for c, a in self.later_stages:
            k.append(self.f(t + c * h, *moved(x, h, a, k)))
        self.evaluations += len(k)
        return k

    def step(self, t: Real, x: State, h: Real) -> State:
        """x + h Σ bᵢkᵢ"""
        return moved(x, h, self.b, self.slopes(t, x, h))


class BackwardEuler:
    def __init__(self, system: System, arithmetic: Arithmetic) -> None:
        self.f, self.jacobian, self.evaluations = system.compiled(arithmetic), system.jacobian(arithmetic), 0
        self.tol = 8 * arithmetic.epsilon or 1e-14

    def slopes(self, t: Real, x: State, h: Real) -> list[Sequence[Real]]:
        return [self.f(t + h, *self.step(t, x, h))]

    def step(self, t: Real, x: State, h: Real) -> State:
        """Solve y = x + h f(t + h, y) by Newton's method: (I − hJ) Δy = x + h f(t + h, y) − y."""
        y, before = x, math.inf
        for _ in range(50):
            self.evaluations += 1
            miss = [old + h * slope - new for old, slope, new in zip(x, self.f(t + h, *y), y, strict=True)]
            if not any(miss) or not all(map(is_finite, miss)):  # solved, or an overflow to pass on
                return [new + gap for new, gap in zip(y, miss, strict=True)]
            matrix = np.eye(len(x), dtype=int) - self.jacobian(t + h, *y) * h
            change = completed(solve(matrix, np.array(miss))) if len(x) > 1 else np.array(miss) / matrix[0]
            if change is None or not is_finite(size := abs(doubles(change)).max()):
                break
            y = [new + delta for new, delta in zip(y, change.tolist(), strict=True)]
            scale = max(abs(float(value)) for value in (*x, *y))
            if size <= self.tol * scale or before <= size <= math.sqrt(self.tol) * scale:  # the second is round-off
                return y
            before = size
        raise NoSolution


Stepper = RungeKutta | BackwardEuler | QuickStepper


def plain_stepper(tableau: Tableau, system: System, arithmetic: Arithmetic) -> RungeKutta | BackwardEuler:
    return BackwardEuler(system, arithmetic) if tableau.is_implicit else RungeKutta(tableau, system, arithmetic)


def fixed_steps(stepper: Stepper, t: Real, x: State, times: Iterable[tuple[Real, Real]]) -> Steps:
    """`times` gives each step's end and size."""
    yield Step(t, x)
    for end, h in times:
        try:
            t, x = end, stepper.step(t, x, h)
        except NoSolution:
            return "no-convergence"
        if not all(map(is_finite, x)):
            return "not-finite" if any(value != value for value in x) else "blow-up"
        yield Step(t, x, h)
    return "done"


def stepper_for(problem: Problem) -> Stepper:
    tableau, system, arithmetic = problem.tableau, problem.system, problem.arithmetic
    tuned = arithmetic is DOUBLE and not tableau.is_implicit
    return QuickStepper(tableau, system.compiled(DOUBLE)) if tuned else plain_stepper(tableau, system, arithmetic)


def begin(problem: Problem, most: int = MAX_ATTEMPTS) -> tuple[Steps, Stepper]:
    """The steps to come, and the stepper that counts their evaluations."""
    if problem.tableau.is_adaptive:
        quick = dormand_prince(problem.system.compiled(problem.arithmetic), problem.arithmetic)
        return adaptive_steps(quick, problem.t0, problem.x0, problem.t1, problem.tol, most, problem.units), quick
    stepper = stepper_for(problem)
    return fixed_steps(stepper, problem.t0, problem.x0, problem.times()), stepper


@dataclass(frozen=True)
class Method:
    title: str
    tableau: Tableau | None  # None where the user's α chooses it


METHODS = {
    "euler": Method("Euler", EULER),
    "modified-euler": Method("Modified Euler", second_order(Fraction(1))),
    "midpoint": Method("Midpoint", second_order(Fraction(1, 2))),
    "rk2": Method("RK2 with α", None),
    "rk3": Method("RK3", parsed(3, "; 1/2; -1 2", "1/6 2/3 1/6")),
    "rk4": Method("RK4", RK4),
    "dormand-prince": Method("Dormand–Prince", DORMAND_PRINCE),
    "backward-euler": Method("Backward Euler", parsed(1, "1", "1")),
}
