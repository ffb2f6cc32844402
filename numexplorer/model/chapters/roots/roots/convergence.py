"""The order p and constant k of |εₙ₊₁| = k|εₙ|ᵖ: as observed, and as theory has them."""

import math

from numexplorer.model.chapters.roots.roots.methods import Step
from numexplorer.model.chapters.roots.roots.reference import Finding, Reference
from numexplorer.model.core.numbers import Real
from numexplorer.model.truth.rates import Rate

GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


def theoretical_rate(method: str, reference: Reference, root: Finding, last: Step) -> Rate | None:
    """None where theory gives no single order. The reference holds f(x) − x for a fixed point."""
    if method == "bisection":
        return Rate(1, 0.5)
    m = root.power
    if not 0.5 < m < 1000:
        return None
    if m != 1:
        return _at_multiple_root(method, m)
    slope, second, third = (reference.derivative(root.x, order) for order in (1, 2, 3))

    def vanishes(derivative: Real, order: int) -> bool:
        return abs(derivative) * (abs(root.x) + reference.scale) ** (order - 1) < 1e-25 * abs(slope)

    curvature = float(abs(second / (2 * slope))) if slope else math.inf
    if method == "newton" and not vanishes(second, 2):
        return Rate(2, curvature)
    if method == "newton" and not vanishes(third, 3):
        return Rate(3, float(abs(third / (3 * slope))))
    if method == "secant" and not vanishes(second, 2):
        return Rate(GOLDEN_RATIO, curvature ** (1 / GOLDEN_RATIO))
    if method == "secant" and not vanishes(third, 3):
        return Rate(2)
    if method == "fixed-point" and not vanishes(slope + 1, 1):
        return Rate(1, float(abs(slope + 1)))
    if method == "fixed-point" and not vanishes(second, 2):
        return Rate(2, float(abs(second / 2)))
    if method == "false-position" and last.kind == "chord" and not vanishes(second, 2):
        stuck = reference.number(last.through[0].x)
        if height := reference.f(stuck):
            return Rate(1, float(abs(1 - slope * (stuck - root.x) / height)))
    return None


def _at_multiple_root(method: str, m: float) -> Rate | None:
    if method == "newton":
        return Rate(1, abs(1 - 1 / m))
    if method == "secant" and m > 1:
        k = 1.0  # solves kᵐ + kᵐ⁻¹ = 1
        for _ in range(60):
            k -= (k**m + k ** (m - 1) - 1) / (m * k ** (m - 1) + (m - 1) * k ** (m - 2))
        return Rate(1, k)
    return None
