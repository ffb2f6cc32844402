"""A design matrix as LAPACK sees it, with its columns scaled to one length, which changes no method's accuracy."""

import math
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.truth.matrices import condition_of

_BLOCK = 4000  # rows


@dataclass(frozen=True)
class Survey:
    condition: float
    inverse_r: Doubles | None  # (AᵀA)⁻¹ is this times its transpose
    coefficients: Doubles | None
    lengths: Doubles  # of each column, and of y
    scatter: float  # ‖y − Ac‖, as a share of ‖y‖


def survey(a: Doubles, y: Doubles) -> Survey:
    m = a.shape[1]
    sizes = np.maximum(abs(a).max(axis=0), 1e-300)
    r = np.empty((0, m + 1))
    for rows in slices(0, len(a), _BLOCK):  # a block at a time, because NumPy's QR keeps the GIL
        r = np.asarray(np.linalg.qr(np.vstack([r, np.column_stack([a[rows] / sizes, y[rows]])]), mode="r"))
    lengths = np.maximum(np.linalg.norm(r[:, :m], axis=0), 1e-300)
    triangle = r[:m, :m] / lengths
    condition, height = condition_of(triangle), math.hypot(*r[:, m])
    scatter, full = math.hypot(*r[m:, m]) / (height or 1), np.append(sizes * lengths, height)
    if not condition < 1e300:
        return Survey(condition, None, None, full, scatter)
    inverse = np.linalg.inv(triangle) / full[:m, None]
    return Survey(condition, inverse, inverse @ r[:m, m], full, scatter)
