"""Arrays of any arithmetic."""

import numpy as np

from numexplorer.model.arithmetic.double import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, Array, ArrayFunction
from numexplorer.model.core.work import Work


def counting(n: int, arithmetic: Arithmetic) -> Array:
    """0, 1, …, n − 1."""
    return np.arange(n, dtype=float) if arithmetic is DOUBLE else np.arange(n).astype(object)


def values_at(f: ArrayFunction, nodes: Array) -> Work[Array]:
    values, size = np.empty_like(nodes), 100 if nodes.dtype == object else 40_000
    for first in range(0, len(nodes), size):
        values[first : first + size] = f(nodes[first : first + size])
        yield
    return values
