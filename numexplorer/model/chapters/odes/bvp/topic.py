"""The topic `bvp`: boundary value problems, by finite differences or by shooting."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles, is_finite
from numexplorer.model.arithmetic.arrays import values_at
from numexplorer.model.chapters.interpolation.interpolate.methods import spline
from numexplorer.model.chapters.interpolation.pieces import Pieces
from numexplorer.model.chapters.odes.equations import read_system
from numexplorer.model.chapters.odes.grid import MAX_NEWTON_STEPS, End, Grid, Iterate, read_end
from numexplorer.model.chapters.odes.ivp.methods import Stepper, dormand_prince, native
from numexplorer.model.chapters.odes.ivp.reference import Solution, integrate
from numexplorer.model.chapters.roots.roots.methods import Point, chord_zero
from numexplorer.model.chapters.systems.tridiagonal import solve_tridiagonal
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Remedy, Verdict, blaming, failed
from numexplorer.model.core.work import Returning, Work
from numexplorer.model.inputs import MAX_STEPS, Inputs, items
from numexplorer.model.notation import counted, plain, pretty

MAX_SHOTS = 40
_USE_GRID = Remedy("Use finite differences", {"n": "200"}, method="finite-difference")


@dataclass(frozen=True)
class Shot:
    guess: Real
    solution: Solution
    miss: Real  # F(guess); NaN if it never reached the far end


def read_interval(inputs: Inputs) -> tuple[Real, Real]:
    a, b = inputs.number("a"), inputs.number("b")
    if not (a < b and 1e-100 < float(b - a) < 1e100):
        raise InputError("b must be greater than a, by between 1e-100 and 1e100.", "b")
    return a, b


class BvpRun(Run[None, Any]):
    """Its steps are Newton's iterates on the grid, or shots."""

    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        self.system = read_system(inputs, "equation", ["y"], "xt")
        if len(self.system.names) != 2 or self.system.names[1] != self.system.names[0] + "'":
            raise InputError("This takes one equation of second order, as in y'' = -y.", "equation")
        inputs.show("equation", (self.system.names[1] + "'", self.system.slopes[1]))
        self.a, self.b = read_interval(inputs)
        self.ends = read_end(inputs, "left", self.a), read_end(inputs, "right", self.b)
        with blaming("at"):
            self.at = [inputs.value(text) for text in items(inputs.text("at"))]
            if not all(self.a <= x <= self.b for x in self.at):
                raise InputError("These must lie between a and b.")
        inputs.default_tolerance = max(1e-10, 20 * self.arithmetic.epsilon)
        self.tol = inputs.tolerance()
        self.is_shooting = self.scene.method == "shooting"
        if self.is_shooting:
            self.guesses = read_guesses(inputs)
            if not self.arithmetic.epsilon:
                raise InputError(
                    "Each shot chooses its steps by fifth roots, which fractions cannot hold.", "arithmetic"
                )
        else:
            self.n = inputs.integer("n", 1 + all(end.is_slope for end in self.ends), MAX_STEPS)
        self.grid: Grid | None = None
        self.reference: Pieces | None = None
        self.values: list[Real] | None = None
        self.slope: Real | None = None
        self.misses: dict[float, float] = {}  # F at many guesses
        self.error_by_h: dict[float, float] = {}

    def generate(self) -> Generator[Any, None, Verdict]:
        with blaming("equation"):
            return (yield from self._shoot() if self.is_shooting else self._on_grid())

    def _found(self) -> str:
        name, digits = self.system.names[0], min(self.arithmetic.digits, 8)
        values = [
            f"{name}({pretty(x)}) = {pretty(y, digits)}" for x, y in zip(self.at[:2], self.values or [], strict=False)
        ]
        return ", ".join([*values, f"{name}′({pretty(self.a)}) = {pretty(self.slope, digits)}"])

    # Finite differences

    def _in_double(self, n: int, guess: Pieces | None) -> Work[tuple[Grid, Any | None]]:
        ends = (
            End(self.ends[0].is_slope, float(self.ends[0].value)),
            End(self.ends[1].is_slope, float(self.ends[1].value)),
        )
        grid, y = Grid(self.system, np.float64(float(self.a)), np.float64(float(self.b)), ends, n, DOUBLE), None
        for iterate in (
            iterates := Returning(grid.solve(1e-11, guess(grid.x[1:-1]) if guess and not grid.is_linear else None))
        ):
            y = iterate.y if iterate else y
            yield
        return grid, y if iterates.value == "done" else None

    def _on_grid(self) -> Generator[Iterate | None, None, Verdict]:
        self.grid = grid = Grid(self.system, self.a, self.b, self.ends, self.n, self.arithmetic)
        ending = yield from grid.solve(self.tol)
        self.evaluations = grid.evaluations
        if ending == "done" and (yield from self._is_singular(grid)):
            ending = "singular"
        if ending != "done":
            messages = {
                "singular": "The equations are singular, so the problem has no solution or infinitely many.",
                "not-finite": "The equation has no finite value at some point of the grid.",
                "diverged": "Newton's method diverged. The problem may have no solution.",
                "step-limit": f"Newton's method did not settle in {MAX_NEWTON_STEPS} steps. There may be no solution.",
            }
            return failed(ending, messages[ending])
        y, curve = self.steps[-1].y, (yield from spline(grid.x, self.steps[-1].y))
        if curve is None or len(set(doubles(grid.x[:3]))) < 3:
            return failed("not-finite", f"The grid is too fine for {self.arithmetic.title}.")
        self.values = list(curve(np.array(self.at, grid.x.dtype)))
        self.slope = self.ends[0].value if self.ends[0].is_slope else (4 * y[1] - 3 * y[0] - y[2]) / (2 * grid.h)
        yield from self._refine(curve.in_doubles())
        how = "one tridiagonal solve" if grid.is_linear else counted(len(self.steps) - 1, "Newton step")
        message = f"{self._found()}, by {how}."
        if self.reference is None:
            message += " Finer grids do not agree with each other, so the true problem may have no solution."
            return Verdict("ok", message, warnings=("inaccurate",))
        x, y = doubles(grid.x), doubles(y)
        error = abs(y - (yield from values_at(self.reference, x))).max()
        noise = 4e-17 * self._finer_n**2 * abs(y).max()  # the reference's own round-off
        if error < noise:
            message += f" Any error at the nodes is too small to measure: under about {pretty(noise, 1)}."
        else:
            message += f" The largest error at a node is {pretty(error, 2)}."
        same = (
            (yield from self._in_double(self.n, self.reference))[1] if self.arithmetic.epsilon > DOUBLE.epsilon else y
        )
        lost = same is not None and abs(y - same).max() > math.sqrt(self.arithmetic.epsilon) * abs(same).max()
        return Verdict(
            "ok", message + " Round-off has taken half the digits." * bool(lost), warnings=("inaccurate",) * bool(lost)
        )

    def _is_singular(self, grid: Grid) -> Work[bool]:
        """Round-off can leave a tiny pivot in place of 0. Then any right-hand side gives a huge answer."""
        system = self.steps[-1].system
        probe = np.cos(np.arange(self.n) * 2.0 / self.n + 0.3)
        answer = yield from solve_tridiagonal(
            doubles(system.below), doubles(system.diagonal), doubles(system.above), probe
        )
        return self.arithmetic.epsilon > 0 and (answer is None or abs(answer).max() > max(1e13, 1e3 * self.n**2))

    @property
    def _finer_n(self) -> int:
        return min(max(300, self.n + 7), 30_000)

    def _refine(self, curve: Pieces) -> Work[None]:
        """The reference: two other grids, and Richardson's extrapolation of them."""
        n = self._finer_n
        grid, coarse = yield from self._in_double(n, curve)
        fine = (yield from self._in_double(2 * n + 1, curve))[1]
        if coarse is not None and fine is not None and abs(fine[::2] - coarse).max() <= 0.2 * abs(fine).max():
            self.reference = yield from spline(grid.x, fine[::2] + (fine[::2] - coarse) / 3)

    # Shooting

    def shoot(self, stepper: Stepper, guess: Any, tol: float, most: int = 20_000) -> Work[Shot]:
        left, right = self.ends
        start = [guess, left.value] if left.is_slope else [left.value, guess]
        solution = yield from integrate(stepper, self.a, start, self.b, tol, most)
        target = native(right.value, stepper.arithmetic)
        return Shot(guess, solution, solution.xs[-1][right.is_slope] - target if solution.complete else math.nan)

    def _shoot(self) -> Generator[Shot | None, None, Verdict]:
        stepper, guesses = dormand_prince(self.system, self.arithmetic), list(self.guesses)
        allowed = self.tol * (1 + abs(float(self.ends[1].value)))
        for k in range(MAX_SHOTS):
            yield (shot := (yield from self.shoot(stepper, guesses[k], self.tol)))
            self.evaluations = stepper.evaluations
            if not is_finite(shot.miss):
                fate = {"blow-up": "blows up", "not-finite": "leaves the equation's domain"}.get(
                    shot.solution.ending, "runs out of steps"
                )
                message = (
                    f"The shot from {pretty(shot.guess)} {fate} at x = {pretty(shot.solution.ts[-1], 4)}. "
                    "Try other guesses; there may also be no solution."
                )
                return failed(shot.solution.ending, message)
            if k == 0:
                continue
            before = self.steps[-2]
            if abs(float(shot.miss)) <= allowed or (
                k > 1 and abs(float(shot.guess - before.guess)) <= 4 * self.arithmetic.epsilon * abs(float(shot.guess))
            ):
                return (yield from self._check_shot(shot))
            if abs(float(shot.miss - before.miss)) <= allowed:
                return failed(
                    "zero-slope",
                    "The miss is the same for two guesses, so the secant is flat. The problem may have no solution.",
                )
            guesses.append(chord_zero(Point(before.guess, before.miss), Point(shot.guess, shot.miss)))
        return failed(
            "step-limit",
            f"No shot hit the far end within {MAX_SHOTS} shots. Try other guesses; there may also be no solution.",
        )

    def _check_shot(self, shot: Shot) -> Work[Verdict]:
        """Shoot again with far smaller steps, and see how far the answer would have to move."""
        self.values = [shot.solution.at(native(x, self.arithmetic))[0] for x in self.at]
        self.slope = shot.solution.xs[0][1]
        message = f"{self._found()}, after {counted(len(self.steps), 'shot')}."
        stepper, guess, tol = dormand_prince(self.system), float(shot.guess), max(self.tol / 1000, 1e-14)
        again = yield from self.shoot(stepper, guess, tol)
        nudge = 1e-6 * (1 + abs(guess))
        sensitivity = abs((yield from self.shoot(stepper, guess + nudge, tol)).miss - again.miss) / nudge
        size = 1 + abs(shot.solution.smooth[1][:, 0]).max()
        if not abs(again.miss) <= max(100 * self.tol, 1e-11) * min(size, 1e3 * (1 + abs(float(self.ends[1].value)))):
            message += (
                f" With smaller steps the same shot misses by {pretty(again.miss, 2)}: the problem is too "
                "sensitive for shooting, or has no solution."
            )
            return Verdict("ok", message, warnings=("inaccurate",), remedy=_USE_GRID)
        if sensitivity < 1e-6 * min(1, float(self.b - self.a)):
            return Verdict(
                "ok",
                f"{message} Other guesses hit the far end just as well, so the answer is not determined.",
                warnings=("ill-conditioned",),
            )
        return Verdict("ok", f"{message} The last misses the far end by {pretty(abs(shot.miss), 2)}.")

    def explore(self) -> Work[None]:
        if self.is_shooting and self.steps:
            tried = [float(shot.guess) for shot in [*self.steps[:4], self.steps[-1]] if abs(shot.guess) < 1e100] or [
                0.0
            ]
            margin, stepper = (max(tried) - min(tried)) * 0.6 or 1, dormand_prince(self.system)
            for guess in np.linspace(min(tried) - margin, max(tried) + margin, 41).tolist():
                self.misses[guess] = (yield from self.shoot(stepper, guess, 1e-6, 300)).miss
                yield
        for n in (2**k - 1 for k in range(2, 9) if self.reference):
            grid, y = yield from self._in_double(n, self.reference)
            self.error_by_h[float(grid.h)] = (
                math.nan if y is None or not self.reference else abs(y - self.reference(grid.x)).max()
            )

    def columns(self) -> list[Column]:
        if self.is_shooting:
            return [Column("n", "shot"), Column("guess", "guess b", 12), Column("miss", "miss F(b)", 3)]
        return [Column("n", "n"), Column("middle", "y in the middle", 12), Column("change", "largest change", 2)]

    def row(self, k: int) -> dict[str, Any]:
        step = self.steps[k]
        if self.is_shooting:
            return {"n": k, "guess": step.guess, "miss": step.miss}
        return {"n": k, "middle": step.y[len(step.y) // 2], "change": step.change if step.system else None}

    def summary(self) -> list[str]:
        return [f"y({plain(x)}) = {plain(y)}" for x, y in zip(self.at, self.values or [], strict=False)]

    def result(self) -> dict[str, Any]:
        return {"values": self.values, "slope": self.slope}


def read_guesses(inputs: Inputs) -> list[Real]:
    with blaming("guesses"):
        guesses = [inputs.value(text) for text in items(inputs.text("guesses"))]
        if len(guesses) != 2 or guesses[0] == guesses[1]:
            raise InputError("The secant method needs two different guesses, as in 0; 1.")
    return guesses


METHODS = {"finite-difference": "Finite differences", "shooting": "Shooting"}
ENDS = (
    Field("a", "a", "the left end", default="0", leads=True),
    Field("b", "b", "the right end", default="1", leads=True),
    Field("left", "At a", "a value or a slope: y=0 or y'=0", default="y=0", leads=True),
    Field("right", "At b", "a value or a slope: y=0 or y'=0", default="y=0", leads=True),
)
INTERIOR = Field(
    "n", "Points n", "the number of interior points", default="9", methods=("finite-difference",), slider=(1, 60)
)

TOPIC = Topic(
    "bvp",
    "solve y'' = f(x, y, y') with a condition at each end",
    METHODS,
    (
        Field("equation", "Equation", "such as y'' = -x(1-x)", "formula", leads=True),
        *ENDS,
        INTERIOR,
        Field(
            "guesses",
            "Guesses",
            "two for whichever of y(a) and y'(a) is not given",
            "list",
            default="0; 1",
            methods=("shooting",),
        ),
        Field("tol", "Tolerance", "of the shots, or of Newton's method; 1e-10 in double", optional=True),
        Field("at", "Evaluate at", "values of x", "list", optional=True),
        PARAMETERS,
    ),
)
RUN = BvpRun
