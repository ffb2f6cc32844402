"""How far a matrix of doubles, and a solution found with it, can be trusted."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.core.numbers import Array, Doubles, Indices
from numexplorer.model.core.work import Work, completed

_EPSILON = DOUBLE.epsilon


def condition_of(a: Doubles) -> float:
    """Of a matrix of doubles, square or not. Beyond about 10¹⁶ it means only "at least that"."""
    largest = abs(a).max()
    if not 0 < largest < math.inf:
        return math.inf
    sizes = np.linalg.svd(a / largest, compute_uv=False)
    return float(sizes[0] / sizes[-1]) if sizes[-1] else math.inf


def best_condition(a: Array, inverse: Array) -> Work[tuple[float, Array]]:
    """The least condition number that scaling rows and columns can give, and the columns' scales that give it.

    That is the spectral radius of |A⁻¹||A| (Bauer), which the power method bounds from above. Pass |A| and |A⁻¹|.
    """
    scales = 1 / a.max(axis=0)
    for _ in range(30):
        image = inverse @ (a @ scales)
        ratios, image = image / scales, image / image.max()
        if not image.min() > 1e-200 and image.dtype != object:
            break
        scales = image
        if 20 * ratios.max() < 21 * ratios.min():
            break
        yield
    return (float(ratios.max()) if ratios.max() < math.inf else math.inf), scales


@dataclass(frozen=True)
class Inverse:
    """Of A with its rows and columns multiplied by powers of two, so that units do not matter."""

    rows: Doubles  # a column of factors
    columns: Doubles  # a column of factors too, one for each unknown
    matrix: Doubles
    best_condition: float
    is_sound: bool  # it is near enough to the true one to correct a solution with

    def times(self, b: Doubles) -> Doubles:
        return self.columns * (self.matrix @ (self.rows * b))

    def bound(self, b: Doubles) -> Doubles:
        """|A⁻¹| b."""
        return self.columns * (abs(self.matrix) @ (self.rows * b))


def inverse_of(a: Doubles) -> Inverse | None:
    """The first that is sound, else the last that was found. None if LAPACK finds A singular."""
    inverse = None
    for inverse in _inverses(a):
        if inverse.is_sound:
            break
    return inverse


def _inverses(a: Doubles) -> Iterator[Inverse]:
    order = np.arange(len(a))
    columns = _reciprocal_powers(abs(a * _reciprocal_powers(abs(a).max(axis=1))).max(axis=0))
    with suppress(np.linalg.LinAlgError):
        first, scales = _inverted(a, columns, order)
        yield first
        yield _inverted(a, columns / _reciprocal_powers(scales), order)[0]
    with suppress(np.linalg.LinAlgError):  # in another order, the entries are most unlikely to grow again
        yield _inverted(a, columns, np.random.default_rng(0).permutation(order))[0]


def _reciprocal_powers(sizes: Doubles) -> Doubles:
    """A column of the powers of two that bring these sizes near to 1."""
    return np.ldexp(1.0, -np.clip(np.frexp(sizes)[1], -1000, 1000))[:, None]


def _inverted(a: Doubles, columns: Doubles, order: Indices) -> tuple[Inverse, Doubles]:
    scaled = a * columns.T
    scaled *= (rows := _reciprocal_powers(abs(scaled).max(axis=1)))
    inverse = doubles(np.linalg.inv(scaled[:, order]))[np.argsort(order)]
    # Correcting with a sound inverse wipes out any error. With a singular A, some error always stays.
    error = np.random.default_rng(0).normal(size=len(a))
    for _ in range(8):
        error = error - inverse @ (scaled @ error)
    condition, scales = completed(best_condition(np.abs(scaled, out=scaled), abs(inverse)))
    is_sound = bool(abs(error).max() < 1e-8 and condition * _EPSILON < 0.1)
    return Inverse(rows, columns, inverse, condition, is_sound), scales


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


def _leading(a: Doubles, largest: Doubles, bits: int) -> Doubles:
    unit = np.ldexp(1.0, np.maximum(np.frexp(largest)[1] - bits, -1022))
    return np.rint(a / unit) * unit


def _split_residual(a: Doubles, x: Doubles, b: Doubles, terms: Doubles) -> tuple[Doubles, Doubles]:
    """This gains only six digits, but is quick for many columns.

    The leading bits of each row of A and each column of x are so few that BLAS multiplies them exactly (Ozaki).
    """
    n, bits = len(x), (52 - len(x).bit_length()) // 2
    across, down = abs(a).max(axis=1, keepdims=True), abs(x).max(axis=0, keepdims=True)
    a1, x1 = _leading(a, across, bits), _leading(x, down, bits)
    residual = (b - a1 @ x1) - (a1 @ (x - x1) + (a - a1) @ x)
    rest = (abs(a1).sum(axis=1, keepdims=True) * down + across * abs(x).sum(axis=0)) * 2.0**-bits
    return residual, _EPSILON * (math.sqrt(n) * np.minimum(rest, 3 * terms) + abs(residual))


def residual_of(a: Doubles, x: Doubles, b: Doubles, terms: Doubles) -> tuple[Doubles, Doubles]:
    """b − Ax and a bound on its round-off, given |A||x|."""
    is_quick = x.shape[1] <= 4 or a.size * x.shape[1] <= 1_000_000
    if is_quick and np.isfinite(residual := exact_residual(a, x, b)).all():
        return residual, len(a) * _EPSILON**2 * terms
    return _split_residual(a, x, b, terms)
