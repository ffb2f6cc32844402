"""The true solution: the typed one if it fits, else one from far smaller steps in double."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.adaptive import dormand_prince
from numexplorer.model.chapters.odes.equations import State
from numexplorer.model.chapters.odes.ivp.methods import Answer, BackwardEuler, fixed_steps
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.solution import Solution, integrate
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import Program


@dataclass(frozen=True)
class Reference:
    problem: Problem
    solution: Solution | None = None

    @cached_property
    def typed(self) -> Program | None:
        """The typed solution, if it agrees with the computed one as far as that got."""
        problem, solution = self.problem, self.solution
        if not (exact := problem.exact):
            return None
        ts, xs = (solution.ts, solution.xs) if solution else ([problem.t0], [problem.x0])
        usable = len(ts) if solution and solution.complete else len(ts) // 10 + 1
        allowed = max(1e-4, 100 * problem.arithmetic.epsilon)
        for k in range(0, usable, usable // 9 + 1):
            pairs = zip(exact(np.float64(float(ts[k]))), map(float, xs[k]), strict=False)
            if not all(abs(typed - true) <= allowed * (1 + abs(true)) for typed, true in pairs):
                return None
        return exact

    def at(self, t: float) -> State | None:
        """The true state, or as much of it as the typed solution gives."""
        if self.typed:
            return list(self.typed(np.float64(t)))
        return self.solution.at(t) if self.solution and self.solution.covers(t) else None

    def error_of(self, t: Real, x: State) -> float | None:
        true = self.at(float(t))
        return max(abs(float(value) - float(each)) for value, each in zip(x, true, strict=False)) if true else None


def find_reference(problem: Problem, answer: Answer) -> Work[Reference]:
    is_adaptive, stepper = problem.tableau.is_adaptive, dormand_prince(problem.system.compiled(DOUBLE))
    if is_adaptive and answer.ending != "done":
        return Reference(problem)
    tol = max(min(1e-12, problem.tol / 1000 or 1), 2e-14) if problem.tol < 1e-8 else problem.tol / 1e4
    most = 20_000 + 8 * min(answer.accepted, 20_000) * is_adaptive
    solution = yield from integrate(stepper, problem.t0, problem.x0, problem.t1, tol, most)
    if solution.ending == "step-limit" and not is_adaptive:
        solution = (yield from _integrate_stiff(problem)) or solution
    return Reference(problem, solution)


def _integrate_stiff(problem: Problem) -> Work[Solution | None]:
    """Backward Euler on two grids, extrapolated, to about five digits. None unless they nearly agree."""
    stepper, t0 = BackwardEuler(problem.system, DOUBLE), float(problem.t0)
    runs = []
    for n in (1000, 2000):
        ts = t0 + float(problem.t1 - problem.t0) * np.linspace(0, 1, n + 1) ** 4  # crowded where fast modes die out
        states, times = [], zip(ts[1:].tolist(), np.diff(ts).tolist(), strict=True)
        for step in fixed_steps(stepper, t0, list(map(float, problem.x0)), times):
            states.append(step.x)
            yield
        if len(states) <= n:
            return None
        runs.append(np.array(states))
    coarse, fine = runs[0], runs[1][::2]
    gaps = abs(fine - coarse) / (abs(fine).max() or 1)
    agree = gaps.max() <= 0.1 and gaps[-1].max() <= 0.003
    return Solution(stepper.f, stepper.step, ts[::2].tolist(), (2 * fine - coarse).tolist(), "done") if agree else None
