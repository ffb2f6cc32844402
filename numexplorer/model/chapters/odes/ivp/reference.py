"""The true solution of the problem as it was typed, and what the method itself gives without round-off."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.odes.adaptive import Step
from numexplorer.model.chapters.odes.equations import State, native
from numexplorer.model.chapters.odes.ivp.methods import Answer, fixed_steps, stepper_for
from numexplorer.model.chapters.odes.ivp.path import Path, path_of
from numexplorer.model.chapters.odes.ivp.polish import polished
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.radau import TINY
from numexplorer.model.chapters.odes.ivp.terrain import Terrain, forcing_of, widened
from numexplorer.model.chapters.odes.ivp.trajectory import Trajectory, follow, full_effort
from numexplorer.model.chapters.odes.ivp.typed import fits, proven_end, whole_solution
from numexplorer.model.core.numbers import Arithmetic, Doubles, Real
from numexplorer.model.core.work import Returning, Work
from numexplorer.model.formula.program import Program
from numexplorer.model.truth.judgement import Part, Truth
from numexplorer.model.truth.switches import parts_in

_MOST_WIDE = 3000  # evaluations with many digits


@dataclass(frozen=True)
class Reference:
    problem: Problem
    solution: Trajectory | None = None
    ends: Sequence[Truth] | None = None  # of each unknown, at t₁
    typed: Program | None = None  # the typed solution, where it has to stand in for the computed one
    typed_is_wrong: bool = False
    path: Path | None = None
    unrounded: State | None = None

    def at(self, t: float) -> State | None:
        """Unless not even its first digits are sure."""
        if self.typed:
            return list(self.typed(np.float64(t)))
        if not (self.solution and self.solution.covers(t)):
            return None
        (x,), (doubt,) = self.solution.at(np.array([t]))
        return x.tolist() if (doubt <= self.solution.scales / 100 + 1e10 * TINY).all() else None

    def error_of(self, t: Real, x: State) -> float | None:
        """The largest of the unknowns'."""
        if self.ends and t == self.problem.t1:
            parts = [Part(value, end, DOUBLE) for value, end in zip(x, self.ends, strict=True)]
            largest = max(parts, key=lambda part: part.error)
            size = max(end.size for end in self.ends)
            is_known = largest.is_measured or largest.uncertainty <= size / 100 + 1e10 * TINY
            return float(largest.error) if is_known else None
        true = self.at(float(t))
        return max(abs(float(value) - float(each)) for value, each in zip(x, true, strict=True)) if true else None


def find_reference(problem: Problem, steps: Sequence[Step], answer: Answer) -> Work[Reference]:
    true = yield from _trajectory(problem, steps)
    reference = Reference(problem, true, path=(yield from path_of(problem, steps, true)))
    reference = replace(reference, typed_is_wrong=bool(problem.exact) and not fits(problem, true))
    is_done = answer.ending == "done"
    if true.complete:
        reference = replace(reference, ends=(yield from _ends(problem, true, answer)))
    is_vague = any(not end.uncertainty <= end.size / 100 for end in reference.ends or ())
    if problem.exact and (is_vague or true.ending in ("unfinished", "sensitive")) and not reference.typed_is_wrong:
        formulas = whole_solution(problem)
        proven = (yield from proven_end(problem, formulas, true)) if formulas else None
        if formulas and proven and all(end.uncertainty <= end.size / 100 for end in proven):
            reference = replace(reference, ends=proven, typed=Program(formulas, [problem.system.variable], DOUBLE))
    if is_done and (wider := _wider(problem, answer, reference)):
        reference = replace(reference, unrounded=(yield from _taken_again(problem, steps, wider)))
    return reference


def _trajectory(problem: Problem, steps: Sequence[Step]) -> Work[Trajectory]:
    """An unknown that rises from 0 has no size of its own at first, so the method's steps suggest one.

    It is followed again if that was far too large, or if the solution leapt over some detail of the equations.
    """
    t0, t1, x0 = problem.typed.values(DOUBLE)
    system, start = problem.system, np.array(x0, float)
    forcing = yield from forcing_of(system, float(t0), float(t1))
    seen = abs(doubles([step.x for step in steps[:: len(steps) // 50 + 1] if step.accepted])).max(axis=0)
    sizes = np.where((start == 0) & np.isfinite(seen), seen, 0)
    terrain = Terrain()
    for _ in range(4):
        true = yield from follow(system, forcing, terrain, start, full_effort(system), 1e-6 * sizes)
        is_leapt = False
        if true.complete:
            wider = yield from widened(terrain, system, true.points[1])
            is_leapt, terrain = wider.count > terrain.count and wider.is_leapt(true.points[1]), wider
        if not is_leapt and (sizes <= 1000 * true.scales).all():
            return true
        sizes = np.where(sizes <= 1000 * true.scales, sizes, true.peaks / 1e6)
    return replace(true, ending="unfinished")


def _ends(problem: Problem, true: Trajectory, answer: Answer) -> Work[list[Truth] | None]:
    system, wide = problem.system, precise(150)
    t0, t1, x0 = problem.typed.values(wide)
    # A solution at rest stays there, however unstable that may be.
    if t0 == t1 or not (parts_in(system.variable, system.slopes) or any(system.compiled(wide)(t0, *x0))):
        return [Truth(x, 0, size) for x, size in zip(x0, true.scales.tolist(), strict=True)]
    if not len(true.xs):  # double cannot tell t₁ from t₀
        return None
    ends = list(map(Truth, true.last.tolist(), true.last_doubt.tolist(), true.scales.tolist()))
    if answer.ending == "done" and _needs_digits(doubles(answer.last.x), true):
        for i, finer in enumerate((yield from polished(problem, true)) or ()):
            if finer.uncertainty < ends[i].uncertainty:
                # What double took for a 0 may now prove to have a size of its own.
                is_zero = abs(finer.value) <= 4 * finer.uncertainty
                ends[i] = replace(finer, size=ends[i].size if is_zero else max(true.peaks[i], abs(finer.value)))
    return ends


def _needs_digits(x: Doubles, true: Trajectory) -> bool:
    """Is the largest error (as it stands, or on its own scale) or its unknown known to fewer than two digits?"""
    errors, doubts = abs(x - true.last), true.last_doubt
    largest = [(errors + doubts).argmax(), ((errors + doubts) / (true.scales + 1e30 * TINY)).argmax()]
    return bool(((np.minimum(errors, true.scales) < 40 * doubts) & (doubts > 1e10 * TINY))[largest].any())


def _wider(problem: Problem, answer: Answer, reference: Reference) -> Arithmetic | None:
    """The arithmetic in which to take the steps again, if round-off could be behind an error that matters."""
    epsilon, true = problem.arithmetic.epsilon, reference.solution
    if not (epsilon and true and true.complete and reference.ends):
        return None
    values, sizes = np.array([(float(end.value), float(end.size)) for end in reference.ends]).T
    errors = abs(doubles(answer.last.x) - values)
    matters = errors > np.minimum(problem.allowed(sizes) if problem.tol else np.inf, epsilon**0.5 * sizes / 2)
    if epsilon > DOUBLE.epsilon:
        return DOUBLE if matters.any() else None
    may_be_noise = errors < true.last_doubt * (100 + answer.accepted)
    is_short = answer.accepted * len(problem.tableau.b) <= _MOST_WIDE
    return precise(2 * problem.arithmetic.digits + 10) if is_short and (matters & may_be_noise).any() else None


def _taken_again(problem: Problem, steps: Sequence[Step], arithmetic: Arithmetic) -> Work[State | None]:
    wide = problem.in_arithmetic(arithmetic)
    times = wide.times()
    if problem.tableau.is_adaptive:
        inner = [native(step.t, arithmetic) for step in steps[1:-1] if step.accepted]
        times = ((end, end - t) for t, end in pairwise([wide.t0, *inner, wide.t1]))
    x = wide.x0
    for step in (again := Returning(fixed_steps(stepper_for(wide), wide.t0, wide.x0, times))):
        x = step.x
        yield
    return x if again.value == "done" else None
