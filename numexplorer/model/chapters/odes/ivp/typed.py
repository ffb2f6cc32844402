"""The solution that the user typed, which is believed only as far as it can be tested."""

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.radau import TINY
from numexplorer.model.chapters.odes.ivp.trajectory import Trajectory
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import Program, on_arrays
from numexplorer.model.formula.tree import Node
from numexplorer.model.truth.judgement import Truth

_FIT = 1e-4  # of each unknown's size, which lets constants be typed to five digits
_DIGITS = 60


def fits(problem: Problem, true: Trajectory) -> bool:
    """Does it agree with the true solution, as far as that is known?"""
    ts, xs = true.points
    doubts = true.at(ts)[1] if len(true.xs) else 0 * xs
    if not true.complete:  # its last stretch may be a pole
        early = abs(ts - ts[0]) <= 0.9 * abs(ts[-1] - ts[0])
        ts, xs, doubts = ts[early], xs[early], doubts[early]
    for i, formula in enumerate(problem.exact):
        typed = on_arrays(formula, [problem.system.variable], DOUBLE)(ts)
        size = true.scales[i] if true.complete else abs(xs[:, i]).max()
        agree = abs(typed - xs[:, i]) <= _FIT * size + 4 * doubts[:, i]
        if not (agree[1:].all() and (agree[0] or np.isnan(typed[0]))):  # as sin t / t has no value at the start
            return False
    return True


def whole_solution(problem: Problem) -> list[Node] | None:
    """A formula for each unknown, where x gives x′."""
    formulas, system = list(problem.exact), problem.system
    for name in system.names[len(formulas) :]:
        if not name.endswith("'"):
            return None
        formulas.append(derivative(formulas[-1], system.variable))
    return formulas


def proven_end(problem: Problem, formulas: list[Node], true: Trajectory) -> Work[list[Truth] | None]:
    """Its value at t₁, if it meets the start and the equations to many digits, on every piece of the forcing."""
    system, wide, edges = problem.system, precise(_DIGITS), np.array(true.forcing.edges) * true.forcing.way
    if len(edges) > 5000 or true.forcing.breaks or true.forcing.limit < np.inf:
        return None
    x, f = Program(formulas, [system.variable], wide), system.compiled(wide)
    slope = Program([derivative(formula, system.variable) for formula in formulas], [system.variable], wide)
    (t0, t1, x0), small = problem.typed.values(wide), 10.0 ** -(_DIGITS // 2)
    sizes = true.scales.tolist()
    if not all(abs(a - b) <= small * size for a, b, size in zip(x(t0), x0, sizes, strict=True)):
        return None
    anywhere = np.random.default_rng(0).uniform(edges.min(), edges.max(), 50)
    for t in map(wide.number, [*anywhere, *(edges[1:] + edges[:-1]) / 2]):
        state = x(t)
        sizes = [max(size, abs(float(value))) for size, value in zip(sizes, state, strict=True)]
        pairs = zip(slope(t), f(t, *state), sizes, strict=True)
        if not all(abs(a - b) <= small * (abs(a) + size / abs(t1 - t0)) for a, b, size in pairs):
            return None
        yield
    wider = precise(2 * _DIGITS)
    finer = Program(formulas, [system.variable], wider)(problem.typed.values(wider)[1])
    ends = [Truth(b, abs(b - a) + small * size + TINY, size) for a, b, size in zip(x(t1), finer, sizes, strict=True)]
    return ends if all(map(is_finite, x(t1))) else None
