"""erf, gamma and digamma on arrays, which NumPy lacks."""

import math
from collections.abc import Callable

import numpy as np

from numexplorer.model.core.numbers import Array, Operation

# B₂, B₄, …, B₁₄, for the asymptotic series of log Γ and its derivative.
_BERNOULLI = (1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6)
# The series are good to a double's precision this far to the right.
_SHIFT = 12


def _on_arrays(function: Callable[[float], float]) -> Operation:
    each = np.frompyfunc(function, 1, 1)
    return lambda x: np.asarray(each(x), dtype=float)[()]


def _gamma(x: float) -> float:
    try:
        return math.gamma(x)
    except OverflowError:
        return math.copysign(math.inf, x)
    except ValueError:
        return math.copysign(math.inf, x) if x == 0 else math.nan


real_erf = _on_arrays(math.erf)
real_gamma = _on_arrays(_gamma)


def complex_gamma(z: Array) -> Array:
    left = z.real < 0.5
    w = np.where(left, 1 - z, z)
    far = w + _SHIFT
    series = sum(b / ((2 * k + 2) * (2 * k + 1)) * far ** (-2 * k - 1) for k, b in enumerate(_BERNOULLI))
    value = np.exp((far - 0.5) * np.log(far) - far + math.log(2 * math.pi) / 2 + series)
    for k in range(_SHIFT):  # Γ(w + 1) = w Γ(w)
        value = value / (w + k)
    return np.where(left, np.pi / (np.sin(np.pi * z) * value), value)[()]


def digamma(z: Array) -> Array:
    left = z.real < 0.5
    w = np.where(left, 1 - z, z)
    far = w + _SHIFT
    series = sum(b / (2 * k + 2) * far ** (-2 * k - 2) for k, b in enumerate(_BERNOULLI))
    value = np.log(far) - 0.5 / far - series - sum(1 / (w + k) for k in range(_SHIFT))
    return np.where(left, value - np.pi / np.tan(np.pi * z), value)[()]


def complex_erf(z: Array) -> Array:
    flipped = z.real < 0
    w = np.where(flipped, -z, z)
    # Taylor's series cancels badly only far along the real axis, where the continued fraction is quick.
    term = total = w
    for k in range(1, 160):
        term = term * (-w * w) / k
        total = total + term / (2 * k + 1)
    tail = w
    for k in range(80, 0, -1):
        tail = w + (k / 2) / tail
    use_series = (w.real < 1.8) & (abs(w) < 6.5)
    value = np.where(use_series, 2 * total, math.sqrt(math.pi) - np.exp(-w * w) / tail) / math.sqrt(math.pi)
    return np.where(flipped, -value, value)[()]
