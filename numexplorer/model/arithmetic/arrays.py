"""Arrays of any arithmetic."""

import numpy as np

from numexplorer.model.arithmetic.double import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, Array, ArrayFunction
from numexplorer.model.core.work import Work


def counting(n: int, arithmetic: Arithmetic) -> Array:
    """0, 1, …, n − 1."""
    return np.arange(n, dtype=float) if arithmetic is DOUBLE else np.arange(n).astype(object)


def slices(start: int, stop: int, size: int) -> list[slice]:
    """start … stop − 1 cut into stretches of `size`, for long work to take one at a time."""
    return [slice(first, min(first + size, stop)) for first in range(start, stop, size)]


def values_at(f: ArrayFunction, nodes: Array) -> Work[Array]:
    values = np.empty_like(nodes)
    for part in slices(0, len(nodes), 100 if nodes.dtype == object else 40_000):
        values[part] = f(nodes[part])
        yield
    return values
