"""Eigenvalues μ = λ² of y″ + (μ − q)y = 0. Both ways count zeros, so that none can be skipped."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from numexplorer.model.chapters.odes.adaptive import dormand_prince
from numexplorer.model.chapters.odes.boundary import MAX_SHOTS
from numexplorer.model.chapters.odes.eigen.matrix import Matrix
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.chapters.odes.eigen.search import crossing
from numexplorer.model.chapters.odes.solution import integrate
from numexplorer.model.core.numbers import Doubles, Real
from numexplorer.model.core.work import Work

Known = dict[int, float]  # eigenvalues from shooting, by their number of zeros

_CLUSTER = 1e-3  # eigenvalues that are closer than this share of their size


@dataclass(frozen=True)
class Step:
    """A mode, or a shot on the way to one."""

    mu: float
    x: Doubles
    y: Doubles
    zeros: int
    miss: float | None = None


@dataclass(frozen=True)
class Answer:
    ending: str
    at: float = math.nan  # the x or the λ at which it failed
    zeros: int = 0  # of the secant method's mode


Steps = Generator[Step | None, None, Answer]


def root_of(mu: float) -> float | None:
    return math.sqrt(mu) if mu >= 0 else None


def cleaned(problem: Problem, mu: float) -> float:
    return 0.0 if abs(mu) < 1e-10 * problem.unit else mu


def shoot(problem: Problem, mu: float, tol: float = 1e-10) -> Work[Step]:
    q, start = problem.q, [1.0, 0.0] if problem.free[0] else [0.0, 1.0]
    stepper = dormand_prince(lambda x, y, z: [z, (q(x)[0] - mu) * y])
    shot = yield from integrate(stepper, problem.a, start, problem.b, tol, 20_000)
    x, y = shot.smooth[0], shot.smooth[1][:, 0]
    signs = np.sign(y[abs(y) > 1e-6 * abs(y).max()])
    miss = float(shot.xs[-1][problem.free[1]]) if shot.complete else math.nan
    return Step(mu, x, y, int((signs[1:] != signs[:-1]).sum()), miss)


def half_turns(problem: Problem, matrix: Matrix, mu: float, meeting: float, tol: float = 1e-12) -> Work[float]:
    """How far (y, y′) turns from end to end, in units of π: k at the eigenvalue whose mode has k zeros.

    The angle is followed inwards from both ends to where the mode is large, the way in which errors die out.
    """
    q, (a, b) = problem.q, _reach(problem, matrix, mu, meeting)
    scale = math.sqrt(max(mu - float(q(meeting)[0]), problem.unit))

    def turning(x: float, angle: float) -> list[Real]:
        sine = math.sin(angle) if abs(angle) < math.inf else math.nan
        return [scale + ((mu - q(x)[0]) / scale - scale) * sine * sine]

    starts = (a, math.pi / 2 * problem.free[0]), (b, math.pi / 2 if problem.free[1] else math.pi)
    angles = []
    for x, angle in starts:
        solution = yield from integrate(dormand_prince(turning), x, [angle], meeting, tol, 30_000)
        angles.append(float(solution.xs[-1][0]) if solution.complete else math.nan)
    return (angles[0] - angles[1]) / math.pi


def _reach(problem: Problem, matrix: Matrix, mu: float, meeting: float) -> tuple[float, float]:
    """The ends; or, in a deep well, where the mode has died away to e⁻¹⁸. A shot from further out gives the same."""
    x, over = matrix.x[1:-1], matrix.q - mu
    alive = np.flatnonzero((over <= 0) | (abs(x - meeting) <= matrix.h))
    # Each stretch is taken at the lower of its two ends, so that a steep wall is not met too soon.
    falls = np.append(0, np.cumsum(np.minimum(matrix.h * np.sqrt(np.minimum(over[:-1], over[1:]).clip(0)), 20)))
    left, right = x[falls < falls[alive[0]] - 18], x[falls > falls[alive[-1]] + 18]
    return float(left[-1]) if len(left) else problem.a, float(right[0]) if len(right) else problem.b


def by_shooting(
    problem: Problem, matrix: Matrix, k: int, near: float, meeting: float, within: float | None = None
) -> Work[float]:
    """Close in on the μ that gives k half turns. NaN if a shot fails.

    Rough shots are far quicker, so they come first, unless μ is known to lie within so little of `near`.
    """

    def excess(tol: float, mu: float) -> Work[float]:
        return (yield from half_turns(problem, matrix, mu, meeting, tol)) - k

    mu = near
    for share, tol in ((1e-2, 1e-7), (3e-6, 1e-12)) if within is None else ((1e-12, 1e-12),):
        step = max(share * (abs(mu) + problem.unit), within or 0)
        mu = yield from crossing(partial(excess, tol), mu, step, problem.unit, tol)
        if math.isnan(mu):
            break
    return cleaned(problem, mu)


def finite_differences(problem: Problem, matrix: Matrix, known: Known) -> Steps:
    for k in range(problem.count):
        mu = yield from matrix.eigenvalue(k)
        yield Step(cleaned(problem, mu), matrix.x, (yield from matrix.mode(mu)), k)
    return Answer("done")


def shooting(problem: Problem, matrix: Matrix, known: Known) -> Steps:
    """A fine grid gives each search its start, and draws its mode."""
    if problem.guesses:
        return (yield from secant(problem, matrix))
    near = -math.inf
    for k in range(problem.count):
        before, near = near, (yield from matrix.eigenvalue(k))
        mode = yield from matrix.mode(near)
        if k not in known:
            # Of the places where the mode is large, that with the least q.
            meeting = matrix.x[1 + np.argmin(np.where(abs(mode[1:-1]) >= abs(mode[1:-1]).max() / 2, matrix.q, np.inf))]
            # Equal wells give a cluster. The grid knows the gaps in it far better than where it lies.
            gap = near - before
            start, within = (known[k - 1] + gap, gap / 4) if gap < _CLUSTER * problem.size_of(near) else (near, None)
            known[k] = yield from by_shooting(problem, matrix, k, start, float(meeting), within)
        if math.isnan(mu := known[k]):
            return Answer("singular")
        yield Step(mu, matrix.x, mode, k)
    return Answer("done")


def secant(problem: Problem, matrix: Matrix) -> Steps:
    """On the miss F(λ). Only at an eigenvalue is the count of half turns whole."""
    guesses, before = list(problem.guesses), math.nan
    for k in range(MAX_SHOTS):
        guess, change = guesses[k], guesses[k] - guesses[k - 1]
        yield (shot := (yield from shoot(problem, guess * guess)))
        if shot.miss is None or not math.isfinite(shot.miss):
            return Answer("lost", guess)
        if k > 1 and abs(change) <= 1e-10 * (abs(guess) + math.sqrt(problem.unit)):
            turns = yield from half_turns(problem, matrix, shot.mu, problem.bottom)
            whole = turns > -0.5 and abs(turns - round(turns)) < 1e-5
            return Answer("done", zeros=round(turns)) if whole else Answer("false-root", math.sqrt(shot.mu))
        if shot.miss == before:
            return Answer("zero-slope")
        if k:
            guesses.append(guess - shot.miss * change / (shot.miss - before))
        before = shot.miss
    return Answer("step-limit")


def eigenvalues(problem: Problem, steps: Sequence[Step], answer: Answer) -> dict[int, float]:
    """Those found so far, by their number of zeros. Of the secant method's shots only the last can be one."""
    if problem.guesses:
        return {answer.zeros: cleaned(problem, steps[-1].mu)} if answer.ending == "done" else {}
    return {step.zeros: step.mu for step in steps}


@dataclass(frozen=True)
class Method:
    title: str
    steps: Callable[[Problem, Matrix, Known], Steps]
    shoots: bool = False


METHODS = {
    "finite-difference": Method("Finite differences", finite_differences),
    "shooting": Method("Shooting", shooting, shoots=True),
}
