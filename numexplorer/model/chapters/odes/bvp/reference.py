"""The same problem in double: on far finer grids, or shot again with far smaller steps."""

import math
from dataclasses import dataclass

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.arithmetic.arrays import values_at
from numexplorer.model.chapters.interpolation.interpolate.methods import spline
from numexplorer.model.chapters.interpolation.pieces import Pieces
from numexplorer.model.chapters.odes.adaptive import dormand_prince
from numexplorer.model.chapters.odes.bvp.methods import Answer, Grid, Iterate, Shot, Step, shoot
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.core.work import Work, quietly


@dataclass(frozen=True)
class FinerGrids:
    curve: Pieces
    error: float  # the answer's largest, at a node
    noise: float  # the reference's own round-off
    lost_half: bool  # of the digits, against the same grid in double


@dataclass(frozen=True)
class SmallerSteps:
    shot: Shot  # the method's last
    miss: float  # from the same guess
    sensitivity: float  # of the miss to the guess


Reference = FinerGrids | SmallerSteps


def find_reference(problem: Problem, last: Step, answer: Answer) -> Work[Reference | None]:
    if isinstance(last, Shot):
        return (yield from _shoot_again(problem, last))
    return (yield from _refine(problem, last, answer.curve.in_doubles())) if answer.curve else None


def on_grid(problem: Problem, n: int, guess: Pieces) -> Work[Iterate | None]:
    grid = Grid(problem.in_double(n))
    last = yield from quietly(grid.solve(None if grid.is_linear else guess(grid.x[1:-1])))
    return last if isinstance(last, Iterate) else None


def _refine(problem: Problem, last: Iterate, guess: Pieces) -> Work[FinerGrids | None]:
    """Richardson's extrapolation of two other grids, if they roughly agree."""
    n, epsilon = min(max(300, problem.n + 7), 30_000), problem.arithmetic.epsilon
    coarse = yield from on_grid(problem, n, guess)
    fine = yield from on_grid(problem, 2 * n + 1, guess)
    if not (coarse and fine and abs(change := fine.y[::2] - coarse.y).max() <= 0.2 * abs(fine.y).max()):
        return None
    if (curve := (yield from spline(coarse.x, fine.y[::2] + change / 3))) is None:
        return None
    y = doubles(last.y)
    error = abs(y - (yield from values_at(curve, doubles(last.x)))).max()
    same = (yield from on_grid(problem, problem.n, curve)) if epsilon > DOUBLE.epsilon else None
    lost = same is not None and abs(y - same.y).max() > math.sqrt(epsilon) * abs(same.y).max()
    return FinerGrids(curve, error, 4e-17 * n**2 * abs(y).max(), bool(lost))


def _shoot_again(problem: Problem, shot: Shot) -> Work[SmallerSteps]:
    stepper, guess = dormand_prince(problem.system.compiled(DOUBLE)), float(shot.guess)
    tol, nudge = max(problem.tol / 1000, 1e-14), 1e-6 * (1 + abs(guess))
    miss = float((yield from shoot(problem, stepper, guess, tol)).miss)
    nudged = float((yield from shoot(problem, stepper, guess + nudge, tol)).miss)
    return SmallerSteps(shot, miss, abs(nudged - miss) / nudge)
