"""Reading y″ + (μ − q(x))y = 0 with fixed or free ends, where μ = λ²."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.boundary import read_end, read_guesses, read_interval
from numexplorer.model.chapters.odes.equations import Slopes, System
from numexplorer.model.core.numbers import ArrayFunction
from numexplorer.model.core.verdict import InputError
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import MAX_STEPS, Inputs
from numexplorer.model.notation import counted

MAX_COUNT = 200
_FINE = 400  # interior points of the grid that draws true modes and gives shooting its first guesses


@dataclass(frozen=True)
class Problem:
    formula: Node
    q: Slopes  # quick at one x, and gives a list of one
    q_at: ArrayFunction
    a: float
    b: float
    free: tuple[bool, bool]  # y′ = 0 at that end, in place of y = 0
    n: int
    count: int
    guesses: list[float]  # for λ, if the secant method is to find just one
    trial: float | None  # a λ whose shot is drawn

    @property
    def unit(self) -> float:
        """The size of μ that the length sets."""
        return (math.pi / (self.b - self.a)) ** 2

    @cached_property
    def bottom(self) -> float:
        """Roughly the x where q is least; of equals, the one nearest the middle."""
        xs = np.linspace(self.a, self.b, 41)[1:-1]
        return float(
            xs[np.argmin(np.nan_to_num(self.q_at(xs), nan=np.inf) + 1e-11 * self.unit * abs(np.arange(-19, 20)))]
        )

    def size_of(self, mu: float) -> float:
        """Of what adds up to an eigenvalue, which may itself be 0."""
        above = mu - float(self.q(self.bottom)[0])
        return max(abs(mu), self.unit, above if above < math.inf else 0)


def read(inputs: Inputs) -> Problem:
    a, b = read_interval(inputs)
    left, right = read_end(inputs, "left", a), read_end(inputs, "right", b)
    if left.value != 0 or right.value != 0:
        raise InputError("An eigenvalue problem needs y=0 or y'=0 at each end.", "left" if left.value else "right")
    formula, free = inputs.formula("q", ["x"]), (left.is_slope, right.is_slope)
    n = inputs.integer("n", 1 + all(free), MAX_STEPS) if inputs.uses("n") else _FINE
    count = inputs.integer("count", 1, MAX_COUNT) if inputs.given("count") else min(3, n)
    if count > n:
        raise InputError(f"A grid of {counted(n, 'interior point')} has only {counted(n, 'eigenvalue')}.", "count")
    n = n if inputs.uses("n") else max(n, 20 * count)
    guesses = list(map(float, read_guesses(inputs))) if inputs.uses("guesses") and inputs.given("guesses") else []
    trial = float(inputs.number("trial")) if inputs.uses("trial") and inputs.given("trial") else None
    q, q_at = System("x", [], [formula]).compiled(DOUBLE), on_arrays(formula, ["x"], DOUBLE)
    return Problem(formula, q, q_at, float(a), float(b), free, n, count, guesses, trial)
