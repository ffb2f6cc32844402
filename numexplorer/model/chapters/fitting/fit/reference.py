"""How good a fit is: its true coefficients, their standard errors, and ρ at other degrees."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.core.work import Work
from numexplorer.model.truth.matrices import condition_of

_HIGHEST_DEGREE = 14
_BLOCK = 4000  # rows


def precise_fit(a: Any, y: Any) -> Work[tuple[Any | None, int]]:
    """At high precision: the coefficients, or None and the first column that depends on those before it."""
    m = a.shape[1]
    gram = np.empty((m, m + 1), object)
    for i in range(m):
        for j in range(i, m + 1):
            gram[i, j] = gram[j if j < m else i, i if j < m else j] = y[0].context.fdot(
                a[:, i], a[:, j] if j < m else y
            )
            yield
    sizes = gram.diagonal().copy()
    for k in range(m):
        if abs(gram[k, k]) <= sizes[k] * 1e6 * y[0].context.eps ** 0.7:
            return None, k
        gram[k] /= gram[k, k]
        for i in range(m):
            if i != k:
                gram[i] -= gram[k] * gram[i, k]
        yield
    return gram[:, m], m


@dataclass(frozen=True)
class Survey:
    """From LAPACK, with the columns scaled to one length, which changes no method's accuracy."""

    condition: float
    inverse_r: Any | None  # (AᵀA)⁻¹ is this times its transpose
    coefficients: Any | None
    weakest: int  # the column nearest to depending on those before it


def survey(a: Any, y: Any) -> Survey:
    m = a.shape[1]
    sizes = np.maximum(abs(a).max(axis=0), 1e-300)
    r: Any = np.empty((0, m + 1))
    for first in range(0, len(a), _BLOCK):  # a block at a time, because NumPy's QR keeps the GIL
        rows = slice(first, first + _BLOCK)
        r = np.linalg.qr(np.vstack([r, np.column_stack([a[rows] / sizes, y[rows]])]), mode="r")
    lengths = np.maximum(np.linalg.norm(r[:, :m], axis=0), 1e-300)
    triangle = r[:m, :m] / lengths
    condition, weakest = condition_of(triangle), int(np.argmin(abs(triangle.diagonal())))
    if not condition < 1e300:
        return Survey(condition, None, None, weakest)
    inverse = np.linalg.inv(triangle) / (sizes * lengths)[:, None]
    return Survey(condition, inverse, inverse @ r[:m, m], weakest)


def rho_by_degree(x: Any, y: Any) -> tuple[list[float], list[float]]:
    """For degrees 0, 1, …: ρ, and ρ when each point is predicted by a fit to all the others."""
    t = (x - x.min()) / (np.ptp(x) or 1) * 2 - 1
    columns = [np.full(len(x), len(x) ** -0.5)]  # orthonormal polynomials on these points
    residual, leverage, fitted, predicted = y.copy(), np.zeros(len(x)), [], []
    while len(columns) <= min(_HIGHEST_DEGREE + 1, max(2, len(x) - 1)):
        residual -= columns[-1] * (columns[-1] @ residual)
        leverage += columns[-1] ** 2
        fitted.append(float(residual @ residual))
        predicted.append(float(((residual / (1 - leverage)) ** 2).sum()) if leverage.max() < 1 - 1e-12 else np.nan)
        new = t * columns[-1]
        for column in columns * 2:
            new -= column * (column @ new)
        if (length := np.linalg.norm(new)) < 1e-9:
            break
        columns.append(new / length)
    return fitted, predicted
