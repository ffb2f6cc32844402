"""Newton's method on arrays of complex starting points."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from numexplorer.model.chapters.roots.basins.polynomial import Root
from numexplorer.model.chapters.roots.basins.waves import paired_program
from numexplorer.model.core.workers import give_way
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.tree import Node

Complexes = NDArray[np.complex128]
# z -> f(z)/f′(z)
Correction = Callable[[Any], Any]

MOST_SHADES = 255  # a picture keeps step counts up to this
_ROUND_OFF = 1e-15


class Divided(NamedTuple):
    """A quotient after long division, which leaves less to do at each step: slope·z + offset + rest/monic."""

    slope: float
    offset: complex
    rest: Complexes
    monic: Complexes

    def __call__(self, z: Any) -> Any:
        return self.slope * z + self.offset + _horner(self.rest, z) / _horner(self.monic, z)


@dataclass(frozen=True)
class Quotient:
    """A polynomial's f/f′ as top/bottom, highest power first, with common factors cancelled.

    That keeps a multiple root as sharp as a simple one. `top` is monic, of degree 2 or more.
    """

    top: Complexes
    bottom: Complexes
    roots: Complexes
    constants: NDArray[np.float64]  # k = |f″/2f′| at each root
    separation: float  # of the closest two roots
    capture: float  # after a step this short, convergence is certain and quadratic; or 0

    def __call__(self, z: Any) -> Any:
        return _horner(self.top, z) / _horner(self.bottom, z)

    @cached_property
    def divided(self) -> Divided:
        lead = self.bottom[0].real
        monic = self.bottom / lead
        shift = self.top[1] - monic[1]
        rest = (self.top - np.convolve([1, shift], monic))[2:] / lead
        return Divided(1 / lead, shift / lead, rest[np.argmax(rest != 0) :], monic)


def _horner(coefficients: Complexes, z: Any) -> Any:
    value = coefficients[0]
    for c in coefficients[1:]:
        value = value * z
        if c:
            value += c
    return value


def polynomial_correction(roots: list[Root], tol: float) -> Correction:
    zs = np.array([root.z for root in roots])
    top = _from_roots(zs)
    bottom = sum(root.multiplicity * _from_roots(np.delete(zs, k)) for k, root in enumerate(roots))
    # The roots were rounded, so z³ − 1 comes back with errors of 1e-16 in its coefficients.
    sizes = np.poly(-abs(zs))
    degree = sum(root.multiplicity for root in roots)
    gaps = zs[:, None] - zs + np.diag(np.full(len(zs), np.inf))
    constants, separation = abs((1 / gaps).sum(axis=1)), abs(gaps).min()
    # A root lies within n steps' length, and attracts all within separation/(2n − 1) of it.
    quadratic = degree == len(zs) and constants.min() * separation > 0.1
    capture = separation / max(15, degree * (2 * degree - 1)) if quadratic else 0.0
    quotient = Quotient(_cleaned(top, sizes), _cleaned(bottom, degree * sizes[:-1]), zs, constants, separation, capture)
    circle = zs[:, None] + tol * np.exp(1j * np.arange(6))

    def by_roots(z: Any) -> Any:
        total = sum(root.multiplicity / (z - root.z) for root in roots)
        return np.where(np.isin(z, zs), 0, 1 / total)[()]

    # Horner's rule is the quicker, but where it is too noisy for the tolerance it cannot be used.
    true = by_roots(circle)

    def is_sharp(values: Any) -> bool:
        return bool((abs(values - true) < 0.05 * abs(true)).all())

    usable = len(roots) > 1 and is_sharp(quotient(circle)) and is_sharp(quotient.divided(circle))
    return quotient if usable else by_roots


def _from_roots(zs: Complexes) -> Complexes:
    # Factors from all round the circle in turn, or the partial products grow and then cancel.
    spread = np.argsort(np.arange(len(zs)) * 0.618034 % 1)
    return np.atleast_1d(np.poly(zs[spread])).astype(complex)


def _cleaned(coefficients: Any, sizes: Any) -> Complexes:
    noise = np.minimum(2e-15 * sizes, 1e-13 * abs(coefficients).max())
    parts = coefficients.real, coefficients.imag
    real, imaginary = (np.where(abs(part - part.round(6)) <= noise, part.round(6), part) for part in parts)
    real[0] = round(coefficients[0].real)
    return real + 1j * imaginary


def formula_correction(formula: Node) -> Correction:
    program = paired_program([formula, derivative(formula, "z")])

    def correction(z: Any) -> Any:
        value, slope = program(z)
        # Exactly on a multiple root this would be 0/0.
        return np.where(value == 0, 0 * z, value / slope)[()]

    return correction


def iterate(
    correction: Correction, starts: Complexes, max_steps: int, tol: float, stop: NDArray[np.uint8]
) -> tuple[Complexes, NDArray[np.int32]]:
    """Where each start ends (NaN if nowhere) and after how many steps. `stop[0]` cancels.

    A start has converged when |step| ≤ tol, or the step is round-off beside |z|.
    """
    ends = np.full(starts.size, np.nan, complex)
    counts = np.full(starts.size, max_steps, np.int32)
    z, live = starts.ravel(), np.arange(starts.size)
    with np.errstate(all="ignore"):
        for n in range(1, max_steps + 1):
            give_way()
            step = correction(z)
            z = z - step
            size, limit = abs(step), np.maximum(tol, _ROUND_OFF * abs(z))
            going = size > limit  # False for NaN and infinity too
            if not going.all():
                done = np.flatnonzero((size <= limit) & (limit < np.inf))
                ends[live[done]], counts[live[done]] = z[done], n
                z, live = z[going], live[going]
            if not z.size or stop[0]:
                break
    return ends.reshape(starts.shape), counts.reshape(starts.shape)


def nearest(ends: Complexes, roots: Complexes) -> NDArray[np.int32]:
    """The index of the root nearest to each end, or −1 for NaN."""
    labels = np.full(ends.shape, -1, np.int32)
    least = np.full(ends.shape, np.inf)
    for k, root in enumerate(roots):
        distance = abs(ends - root)
        labels[distance < least] = k
        least = np.fmin(least, distance)
    return labels


def orbit(correction: Correction, start: complex, max_steps: int, tol: float) -> Generator[complex, None, bool]:
    """Yield z₀, z₁, … and return whether they converged."""
    z = np.complex128(start)
    yield start
    for _ in range(max_steps):
        step = correction(z)
        z = z - step
        if not np.isfinite(z):
            break
        yield complex(z)
        if abs(step) <= max(tol, _ROUND_OFF * abs(z)):
            return True
    return False
