"""The end of a trajectory with many digits, for when the method's error is near the round-off of double.

Each step is solved in double. Its equations are then evaluated with many digits, and one more step of Newton's method
nearly doubles the digits of its end.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.radau import Collocation
from numexplorer.model.chapters.odes.ivp.trajectory import Trajectory
from numexplorer.model.core.numbers import Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import post_order
from numexplorer.model.truth.judgement import Truth

_DIGITS = 40
_MOST_OPERATIONS = 12_000  # at each node of a rule, over all the steps


def polished(problem: Problem, trajectory: Trajectory) -> Work[Sequence[Truth] | None]:
    """By two rules, whose difference measures the uncertainty. None if that would take long."""
    system, stages = problem.system, len(trajectory.rule.a)
    if len(trajectory.xs) * (len(list(post_order(system.slopes))) + 12 * len(system.names)) > _MOST_OPERATIONS:
        return None
    coarse = yield from _end(problem, trajectory, stages)
    if coarse is None or (fine := (yield from _end(problem, trajectory, stages + 2))) is None:
        return None
    shared = trajectory.last_doubt * 100 * DOUBLE.epsilon + trajectory.break_doubt  # what both may have wrong
    return [Truth(b, 10 * abs(b - a) + float(doubt)) for a, b, doubt in zip(coarse, fine, shared, strict=True)]


def _end(problem: Problem, trajectory: Trajectory, stages: int) -> Work[list[Wide] | None]:
    wide, collocation = precise(_DIGITS), Collocation(problem.system, stages)
    f, rule, dot = problem.system.compiled(wide), collocation.rule, wide.mp.fdot
    yield
    c, a = wide.array(rule.wide_c).tolist(), wide.array(rule.wide_a).tolist()
    t0, t1, x = problem.typed.values(wide)
    times = [t0, *map(wide.number, trajectory.ts[1:-1].tolist()), t1]
    to_nodes = trajectory.rule.basis(rule.nodes[1:])
    for (t, end), known in zip(pairwise(times), trajectory.xs, strict=True):
        step = yield from collocation.step(float(t), np.array(x, float), float(end), 1e-13, to_nodes @ known)
        if step is None:
            return None
        h, points, slopes = end - t, [list(map(wide.mp.mpf, row)) for row in step.xs[1:].tolist()], []
        for share, point in zip(c, points, strict=True):
            slopes.append(f(t + share * h, *point))
            yield
        miss = np.empty((stages, len(x)))
        for i, column in enumerate(zip(*slopes, strict=True)):
            miss[:, i] = [x[i] - point[i] + h * dot(row, column) for row, point in zip(a, points, strict=True)]
            yield
        if not np.isfinite(miss).all():
            return None
        change = (step.inverse[-1] * miss).sum(axis=(1, 2))
        x = [value + delta for value, delta in zip(points[-1], change.tolist(), strict=True)]
    return x
