"""The two ways to the c that minimises ρ = ‖y − Ac‖²."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.chapters.systems.linear.methods import Factors, back_substitute, solve
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.work import quietly

_ROWS_KEPT = 40  # of a tall matrix, to be shown


@dataclass(frozen=True)
class Stage:
    name: str
    matrix: Any = None
    vector: Any = None
    column: int = 0


Stages = Generator[Stage | None, None, Any | None]


def ends_of(tall: Any) -> Any:
    return tall.copy() if len(tall) <= _ROWS_KEPT else np.concatenate([tall[: _ROWS_KEPT - 2], tall[-2:]])


def normal_equations(a: Any, y: Any, sqrt: Callable[[Real], Real]) -> Stages:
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


def householder(a: Any, y: Any, sqrt: Callable[[Real], Real]) -> Stages:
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
    yield Stage("solve", work[:m, :m].copy(), work[:m, m].copy())
    return c[:, 0]


METHODS = {"qr": householder, "normal": normal_equations}
