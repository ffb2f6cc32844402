"""A design matrix as LAPACK sees it, with its columns scaled to one length, which changes no method's accuracy."""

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
    weakest: int  # the column nearest to depending on those before it


def survey(a: Doubles, y: Doubles) -> Survey:
    m = a.shape[1]
    sizes = np.maximum(abs(a).max(axis=0), 1e-300)
    r = np.empty((0, m + 1))
    for rows in slices(0, len(a), _BLOCK):  # a block at a time, because NumPy's QR keeps the GIL
        r = np.asarray(np.linalg.qr(np.vstack([r, np.column_stack([a[rows] / sizes, y[rows]])]), mode="r"))
    lengths = np.maximum(np.linalg.norm(r[:, :m], axis=0), 1e-300)
    triangle = r[:m, :m] / lengths
    condition, weakest = condition_of(triangle), int(np.argmin(abs(triangle.diagonal())))
    if not condition < 1e300:
        return Survey(condition, None, None, weakest)
    inverse = np.linalg.inv(triangle) / (sizes * lengths)[:, None]
    return Survey(condition, inverse, inverse @ r[:m, m], weakest)
