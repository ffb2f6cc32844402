"""Eigenvalues μ = λ² of y″ + (μ − q)y = 0. Both ways count zeros, so that none can be skipped."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass

import numpy as np

from numexplorer.model.chapters.odes.adaptive import dormand_prince
from numexplorer.model.chapters.odes.boundary import MAX_SHOTS
from numexplorer.model.chapters.odes.eigen.matrix import Matrix
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.chapters.odes.solution import integrate
from numexplorer.model.core.numbers import Doubles, Real
from numexplorer.model.core.work import Work

Known = dict[int, float]  # eigenvalues from shooting, by their number of zeros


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


def half_turns(problem: Problem, mu: float) -> Work[float]:
    """How far (y, y′) turns from end to end, in units of π: k at the eigenvalue whose mode has k zeros.

    The angle is followed inwards from both ends to where q is least, the way in which errors die out.
    """
    xs = np.linspace(problem.a, problem.b, 41)[1:-1]
    meeting = float(xs[np.argmin(problem.q_at(xs) + 1e-9 * abs(xs - xs[19]))])
    q, scale = problem.q, math.sqrt(max(mu - float(problem.q(meeting)[0]), problem.unit))

    def turning(x: float, angle: float) -> list[Real]:
        sine = math.sin(angle) if abs(angle) < math.inf else math.nan
        return [scale + ((mu - q(x)[0]) / scale - scale) * sine * sine]

    starts = (problem.a, math.pi / 2 * problem.free[0]), (problem.b, math.pi / 2 if problem.free[1] else math.pi)
    angles = []
    for x, angle in starts:
        solution = yield from integrate(dormand_prince(turning), x, [angle], meeting, 1e-12, 30_000)
        angles.append(float(solution.xs[-1][0]) if solution.complete else math.nan)
    return (angles[0] - angles[1]) / math.pi


def by_shooting(problem: Problem, k: int, near: float, known: Known) -> Work[float]:
    """Bracket the eigenvalue by the count of turns, and close in by false position. NaN if a shot fails."""
    if k in known:
        return known[k]
    ends = []
    for side in (-1, 1):
        mu, step = near, 1e-3 * (abs(near) + problem.unit)
        while side * (excess := (yield from half_turns(problem, mu := mu + side * step)) - k) < 0:
            step *= 4
        ends.append((mu, excess))
    (low, below), (high, above), kept = *ends, 0
    for _ in range(100):
        mu = low + (high - low) * below / (below - above) if below < above else math.nan
        excess = (yield from half_turns(problem, mu)) - k if mu == mu else 0
        if abs(excess) < 1e-13 or high - low < 1e-12 * (abs(mu) + problem.unit):
            break
        # Halving the value at an end that stays keeps false position from sticking.
        if excess < 0:
            low, below, above, kept = mu, excess, above / 2 if kept == 1 else above, 1
        else:
            high, above, below, kept = mu, excess, below / 2 if kept == -1 else below, -1
    return known.setdefault(k, cleaned(problem, mu))


def finite_differences(problem: Problem, matrix: Matrix, known: Known) -> Steps:
    for k in range(problem.count):
        mu = yield from matrix.eigenvalue(k)
        yield Step(cleaned(problem, mu), matrix.x, (yield from matrix.mode(mu)), k)
    return Answer("done")


def shooting(problem: Problem, matrix: Matrix, known: Known) -> Steps:
    """A fine grid gives each search its start, and draws its mode."""
    if problem.guesses:
        return (yield from secant(problem))
    for k in range(problem.count):
        near = yield from matrix.eigenvalue(k)
        if math.isnan(mu := (yield from by_shooting(problem, k, near, known))):
            return Answer("singular")
        yield Step(mu, matrix.x, (yield from matrix.mode(near)), k)
    return Answer("done")


def secant(problem: Problem) -> Steps:
    """On the miss F(λ). Only at an eigenvalue is the count of half turns whole."""
    guesses, before = list(problem.guesses), math.nan
    for k in range(MAX_SHOTS):
        guess, change = guesses[k], guesses[k] - guesses[k - 1]
        yield (shot := (yield from shoot(problem, guess * guess)))
        if shot.miss is None or not math.isfinite(shot.miss):
            return Answer("lost", guess)
        if k > 1 and abs(change) <= 1e-10 * (abs(guess) + math.sqrt(problem.unit)):
            turns = yield from half_turns(problem, shot.mu)
            whole = turns > -0.5 and abs(turns - round(turns)) < 1e-5
            return Answer("done", zeros=round(turns)) if whole else Answer("false-root", math.sqrt(shot.mu))
        if shot.miss == before:
            return Answer("zero-slope")
        if k:
            guesses.append(guess - shot.miss * change / (shot.miss - before))
        before = shot.miss
    return Answer("step-limit")


def eigenvalues(problem: Problem, steps: Sequence[Step], answer: Answer) -> list[float]:
    """Those found so far. Of the secant method's shots only the last can be one."""
    if problem.guesses:
        return [cleaned(problem, steps[-1].mu)] if answer.ending == "done" else []
    return [step.mu for step in steps]


@dataclass(frozen=True)
class Method:
    title: str
    steps: Callable[[Problem, Matrix, Known], Steps]
    shoots: bool = False  # else shooting is its reference


METHODS = {
    "finite-difference": Method("Finite differences", finite_differences),
    "shooting": Method("Shooting", shooting, shoots=True),
}
