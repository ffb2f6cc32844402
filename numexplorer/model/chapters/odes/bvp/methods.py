"""Finite differences and shooting, bare. Whether an answer is right is decided elsewhere."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles, is_finite
from numexplorer.model.arithmetic.arrays import counting, slices
from numexplorer.model.chapters.interpolation.interpolate.methods import spline
from numexplorer.model.chapters.odes.adaptive import dormand_prince
from numexplorer.model.chapters.odes.boundary import MAX_SHOTS
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.chapters.odes.equations import native
from numexplorer.model.chapters.odes.solution import Solution, integrate
from numexplorer.model.chapters.roots.roots.methods import Point, chord_zero
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal, solve_tridiagonal
from numexplorer.model.core.numbers import Arithmetic, Array, Doubles, Real
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import on_arrays

MAX_NEWTON_STEPS = 60


@dataclass(frozen=True)
class Iterate:
    x: Array  # all n + 2 nodes
    y: Array
    system: Tridiagonal | None = None  # that gave the change to it
    change: float = math.nan

    @property
    def heights(self) -> Doubles:
        return doubles(self.y)


@dataclass(frozen=True)
class Shot:
    guess: Real
    solution: Solution  # of y and y′, each in its unit
    miss: Real  # F(guess); NaN if it never reached the far end
    unit: Real  # of y

    @cached_property
    def heights(self) -> Doubles:
        """y at the times of `solution.smooth`."""
        return self.solution.smooth[1][:, 0] * float(self.unit)


@dataclass(frozen=True)
class Answer:
    ending: str
    values: list[Real] | None = None  # of y where it was asked for
    slope: Real | None = None  # y′(a)
    nodes: tuple[Doubles, Array] | None = None  # x and y at a grid's points, or at the last shot's steps


Step = Iterate | Shot
Steps = Generator[Step | None, None, Answer]
Tally = Callable[[int], None]  # told the evaluations so far


class Grid:
    def __init__(self, problem: Problem) -> None:
        system, arithmetic = problem.system, problem.arithmetic
        self.ends, self.n, self.tol, self.arithmetic = problem.ends, problem.n, problem.tol, arithmetic
        self.h = (problem.b - problem.a) / (self.n + 1)
        self.x = np.append(counting(self.n + 1, arithmetic) * self.h + problem.a, np.array(problem.b))
        f, variables = system.slopes[1], [system.variable, *system.names]
        partials = [derivative(f, name) for name in system.names]
        self.is_linear = problem.is_linear
        self._f, self._by_y, self._by_slope = (on_arrays(node, variables, arithmetic) for node in (f, *partials))
        self.evaluations = 0

    def with_ends(self, inner: Array) -> Array:
        """A slope gives its end's value by the one-sided formula of second order."""
        left, right = self.ends
        y = np.concatenate([np.array([left.value]), inner, np.array([right.value])])
        if left.is_slope:
            y[0] = (4 * y[1] - y[2] - 2 * self.h * left.value) / 3
        if right.is_slope:
            y[-1] = (4 * y[-2] - y[-3] + 2 * self.h * right.value) / 3
        return y

    def linearised(self, y: Array) -> Work[Tridiagonal]:
        """The equations −yᵢ₋₁ + 2yᵢ − yᵢ₊₁ + h²f = 0, for the change in the inner y."""
        h, size = self.h, 100 if y.dtype == object else 30_000
        below, diagonal, above, right = np.empty((4, self.n), y.dtype)
        self.evaluations += self.n
        for rows in slices(0, self.n, size):
            near = y[rows.start : rows.stop + 2]
            at = self.x[1:-1][rows], near[1:-1], (near[2:] - near[:-2]) / (2 * h)
            drift = self._by_slope(*at) * (h / 2)
            below[rows], diagonal[rows], above[rows] = -1 - drift, 2 + self._by_y(*at) * (h * h), drift - 1
            right[rows] = np.diff(near, 2) - self._f(*at) * (h * h)
            yield
        if self.ends[0].is_slope:
            diagonal[0], above[0] = diagonal[0] + 4 * below[0] / 3, above[0] - below[0] / 3
        if self.ends[1].is_slope:
            diagonal[-1], below[-1] = diagonal[-1] + 4 * above[-1] / 3, below[-1] - above[-1] / 3
        return Tridiagonal(below, diagonal, above, right, {})

    def first_guess(self) -> Array:
        """0 for a linear equation, so that its one system is the textbook's. Else a straight line."""
        inner, known = self.x[1:-1], [end.value for end in self.ends if not end.is_slope]
        if self.is_linear or not known:
            return inner - inner
        return (inner - self.x[0]) / (self.x[-1] - self.x[0]) * (known[-1] - known[0]) + known[0]

    def solve(self, guess: Array | None = None) -> Generator[Iterate | None, None, Iterate | str]:
        """Newton's method, which needs one step for a linear equation. Returns the last iterate, or why it failed."""
        y = self.with_ends(self.first_guess() if guess is None else guess)
        if not self.is_linear:
            yield Iterate(self.x, y)
        before = math.inf
        for count in range(MAX_NEWTON_STEPS):
            system = yield from self.linearised(y)
            parts = system.below, system.diagonal, system.above, system.right
            if not all(map(all_finite, parts)):
                return "diverged" if count > 1 else "not-finite"
            change = yield from solve_tridiagonal(*parts)
            if change is None:
                return "singular"
            y, size = self.with_ends(y[1:-1] + change), float(abs(doubles(change)).max())
            yield None
            if not all_finite(y):
                return "diverged"
            yield (last := Iterate(self.x, y, system, size))
            scale = abs(doubles(y)).max()
            stalled = before / 2 <= size <= math.sqrt(self.arithmetic.epsilon) * scale
            # A long linear system in double is worth one more step, to mend its round-off.
            solved = self.is_linear and (count or self.n <= 2000 or self.arithmetic is not DOUBLE)
            if solved or size <= self.tol * scale or stalled:
                return last
            before = size
        return "step-limit"


def finite_differences(problem: Problem, tally: Tally) -> Steps:
    grid, left = Grid(problem), problem.ends[0]
    last = yield from grid.solve()
    tally(grid.evaluations)
    if isinstance(last, str):
        return Answer(last)
    if last.system and problem.arithmetic.epsilon and (yield from _is_singular(last.system, problem.n)):
        return Answer("singular")
    x, y = last.x, last.y
    curve = yield from spline(x, y)
    if curve is None or len(set(doubles(x[:3]))) < 3:
        return Answer("too-fine")
    values = list(curve(np.array(problem.at, x.dtype)))
    slope = left.value if left.is_slope else (4 * y[1] - 3 * y[0] - y[2]) / (2 * grid.h)
    if not all(map(is_finite, [slope, *values])):
        return Answer("overflow")
    meant = np.linspace(float(problem.as_typed.a), float(problem.as_typed.b), len(x))
    return Answer("done", values, slope, (meant, y))


def _is_singular(system: Tridiagonal, n: int) -> Work[bool]:
    """Round-off can leave a tiny pivot in place of 0. Then any right-hand side gives a huge answer."""
    probe = np.cos(np.arange(n) * 2.0 / n + 0.3)
    answer = yield from solve_tridiagonal(doubles(system.below), doubles(system.diagonal), doubles(system.above), probe)
    return answer is None or abs(answer).max() > max(1e13, 1e3 * n**2)


class Gun:
    """It follows y and y′ each in its own unit, so that one tolerance suits a problem of any size."""

    def __init__(self, problem: Problem, arithmetic: Arithmetic) -> None:
        self.problem, f = problem, problem.system.compiled(arithmetic)
        self.units = height, slope = [native(unit, arithmetic) for unit in problem.units]

        def scaled(x: Real, y: Real, z: Real) -> list[Real]:
            rise, bend = f(x, y * height, z * slope)
            return [rise / height, bend / slope]

        self.stepper = dormand_prince(f if problem.units == (1, 1) else scaled, arithmetic)

    def shoot(self, guess: Real, tol: float, most: int = 20_000) -> Work[Shot]:
        """The guess is whichever of y(a) and y′(a) is not given."""
        problem, (left, right), arithmetic = self.problem, self.problem.ends, self.stepper.arithmetic
        start = [guess, left.value] if left.is_slope else [left.value, guess]
        start = [native(value, arithmetic) / unit for value, unit in zip(start, self.units, strict=True)]
        solution = yield from integrate(self.stepper, problem.a, start, problem.b, tol, most)
        miss = solution.xs[-1][right.is_slope] * self.units[right.is_slope] - native(right.value, arithmetic)
        return Shot(guess, solution, miss if solution.complete else math.nan, self.units[0])


def shooting(problem: Problem, tally: Tally) -> Steps:
    """The secant method on the miss at the far end."""
    gun, guesses, before = Gun(problem, problem.arithmetic), [*problem.guesses], None
    for k in range(MAX_SHOTS):
        yield (shot := (yield from gun.shoot(guesses[k], problem.tol)))
        tally(gun.stepper.evaluations)
        if not is_finite(shot.miss):
            return Answer("lost")
        if before:
            change = abs(float(shot.guess - before.guess))
            settled = k > 1 and change <= 4 * problem.arithmetic.epsilon * abs(float(shot.guess))
            if settled or _hits(problem, before, shot, k):
                return _answer_of(problem, shot)
            if _is_flat(problem, before, shot):
                is_near = abs(float(shot.miss)) <= problem.allowed_miss
                return _answer_of(problem, shot) if is_near else Answer("zero-slope")
            guesses.append(chord_zero(Point(before.guess, before.miss), Point(shot.guess, shot.miss)))
        before = shot
    return Answer("shot-limit")


def _hits(problem: Problem, before: Shot, shot: Shot, k: int) -> bool:
    """With few digits the default tolerance is wide, so the shots go on while that still gains a digit worth having."""
    miss, size = abs(float(shot.miss)), problem.sizes[problem.ends[1].is_slope]
    is_close = problem.tol_is_typed or miss <= max(math.sqrt(problem.arithmetic.epsilon) / 10, 1e-6) * size
    return miss <= problem.allowed_miss and (is_close or (k > 1 and 2 * miss > abs(float(before.miss))))


def _is_flat(problem: Problem, before: Shot, shot: Shot) -> bool:
    """Two shots that end together, by the tolerance and also beside their own size."""
    far, gap = problem.ends[1].is_slope, abs(float(shot.miss - before.miss))
    if gap > problem.allowed_miss:
        return False
    size = max(abs(float(state[far])) for each in (before, shot) for state in each.solution.xs) * problem.units[far]
    return gap <= min(math.sqrt(problem.tol), 0.1) * size


def _answer_of(problem: Problem, shot: Shot) -> Answer:
    solution, left = shot.solution, problem.ends[0]
    values = [solution.at(native(x, problem.arithmetic))[0] * shot.unit for x in problem.at]
    heights = np.array([state[0] * shot.unit for state in solution.xs])
    if not (all(map(is_finite, values)) and all_finite(heights)):
        return Answer("overflow")
    meant = np.array([problem.as_typed.a, *doubles(solution.ts)[1:-1], problem.as_typed.b], float)
    return Answer("done", values, left.value if left.is_slope else shot.guess, (meant, heights))


@dataclass(frozen=True)
class Method:
    title: str
    steps: Callable[[Problem, Tally], Steps]
    shoots: bool = False  # its steps are shots, and not Newton's iterates


METHODS = {
    "finite-difference": Method("Finite differences", finite_differences),
    "shooting": Method("Shooting", shooting, shoots=True),
}
