"""How far a matrix of doubles, and a solution found with it, can be trusted."""

import math

import numpy as np

from numexplorer.model.core.numbers import Doubles


def condition_of(a: Doubles) -> float:
    """Of a matrix of doubles, square or not. Beyond about 10¹⁶ it means only "at least that"."""
    largest = abs(a).max()
    if not 0 < largest < math.inf:
        return math.inf
    sizes = np.linalg.svd(a / largest, compute_uv=False)
    return float(sizes[0] / sizes[-1]) if sizes[-1] else math.inf


def _halves(x: Doubles) -> tuple[Doubles, Doubles]:
    """Dekker's split: two 26-bit parts, whose products are exact."""
    scaled = x * (2**27 + 1)
    high = scaled - (scaled - x)
    return high, x - high


def exact_residual(a: Doubles, x: Doubles, b: Doubles) -> Doubles:
    """b − Ax for doubles, as if in twice the precision."""
    total, lost = b.copy(), np.zeros_like(b)
    for j in range(a.shape[1]):
        column, unknown = a[:, j, None], -x[j]
        product = column * unknown
        (a1, a2), (x1, x2) = _halves(column), _halves(unknown)
        new = total + product
        part = new - total
        lost += ((a1 * x1 - product) + a1 * x2 + a2 * x1) + a2 * x2 + ((total - (new - part)) + (product - part))
        total = new
    return total + lost
