"""The topic `ivp`: initial value problems."""

import math
import re
from collections.abc import Generator, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import read_system, with_primes
from numexplorer.model.chapters.odes.ivp.methods import (
    MAX_ATTEMPTS,
    State,
    Step,
    Stepper,
    adaptive_steps,
    dormand_prince,
    fixed_steps,
    native,
)
from numexplorer.model.chapters.odes.ivp.reference import Solution, integrate, integrate_stiff
from numexplorer.model.chapters.odes.ivp.tableaux import TABLEAUX, second_order
from numexplorer.model.chapters.odes.ivp.verdict import judge
from numexplorer.model.chapters.odes.ivp.worksheet import worksheet
from numexplorer.model.checking.marks import Worksheet, attempt_field
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming
from numexplorer.model.core.work import Returning, Work
from numexplorer.model.formula.program import Program
from numexplorer.model.formula.tokens import canonical
from numexplorer.model.inputs import MAX_STEPS, Inputs, assignments, items
from numexplorer.model.notation import display_name


class Trial(NamedTuple):
    """The same problem at another step size."""

    h: float
    evaluations: int
    error: float


def start_text(text: str) -> str:
    """x(0) = 1 and dx/dt = 0 as x=1 and x'=0."""
    return re.sub(r"(?<=[\w'])\([^()=;]*\)(?=\s*=)", "", with_primes(text)[0])


class IvpRun(MarkedRun[None, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        with blaming("start"):
            given = {canonical(name): (name, text) for name, text in assignments(start_text(inputs.text("start")))}
        self.system = system = read_system(inputs, "equations", [name.rstrip("'") for name, _ in given.values()], "tx")
        self.t0, self.t1 = (native(inputs.number(name), self.arithmetic) for name in ("t0", "t1"))
        with blaming("start"):
            if missing := [name for name in system.names if canonical(name) not in given]:
                raise InputError(f"A starting value is missing for {', '.join(missing)}.")
            if extra := [name for key, (name, _) in given.items() if key not in map(canonical, system.names)]:
                raise InputError(f"{extra[0]} takes no starting value. The unknowns are {', '.join(system.names)}.")
            self.x0 = [native(inputs.value(given[canonical(name)][1]), self.arithmetic) for name in system.names]
            for at in re.findall(r"[\w']\(([^()=;]*)\)\s*=", inputs.text("start")):
                if at.strip() != "t0" and inputs.value(at) != self.t0:
                    raise InputError(f"The start is given at {at}, which is not t₀.")
        self.tableau = TABLEAUX.get(self.scene.method) or self._second_order()
        self.is_adaptive = bool(self.tableau.embedded)
        inputs.default_tolerance = max(1e-6, 10 * self.arithmetic.epsilon)
        self.tol = inputs.tolerance() if self.is_adaptive else 0.0
        if self.is_adaptive and not self.arithmetic.epsilon:
            raise InputError("Choosing the step takes a fifth root, which fractions cannot hold.", "arithmetic")
        self.h: Real
        self.n, self.h = (0, 0.0) if self.is_adaptive else self._read_steps()
        with blaming("equations"):
            self.stepper = Stepper(self.tableau, system, self.arithmetic)
        with blaming("exact"):
            formulas = inputs.parse_each(
                [text.rpartition("=")[2] for text in items(inputs.text("exact"))], [system.variable]
            )
            self.exact = Program(formulas[: len(system.names)], [system.variable], DOUBLE) if formulas else None
        self.reference: Solution | None = None
        self.accepted = self.rejected = 0
        self.last = Step(self.t0, self.x0)
        self.trials: list[Trial] = []

    def _second_order(self) -> Any:
        with blaming("alpha"):
            alpha = self.inputs.true_value(self.inputs.constant(self.inputs.text("alpha")))
            if not 1e-6 <= abs(alpha) <= 1e6:
                raise InputError("α cannot be 0 or nearly so, since the second weight is 1/(2α); nor can it pass 10⁶.")
        return second_order(alpha)

    def _read_steps(self) -> tuple[int, Real]:
        span = self.t1 - self.t0
        if not math.isfinite(float(span)):
            raise InputError("The interval is too long for this arithmetic.", "t1")
        if not self.inputs.given("h"):
            n = self.inputs.integer("n", 1, MAX_STEPS)
            return n if span else 0, span / n
        h = abs(native(self.inputs.number("h"), self.arithmetic))
        if not abs(float(span)) <= MAX_STEPS * float(h) or not float(h):
            raise InputError(f"So small a step passes the limit of {MAX_STEPS:,} steps.", "h")
        return math.ceil(abs(float(span)) / float(h) * (1 - 1e-9 - self.arithmetic.epsilon)), h if span > 0 else -h

    def times(self, t0: Real, t1: Real, n: int, h: Real, shortened: bool) -> Iterator[tuple[Real, Real]]:
        for k in range(1, n):
            yield t0 + k * h, h
        if n:
            yield t1, t1 - (t0 + (n - 1) * h) if shortened else h

    def generate(self) -> Generator[Step | None, None, Verdict]:
        with blaming("equations"):
            ending = yield from self.take_steps()
        tol = max(min(1e-12, self.tol / 1000 or 1), 2e-14) if self.tol < 1e-8 else self.tol / 1e4
        most = 20_000 + 8 * min(self.accepted, 20_000) * self.is_adaptive
        if ending == "done" or not self.is_adaptive:
            self.reference = yield from integrate(dormand_prince(self.system), self.t0, self.x0, self.t1, tol, most)
        if self.reference and self.reference.ending == "step-limit" and not self.is_adaptive:
            self.reference = (yield from integrate_stiff(self.system, self.t0, self.x0, self.t1)) or self.reference
        return judge(self, ending)

    def take_steps(self) -> Generator[Step, None, str]:
        if self.is_adaptive:
            method = adaptive_steps(self.stepper, self.t0, self.x0, self.t1, self.tol)
        else:
            method = fixed_steps(
                self.stepper, self.t0, self.x0, self.times(self.t0, self.t1, self.n, self.h, self.inputs.given("h"))
            )
        self.accepted = -1  # the start is no step
        for count, step in enumerate(steps := Returning(method), 1):
            if step.accepted:
                self.last, self.accepted = step, self.accepted + 1
            else:
                self.rejected += 1
            self.evaluations = self.stepper.evaluations
            yield step
            if count % 1000 == 0:
                self.progress = float(self.last.t - self.t0) / float(self.t1 - self.t0)
                if self.is_adaptive and count > MAX_ATTEMPTS * self.progress * 1.5 and self.is_stiff():
                    return "stiff"
        self.evaluations = self.stepper.evaluations
        return str(steps.value)

    def origin(self, k: int) -> Step:
        """The step that step k set out from."""
        return next(self.steps[j] for j in range(max(k - 1, 0), -1, -1) if self.steps[j].accepted)

    @cached_property
    def _jacobian(self) -> Any:
        return self.system.jacobian(DOUBLE)

    def scaled_eigenvalues(self, k: int) -> Any:
        """hλ for each eigenvalue of the Jacobian where step k sets out."""
        start, h = self.origin(k), float(self.steps[k].h or self.h)
        matrix = self._jacobian(float(start.t), *map(float, start.x)) * h
        return np.linalg.eigvals(matrix) if np.isfinite(matrix).all() else np.empty(0, complex)

    def is_stiff(self) -> bool:
        """Is it stability, and not accuracy, that holds the last steps back?"""
        recent = range(max(1, len(self.steps) - 12), len(self.steps) - 1)
        return len(recent) > 5 and sum((self.scaled_eigenvalues(k).real < -2).any() for k in recent) > 0.7 * len(recent)

    def truth(self, t: float) -> State | None:
        """The true state, or as much of it as the typed solution gives."""
        if self.reference and self.reference.covers(t) and not (self.exact and self.exact_fits):
            return self.reference.at(t)
        return list(self.exact(np.float64(t))) if self.exact and self.exact_fits else None

    @cached_property
    def exact_fits(self) -> bool:
        """Does the typed solution agree with the reference, as far as that got?"""
        if not self.exact:
            return False
        ts, xs = (
            (self.reference.ts, self.reference.xs)
            if self.reference
            else ([float(self.t0)], [list(map(float, self.x0))])
        )
        usable = len(ts) if self.reference and self.reference.complete else len(ts) // 10 + 1
        pairs = (
            pair
            for k in range(0, usable, usable // 9 + 1)
            for pair in zip(self.exact(np.float64(ts[k])), xs[k], strict=False)
        )
        return all(
            abs(typed - true) <= max(1e-4, 100 * self.arithmetic.epsilon) * (1 + abs(true)) for typed, true in pairs
        )

    def error_of(self, t: Real, x: State) -> float | None:
        true = self.truth(float(t)) if self.verdict or self.reference else None
        return max(abs(float(value) - each) for value, each in zip(x, true, strict=False)) if true else None

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, IvpRun) and self.shares_with(earlier, but=("n", "h", "tol")):
            self.trials = earlier.trials

    def explore(self) -> Work[None]:
        """The error at t₁ as the steps shrink, in double."""
        t0, t1, x0 = float(self.t0), float(self.t1), list(map(float, self.x0))
        if t0 == t1 or self.truth(t1) is None:
            return
        for k in range(len(self.trials), 10 if self.is_adaptive or self.tableau.is_implicit else 11):
            stepper, n = Stepper(self.tableau, self.system, DOUBLE), 2 ** (k + 2)
            if self.is_adaptive:
                method = adaptive_steps(stepper, t0, x0, t1, 10.0 ** -(k + 2), 20_000)
            else:
                method = fixed_steps(stepper, t0, x0, self.times(t0, t1, n, (t1 - t0) / n, False))
            count = -1
            for last in (steps := Returning(method)):
                count += last.accepted
                yield
            error = self.error_of(t1, last.x) if steps.value == "done" else None
            self.trials.append(
                Trial(
                    abs(t1 - t0) / (count if self.is_adaptive and count else n),
                    stepper.evaluations,
                    math.nan if error is None else error,
                )
            )

    def columns(self) -> list[Column]:
        digits = min(self.arithmetic.digits, 10 if len(self.x0) == 1 else 6)
        unknowns = [Column(f"x.{name}", display_name(name), digits, "error") for name in self.system.names]
        sizes = [Column("h", "h", 2, minor=True), Column("fate", "")] if self.is_adaptive else []
        return [
            Column("n", "n"),
            Column("t", self.system.variable, 5),
            *unknowns,
            Column("error", "error", 2, minor=True),
            *sizes,
        ]

    def row(self, k: int) -> dict[str, Any]:
        step = self.steps[k]
        unknowns = {f"x.{name}": value for name, value in zip(self.system.names, step.x, strict=True)}
        error = self.error_of(step.t, step.x) if step.accepted else None
        return {
            "n": k,
            "t": step.t,
            **unknowns,
            "h": step.h if k else None,
            "error": error,
            "fate": "" if step.accepted else "rejected",
        }

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        return worksheet(self, arithmetic, length)

    def result(self) -> dict[str, Any]:
        final = dict(zip(self.system.names, self.last.x, strict=True))
        return {
            "final": final,
            "t": self.last.t,
            "accepted": self.accepted,
            "rejected": self.rejected,
            "error": self.error_of(self.last.t, self.last.x),
        }


_TITLES = {
    "euler": "Euler",
    "modified-euler": "Modified Euler",
    "midpoint": "Midpoint",
    "rk2": "RK2 with α",
    "rk3": "RK3",
    "rk4": "RK4",
    "dormand-prince": "Dormand–Prince",
    "backward-euler": "Backward Euler",
}
_FIXED = tuple(name for name in _TITLES if name != "dormand-prince")

TOPIC = Topic(
    "ivp",
    "solve differential equations from their starting values",
    _TITLES,
    (
        Field("equations", "Equations", "such as x' = -x, x'' + x = 0 or dx/dt = y; dy/dt = -x", "lines", leads=True),
        Field("start", "Start", "the values at t0, as in x=1; x'=0", "list", leads=True),
        Field("t0", "From t₀", "the starting time", default="0", leads=True),
        Field("t1", "To t₁", "the final time", leads=True),
        Field("n", "Steps n", "the number of steps", default="10", methods=_FIXED, slider=(1, 100)),
        Field("h", "or step h", "the step, in place of n", methods=_FIXED, optional=True),
        Field(
            "alpha",
            "α",
            "where rk2 takes its second slope",
            default="2/3",
            methods=("rk2",),
            slider=(5, 150),
            notch=0.01,
        ),
        Field(
            "tol",
            "Tolerance",
            "relative and absolute, for each step; 1e-6 in double",
            methods=("dormand-prince",),
            optional=True,
        ),
        Field(
            "exact", "Solution", "the true solution, if known: a formula in t for each unknown", "list", optional=True
        ),
        PARAMETERS,
        attempt_field("values of each unknown, from the start on", _FIXED),
    ),
)
RUN = IvpRun
