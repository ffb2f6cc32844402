"""Newton's correction f/f′, in the form that is quickest for each kind of f."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol, TypeVar, cast

import numpy as np

from numexplorer.model.chapters.roots.basins.polynomial import Root
from numexplorer.model.chapters.roots.basins.waves import paired_program
from numexplorer.model.core.numbers import Array, Complexes, Doubles
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.tree import Node

Z = TypeVar("Z", np.complex128, Complexes)  # one point, or many


class Correction(Protocol):
    def __call__(self, z: Z) -> Z: ...


class Divided(NamedTuple):
    """A quotient after long division, which leaves less to do at each step: slope·z + offset + rest/monic."""

    slope: float
    offset: complex
    rest: Complexes
    monic: Complexes

    def __call__(self, z: Z) -> Z:
        return self.slope * z + self.offset + _horner(self.rest, z) / _horner(self.monic, z)


@dataclass(frozen=True)
class Quotient:
    """A polynomial's f/f′ as top/bottom, highest power first, with common factors cancelled.

    That keeps a multiple root as sharp as a simple one. `top` is monic, of degree 2 or more.
    """

    top: Complexes
    bottom: Complexes
    roots: Complexes
    constants: Doubles  # k = |f″/2f′| at each root
    separation: float  # of the closest two roots
    capture: float  # after a step this short, convergence is certain and quadratic; or 0

    def __call__(self, z: Z) -> Z:
        return _horner(self.top, z) / _horner(self.bottom, z)

    @cached_property
    def divided(self) -> Divided:
        lead = self.bottom[0].real
        monic = self.bottom / lead
        shift = self.top[1] - monic[1]
        rest = (self.top - np.convolve([1, shift], monic))[2:] / lead
        return Divided(1 / lead, shift / lead, rest[np.argmax(rest != 0) :], monic)


class InUnits(NamedTuple):
    """A polynomial's correction works on z/unit, so that no power of a tiny or huge z leaves the range of doubles."""

    correction: Correction
    unit: float

    def __call__(self, z: Z) -> Z:
        return self.correction(z) if self.unit == 1 else self.correction(z / self.unit) * self.unit


def _horner(coefficients: Complexes, z: Z) -> Z:
    value = coefficients[0]
    for c in coefficients[1:]:
        value = value * z
        if c:
            value += c
    return value


def polynomial_correction(roots: list[Root], tol: float, unit: float) -> InUnits:
    return InUnits(_from_its_roots([Root(root.z / unit, root.multiplicity) for root in roots], tol / unit), unit)


def _from_its_roots(roots: list[Root], tol: float) -> Correction:
    zs = np.array([root.z for root in roots])
    top = _from_roots(zs)
    bottom = np.asarray(sum(root.multiplicity * _from_roots(np.delete(zs, k)) for k, root in enumerate(roots)))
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

    def by_roots(z: Z) -> Z:
        total = sum(root.multiplicity / (z - root.z) for root in roots)
        return cast(Z, np.where(np.isin(z, zs), 0, 1 / total)[()])

    # Horner's rule is the quicker, but where it is too noisy for the tolerance it cannot be used.
    true = by_roots(circle)

    def is_sharp(values: Complexes) -> bool:
        return bool((abs(values - true) < 0.05 * abs(true)).all())

    usable = len(roots) > 1 and is_sharp(quotient(circle)) and is_sharp(quotient.divided(circle))
    return quotient if usable else by_roots


def _from_roots(zs: Complexes) -> Complexes:
    # Factors from all round the circle in turn, or the partial products grow and then cancel.
    spread = np.argsort(np.arange(len(zs)) * 0.618034 % 1)
    return np.atleast_1d(np.poly(zs[spread])).astype(complex)


def _cleaned(coefficients: Array, sizes: Array) -> Complexes:
    noise = np.minimum(2e-15 * sizes, 1e-13 * abs(coefficients).max())
    parts = coefficients.real, coefficients.imag
    real, imaginary = (np.where(abs(part - part.round(6)) <= noise, part.round(6), part) for part in parts)
    real[0] = round(coefficients[0].real)
    return real + 1j * imaginary


def formula_correction(formula: Node) -> Correction:
    program = paired_program([formula, derivative(formula, "z")])

    def correction(z: Z) -> Z:
        value, slope = program(z)
        # Exactly on a multiple root this would be 0/0.
        return cast(Z, np.where(value == 0, 0 * z, value / slope)[()])

    return correction
