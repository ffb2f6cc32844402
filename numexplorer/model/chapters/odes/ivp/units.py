"""What stands for the 1 in tol·(1 + |x|), for each unknown, when the tolerance is the default."""

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.terrain import Terrain, forcing_of
from numexplorer.model.chapters.odes.ivp.trajectory import Effort, follow, full_effort
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.truth.judgement import unit_of


def units_of(problem: Problem) -> Work[tuple[float, ...]]:
    """It is 1 for an unknown that starts at an ordinary size, or whose largest size is ordinary."""
    t0, t1, x0 = problem.typed.values(DOUBLE)
    starts, arithmetic = abs(np.array(x0, float)), problem.arithmetic
    if all(start and unit_of(start, arithmetic) == 1 for start in starts):
        return (1.0,) * len(starts)
    full = full_effort(problem.system)
    forcing = yield from forcing_of(problem.system, float(t0), float(t1))
    effort, floors = Effort(full.stages, 1e-3, full.attempts // 30), np.where(starts, 0, np.inf)
    sketch = yield from follow(problem.system, forcing, Terrain(), np.array(x0, float), effort, floors)
    ts, xs = sketch.points
    sizes = abs(xs).max(axis=0) if sketch.ending not in ("blow-up", "overflow") else _before_the_end(ts, xs)
    sizes = np.where((starts == 0) & (sizes < 1e-7 * sketch.added), sketch.added, sizes)  # so rough a sketch of 0
    return tuple(
        1.0 if unit_of(size, arithmetic) == 1 else unit_of(start or size, arithmetic)
        for start, size in zip(starts.tolist(), sizes.tolist(), strict=True)
    )


def _before_the_end(ts: Doubles, xs: Doubles) -> Doubles:
    """A solution that runs away has no largest size, so it is taken as it sets out."""
    return abs(xs[abs(ts - ts[0]) <= abs(ts[-1] - ts[0]) / 2]).max(axis=0)
