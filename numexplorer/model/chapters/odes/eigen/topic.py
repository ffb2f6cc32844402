"""The topic `eigen`: y″ + (λ² − q(x))y = 0 with fixed or free ends."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.chapters.odes.bvp.topic import ENDS, INTERIOR, MAX_SHOTS, METHODS, read_guesses, read_interval
from numexplorer.model.chapters.odes.eigen.methods import Matrix, Problem
from numexplorer.model.chapters.odes.grid import read_end
from numexplorer.model.chapters.odes.ivp.reference import Solution
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, failed
from numexplorer.model.core.work import Work
from numexplorer.model.inputs import MAX_STEPS, Inputs
from numexplorer.model.notation import counted, pretty

MAX_COUNT = 200
_FINE = 400  # interior points of the grid that draws true modes and gives shooting its first guesses


@dataclass(frozen=True)
class Mode:
    """An eigenfunction, or a shot on the way to one."""

    mu: float
    x: Any
    y: Any
    zeros: int
    miss: float | None = None


def root_of(mu: float) -> float | None:
    return math.sqrt(mu) if mu >= 0 else None


def _shot_mode(problem: Problem, mu: float, shot: Solution) -> Mode:
    x, y = shot.smooth[0], shot.smooth[1][:, 0]
    signs = np.sign(y[abs(y) > 1e-6 * abs(y).max()])
    return Mode(mu, x, y, int((signs[1:] != signs[:-1]).sum()), problem.miss(shot))


class EigenRun(Run[None, Mode]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        a, b = read_interval(inputs)
        ends = {name: read_end(inputs, name, place) for name, place in (("left", a), ("right", b))}
        for name, end in ends.items():
            if end.value != 0:
                raise InputError("An eigenvalue problem needs y=0 or y'=0 at each end.", name)
        self.problem = Problem(
            inputs.formula("q", ["x"]), float(a), float(b), (ends["left"].is_slope, ends["right"].is_slope)
        )
        self.is_shooting = self.scene.method == "shooting"
        self.n = _FINE if self.is_shooting else inputs.integer("n", 1 + all(self.problem.free), MAX_STEPS)
        self.count = inputs.integer("count", 1, MAX_COUNT) if inputs.given("count") else min(3, self.n)
        if self.count > self.n:
            raise InputError(
                f"A grid of {counted(self.n, 'interior point')} has only {counted(self.n, 'eigenvalue')}.", "count"
            )
        self.guesses = read_guesses(inputs) if self.is_shooting and inputs.given("guesses") else None
        self.trial_lambda = float(inputs.number("trial")) if self.is_shooting and inputs.given("trial") else None
        self.trial: Mode | None = None
        self.matrix: Matrix | None = None
        self.found: list[float] = []
        self.true: dict[int, float] = {}  # eigenvalues by their number of zeros, from shooting
        self.curve: tuple[Any, Any] | None = None  # λ and F(λ)
        self.error_by_n: dict[int, list[float]] = {}

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, EigenRun) and self.shares_with(earlier, but=("n", "trial", "count", "guesses")):
            self.true = earlier.true
            if self.shares_with(earlier, but=("n", "trial")) and self.count == earlier.count:
                self.curve, self.error_by_n = earlier.curve, earlier.error_by_n

    def _clean(self, mu: float) -> float:
        return 0.0 if abs(mu) < 1e-10 * self.problem.unit else mu

    def _true(self, k: int, near: float) -> Work[float]:
        if k not in self.true:
            self.true[k] = self._clean((yield from self.problem.by_shooting(k, near)))
        return self.true[k]

    def generate(self) -> Generator[Mode | None, None, Verdict]:
        problem = self.problem
        self.matrix = matrix = Matrix(problem, max(self.n, 20 * self.count * self.is_shooting))
        if not abs(matrix.q).max() < 1e100:
            return failed(
                "not-finite",
                f"q is too large or has no value at x = {pretty(matrix.x[1 + np.argmax(~(abs(matrix.q) < 1e100))])}.",
            )
        if self.trial_lambda is not None:
            mu = self.trial_lambda * self.trial_lambda
            self.trial = _shot_mode(problem, mu, (yield from problem.shoot(mu, 1e-8)))
        if self.guesses:
            return (yield from self._secant([float(guess) for guess in self.guesses]))
        for k in range(self.count):
            self.progress = k / self.count
            on_grid = yield from matrix.eigenvalue(k)
            mu = (yield from self._true(k, on_grid)) if self.is_shooting else self._clean(on_grid)
            if math.isnan(mu):
                return failed(
                    "not-finite", "A shot could not cross the interval: q is singular or too large somewhere in it."
                )
            self.found.append(mu)
            yield Mode(mu, matrix.x, (yield from matrix.mode(on_grid)), k)
        values = ", ".join(
            pretty(root_of(mu), 7) if mu >= 0 else f"√({pretty(mu)})" for mu in self.found[:4]
        ) + ", …" * (self.count > 4)
        if self.is_shooting:
            zeros = (
                "The mode has no zero inside"
                if self.count == 1
                else f"The modes have 0 to {self.count - 1} zeros inside"
            )
            return Verdict("ok", f"λ = {values}. {zeros}, so no eigenvalue was skipped.")
        if math.isnan((yield from self._true(0, self.found[0]))):
            return Verdict(
                "ok", f"λ = {values}. q is singular, so shooting cannot check these.", warnings=("unchecked",)
            )
        return Verdict("ok", f"λ = {values}. The first λ² is off by {pretty(abs(self.found[0] - self.true[0]), 2)}.")

    def _secant(self, guesses: list[float]) -> Generator[Mode | None, None, Verdict]:
        for k in range(MAX_SHOTS):
            mu = guesses[k] * guesses[k]
            yield (shot := _shot_mode(self.problem, mu, (yield from self.problem.shoot(mu))))
            if shot.miss is None or not math.isfinite(shot.miss):
                return failed(
                    "not-finite",
                    f"The shot with λ = {pretty(guesses[k])} could not cross the interval. Try other guesses.",
                )
            if k > 1 and abs(guesses[k] - guesses[k - 1]) <= 1e-10 * (abs(guesses[k]) + math.sqrt(self.problem.unit)):
                return (yield from self._confirm(mu))
            if k and (before := self.steps[-2].miss) is not None:
                if before == shot.miss:
                    return failed("zero-slope", "F(λ) is the same for two guesses, so the secant is flat.")
                guesses.append(guesses[k] - shot.miss * (guesses[k] - guesses[k - 1]) / (shot.miss - before))
        return failed("step-limit", f"The secant method did not settle within {MAX_SHOTS} shots. Try other guesses.")

    def _confirm(self, mu: float) -> Work[Verdict]:
        turns = yield from self.problem.half_turns(mu)
        if not (turns > -0.5 and abs(turns - round(turns)) < 1e-5):
            return failed(
                "false-root", f"The secant method stalls at λ = {pretty(math.sqrt(mu))}, which is no eigenvalue."
            )
        self.found, zeros = [self._clean(mu)], round(turns)
        message = f"λ = {pretty(root_of(self.found[0]), 10)}, after {counted(len(self.steps), 'shot')}."
        return Verdict(
            "ok", f"{message} Its mode has {counted(zeros, 'zero')} inside, so it is eigenvalue number {zeros + 1}."
        )

    def explore(self) -> Work[None]:
        problem, span = self.problem, math.sqrt(self.problem.unit)
        for k, mu in enumerate(self.found[:8] if not self.is_shooting else ()):
            yield from self._true(k, mu)
        if self.is_shooting and self.curve is None and self.steps:
            top = math.sqrt(max(0, *(step.mu for step in [*self.steps[:2], self.steps[-1]]))) + 0.7 * span
            lambdas = np.linspace(0, min(top, 300 * span), 400)
            self.curve = lambdas, (yield from problem.misses(lambdas**2, int(100 + 12 * lambdas[-1] / span)))
        for n in (2**k - 1 for k in range(2, 10) if not self.is_shooting and self.true):
            if n not in self.error_by_n:
                matrix, errors = Matrix(problem, n), []
                for k in range(min(3, len(self.found)) if np.isfinite(matrix.q).all() else 0):
                    errors.append(abs((yield from matrix.eigenvalue(k)) - self.true.get(k, math.nan)))
                self.error_by_n[n] = errors

    def columns(self) -> list[Column]:
        last = (
            [Column("miss", "F(λ)", 3)]
            if self.guesses
            else []
            if self.is_shooting
            else [Column("error", "error in λ²", 2)]
        )
        return [
            Column("zeros", "zeros"),
            Column("lambda", "λ", 9),
            Column("lambda_squared", "λ²", 9, minor=True),
            *last,
        ]

    def row(self, k: int) -> dict[str, Any]:
        mode = self.steps[k]
        error = abs(mode.mu - self.true[k]) if k in self.true and not self.is_shooting else None
        return {
            "zeros": mode.zeros,
            "lambda": root_of(mode.mu),
            "lambda_squared": mode.mu,
            "miss": mode.miss,
            "error": error,
        }

    def result(self) -> dict[str, Any]:
        return {"lambda_squared": self.found, "lambda": list(map(root_of, self.found))}


TOPIC = Topic(
    "eigen",
    "the eigenvalues of y'' + (λ² − q(x)) y = 0",
    METHODS,
    (
        Field("q", "q(x)", "a formula in x", "formula", default="0", leads=True),
        *ENDS,
        INTERIOR,
        Field("count", "How many", "the number of eigenvalues; by default 3", optional=True),
        Field(
            "guesses",
            "Guesses",
            "two for λ, to find one eigenvalue by the secant method",
            "list",
            methods=("shooting",),
            optional=True,
        ),
        Field("trial", "Try λ", "a λ whose shot is drawn", methods=("shooting",), optional=True),
        PARAMETERS,
    ),
    has_arithmetic=False,
)
RUN = EigenRun
