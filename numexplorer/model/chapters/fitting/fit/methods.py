"""The two ways to the c that minimises ρ = ‖y − Ac‖²."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from numexplorer.model.arithmetic import all_finite, exact_value
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem
from numexplorer.model.chapters.systems.linear.methods import Factors, back_substitute, solve
from numexplorer.model.core.numbers import Array, Function
from numexplorer.model.core.work import quietly

_ROWS_KEPT = 40  # of a tall matrix, to be shown


@dataclass(frozen=True)
class Stage:
    kind: Literal["design", "gram", "moments", "solve", "reflect", "substitute", "coefficient", "rho"]
    matrix: Array | None = None
    vector: Array | None = None
    column: int = 0


@dataclass(frozen=True)
class Answer:
    ending: str
    working: Array | None = None  # the coefficients as solved for: of powers of t, if centred
    coefficients: Array | None = None


Stages = Generator[Stage | None, None, Array | None]


def ends_of(tall: Array) -> Array:
    return tall.copy() if len(tall) <= _ROWS_KEPT else np.concatenate([tall[: _ROWS_KEPT - 2], tall[-2:]])


def normal_equations(a: Array, y: Array, sqrt: Function) -> Stages:
    """Solve AᵀAc = Aᵀy. Cheap, but it squares the condition number."""
    gram = np.empty((a.shape[1],) * 2, a.dtype)
    for i, j in zip(*np.triu_indices(len(gram)), strict=True):
        gram[i, j] = gram[j, i] = a[:, i] @ a[:, j]
        yield None
    yield Stage("gram", gram)
    moments = y @ a
    yield Stage("moments", gram, moments)
    c = yield from solve(gram, moments)
    yield Stage("solve", gram, moments)
    return c


def householder(a: Array, y: Array, sqrt: Function) -> Stages:
    """Reflect A to a triangle R, and y with it. Reflections keep lengths, so ρ is unchanged."""
    m = a.shape[1]
    work = np.empty((len(a), m + 1), a.dtype, order="F")
    for j, column in enumerate([*a.T, y]):
        work[:, j] = column
        yield None
    for k in range(m):
        largest = abs(work[k:, k]).max()
        if largest == 0:
            return None
        v = work[k:, k] / largest  # so that the squares cannot overflow
        length = sqrt(v @ v) if v[0] >= 0 else -sqrt(v @ v)
        v[0] += length
        for j in range(k + 1, m + 1):
            work[k:, j] -= v * (v @ work[k:, j] / (length * v[0]))
            yield None
        work[k, k], work[k + 1 :, k] = -length * largest, largest - largest
        yield Stage("reflect", ends_of(work[:, :m]), ends_of(work[:, m]), k)
    c = work[:m, m:].copy()
    yield from quietly(back_substitute(Factors(work[:m, :m]), c))
    yield Stage("substitute", work[:m, :m].copy(), work[:m, m].copy())
    return c[:, 0]


@dataclass(frozen=True)
class Method:
    title: str
    solve: Callable[[Array, Array, Function], Stages]
    takes_roots: bool = False
    squares: bool = False  # it solves with AᵀA, and not with A

    def steps(self, problem: Problem, design: Design) -> Generator[Stage | None, None, Answer]:
        working = yield from self.solve(*design, problem.arithmetic.function("sqrt"))
        if working is None or not all_finite(working):
            return Answer("singular" if working is None else "not-finite")
        exact = np.array([exact_value(c) for c in working], object)  # so that leaving the centred basis costs no digits
        coefficients = problem.centring.to_powers_of_x() @ exact if problem.centring else exact
        return Answer("done", working, problem.arithmetic.array(coefficients))


METHODS = {
    "qr": Method("QR", householder, takes_roots=True),
    "normal": Method("Normal equations", normal_equations, squares=True),
}
