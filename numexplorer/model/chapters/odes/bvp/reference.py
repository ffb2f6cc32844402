"""The true solution near the method's answer, with its uncertainty; or the evidence that there is none, or many."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.odes.bvp.collocation import Collocation, Curve, Guess, Linear, Solved
from numexplorer.model.chapters.odes.bvp.methods import Answer, Method, finite_differences
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.chapters.odes.elements import NoValue, first_mesh, gauss
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work, quietly
from numexplorer.model.formula.program import constant_value, function_of
from numexplorer.model.truth.judgement import Truth

_PERSISTS = 0.97  # a jump that keeps this share of itself in a thousandth of the room is a real one


@dataclass(frozen=True)
class Trouble:
    """Why there is no one solution to compare with."""

    kind: Literal["many", "resonant", "singular", "undefined", "not-found", "unresolved"]
    x: float = math.nan


@dataclass(frozen=True)
class TrueSolution:
    curve: Curve
    uncertainty: float  # of y, anywhere
    size: float  # the largest |y|
    steepest: float  # the largest |y′|
    slope: Truth | None  # y′(a); None if it is infinite
    values: list[Truth]  # where y is wanted
    worst_node: int = 0  # where the answer is furthest from it
    unrounded: Answer | None = None  # from the same grid in double

    def at(self, x: float) -> Truth:
        return Truth(float(self.curve(np.array([x]))[0]), self.uncertainty, self.size)


Reference = TrueSolution | Trouble


def find_reference(problem: Problem, method: Method, answer: Answer) -> Work[Reference]:
    typed = problem.as_typed
    try:
        true = yield from _true_solution(typed, _guess_from(answer))
    except NoValue as proof:
        return Trouble("undefined", proof.x) if problem.is_linear else Trouble("not-found")
    if isinstance(true, Trouble) or answer.nodes is None:
        return true
    x, y = answer.nodes
    errors = np.empty(len(x))
    for part in slices(0, len(x), 2000 if y.dtype == object else 10_000):
        errors[part] = abs(doubles(y[part]) - true.curve(x[part]))
        yield
    true = replace(true, worst_node=int(errors.argmax()))
    if method.shoots or problem.arithmetic.epsilon <= DOUBLE.epsilon:
        return true
    return replace(true, unrounded=(yield from quietly(finite_differences(typed, lambda _: None))))


def _guess_from(answer: Answer) -> Guess:
    if answer.nodes is None:
        return lambda at: (0 * at, 0 * at)
    every = len(answer.nodes[0]) // 5000 + 1
    x, y = (doubles(np.append(each[:-1:every], each[-1:])) for each in answer.nodes)
    return lambda at: (np.interp(at, x, y), np.interp(at, (x[:-1] + x[1:]) / 2, np.diff(y) / np.diff(x)))


def _true_solution(problem: Problem, guess: Guess) -> Work[Reference]:
    """Its uncertainty comes from a rule of lower degree, from backing away from the breaks, and from round-off."""
    a, b, solver = float(problem.a), float(problem.b), Collocation(problem)
    if not (mesh := (yield from first_mesh(problem.system.slopes[1], problem.system.variable, a, b))):
        return Trouble("unresolved")
    coarse = yield from solver.resolved(mesh, gauss(12), guess)
    fine = coarse and (yield from solver.solved(coarse.curve.mesh, gauss(16), coarse.curve.with_slope))
    if not (coarse and fine):
        return Trouble("unresolved" if problem.is_linear else "not-found")
    curve, mesh = fine.curve, fine.curve.mesh
    at = np.array(problem.at, float)
    near = np.clip(at[:, None] + (b - a) / 200 * np.arange(-1, 2), a, b)
    probes = np.concatenate([np.linspace(a, b, 62), at, [] if len(mesh.breaks) else mesh.edges])

    def measured(one: Curve, other: Curve | None = None) -> Doubles:
        """The size of a curve, or of the gap between two: in y, in y′(a), and in y near each place asked for."""
        y, slope, local = (other(probes), other.states[0, 1], other(near)) if other else (0, 0, 0)
        local = abs(one(near) - local).max(axis=1)
        return np.array([abs(one(probes) - y).max(), abs(one.states[0, 1] - slope), *local])

    gaps, is_steep = 4 * measured(curve, coarse.curve), False
    if len(mesh.breaks):
        if not (shallow := (yield from solver.solved(mesh.backed_off(), gauss(16), curve.with_slope))):
            return Trouble("unresolved")
        kept = _kept_jumps(curve, shallow.curve)
        for place, (of_y, of_slope) in zip(mesh.breaks.tolist(), kept, strict=True):
            may_be_steep = any(place == x and not end.is_slope for x, end in zip((a, b), problem.ends, strict=True))
            if of_y > _PERSISTS or (of_slope > _PERSISTS and not may_be_steep):
                return _too_singular(problem, fine.linear, place)
            is_steep |= place == a and of_slope > _PERSISTS
        share = kept.max(initial=0, where=kept <= _PERSISTS)
        gaps += measured(curve, shallow.curve) * max(1, 2 * share / (1 - share))  # the rest of a geometric series
    if problem.is_linear and (trouble := (yield from _resonance(fine.linear))):
        return trouble
    size = float(curve.sizes[0])
    steepest = float(abs(curve.with_slope(probes[1:61])[1]).max() if len(mesh.breaks) else curve.sizes[1])
    slopes = max(steepest, size / (b - a))
    for disturbed in _disturbed(fine, slopes):
        gaps += measured((yield from disturbed.solve())[0])
    heights, rises = (abs(each).max(axis=1)[np.searchsorted(mesh.edges[1:-1], at)] for each in curve.at_nodes)
    gaps += (16 * DOUBLE.epsilon + mesh.blur) * np.array([size, slopes, *heights])
    gaps += mesh.blur * (b - a) * np.array([slopes, 0, *np.minimum(rises, slopes)])
    if not (gaps[0] <= size / 10 and gaps[1] < math.inf and (size or _zero_solves(problem))):
        return Trouble("unresolved")
    slope = None if is_steep else Truth(float(curve.states[0, 1]), float(gaps[1]), slopes)
    # Where y has died away it may still be known to many digits of its own.
    local = np.where(abs(curve(at)) > 16 * gaps[2:], np.minimum(4 * gaps[2:], gaps[0]), gaps[0])
    values = [Truth(y, gap, size) for y, gap in zip(curve(at).tolist(), local.tolist(), strict=True)]
    return TrueSolution(curve, float(gaps[0]), size, steepest, slope, values)


def _zero_solves(problem: Problem) -> bool:
    """Double also gives 0 for what is merely too small for it."""
    wide, system = precise(30), problem.system
    f, zero = function_of(system.slopes[1], [system.variable, *system.names], wide), wide.number(0)
    load = f(wide.number(problem.a + 0.4739 * (problem.b - problem.a)), zero, zero)
    return not any([load, *(constant_value(end.formula, wide) for end in problem.ends)])


def _kept_jumps(deep: Curve, shallow: Curve) -> Doubles:
    """For each break: how much of the change in y, and in y′, across its innermost elements is left as they shrink."""

    def jumps(curve: Curve) -> Doubles:
        edges, spreads = curve.mesh.edges, np.ptp(curve.at_nodes, axis=2).T
        return np.array([spreads[(edges[:-1] == x) | (edges[1:] == x)].max(axis=0) for x in curve.mesh.breaks])

    length, inner = np.ptp(deep.mesh.edges), jumps(deep)
    return np.where(inner > 1e-7 * deep.sizes[0] / np.array([1, length]), inner / jumps(shallow), 0)


def _too_singular(problem: Problem, linear: Linear, x: float) -> Trouble:
    """A jump shows that there is no solution, unless round-off could have made it by a singular p or q inside."""
    mesh = linear.mesh
    beside = (mesh.edges[:-1] == x) | (mesh.edges[1:] == x)
    if not problem.is_linear:
        return Trouble("not-found")
    if problem.a < x < problem.b and (mesh.widths * linear.rates.max(axis=1))[beside].max() > 0.01:
        return Trouble("unresolved")
    return Trouble("singular", x)


def _resonance(linear: Linear) -> Work[Trouble | None]:
    """There is an eigenvalue at 0 if the miss changes sign when q moves by little more than its round-off."""
    nudge, misses, sizes = 2e-14 + 8 * linear.mesh.blur, [], []
    for side in (-nudge, nudge):
        misses.append((yield from replace(linear, q=linear.q + side * abs(linear.q)).solve())[1])
    if np.sign(misses[0]) * np.sign(misses[1]) > 0:
        return None
    for side in (1e3 * nudge, 1e5 * nudge):  # on the way to resonance, the solution grows unless the load fits
        q = linear.q + side * (abs(linear.q) + linear.length**-2)
        sizes.append((yield from replace(linear, q=q).solve())[0].sizes[0])
    return Trouble("resonant" if sizes[0] > 10 * sizes[1] else "many")


def _disturbed(solved: Solved, slopes: float) -> list[Linear]:
    """Problems whose solutions are what round-off can do to this one. Two patterns, so that no mode is missed."""
    linear, curve, mesh = solved.linear, solved.curve, solved.curve.mesh
    ends = []
    for k, is_slope in zip((0, -1), linear.slopes, strict=True):
        # A singular end may have no hold on the solution, and then the least change there shows.
        ends.append(DOUBLE.epsilon * (slopes if is_slope and mesh.innermost[k] else abs(linear.given[k])))
    ramp = (mesh.nodes(linear.rule) - mesh.edges[0]) / linear.length
    return [
        replace(linear, r=solved.noise * np.sign(curve.at_nodes[0]), given=(ends[0], 0.0)),
        replace(linear, r=solved.noise * ramp, given=(0.0, ends[1])),
    ]
