"""The error at t₁ as the steps shrink, for the side picture."""

import math
from dataclasses import replace
from typing import NamedTuple

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.ivp.methods import begin
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.reference import Reference
from numexplorer.model.core.work import Returning, Work


class Trial(NamedTuple):
    h: float
    evaluations: int
    error: float


def explore(problem: Problem, reference: Reference, trials: list[Trial]) -> Work[None]:
    """Fill in what `trials` lacks, in double."""
    end, tableau = problem.t1, problem.tableau
    if problem.t0 == end or reference.ends is None:
        return
    problem = replace(problem, typed=replace(problem.typed, h=None)).in_arithmetic(DOUBLE)
    t0, t1 = float(problem.t0), float(problem.t1)
    for k in range(len(trials), 10 if tableau.is_adaptive or tableau.is_implicit else 11):
        n, count = 2 ** (k + 2), -1  # the start is no step
        method, stepper = begin(replace(problem, n=n, h=(t1 - t0) / n, tol=10.0 ** -(k + 2)), 20_000)
        for last in (steps := Returning(method)):
            count += last.accepted
            yield
        error = reference.error_of(end, last.x) if steps.value == "done" else None
        h = abs(t1 - t0) / (count if tableau.is_adaptive and count else n)
        trials.append(Trial(h, stepper.evaluations, math.nan if error is None else error))
