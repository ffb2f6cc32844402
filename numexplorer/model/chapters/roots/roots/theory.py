"""Each method's order p and constant k in |εₙ₊₁| = k|εₙ|ᵖ. None where theory gives no single order."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from numexplorer.model.core.numbers import Wide
from numexplorer.model.truth.rates import Rate

GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


@dataclass(frozen=True)
class Shape:
    """f about its root, at high precision. For a fixed point it is that of f(x) − x."""

    root: Wide
    multiplicity: float
    size: Wide  # of x
    value: Callable[[Wide], Wide]
    derivative: Callable[[int], Wide]  # at the root, by order
    stuck: Wide | None  # the far end of the last chord

    def vanishes(self, order: int, plus: int = 0) -> bool:
        return abs(self.derivative(order) + plus) * self.size ** (order - 1) < 1e-25 * abs(self.derivative(1))

    def bend(self, order: int) -> float:
        """|f″/2f′| or |f‴/3f′|."""
        slope = self.derivative(1)
        return float(abs(self.derivative(order) / (order * slope))) if slope else math.inf


def bisection(f: Shape) -> Rate:
    return Rate(1, 0.5)


def newton(f: Shape) -> Rate | None:
    if (m := f.multiplicity) != 1:
        return Rate(1, abs(1 - 1 / m)) if 0.5 < m < 1000 else None
    return next((Rate(order, f.bend(order)) for order in (2, 3) if not f.vanishes(order)), None)


def secant(f: Shape) -> Rate | None:
    if 1 < (m := f.multiplicity) < 1000:
        k = 1.0  # solves kᵐ + kᵐ⁻¹ = 1
        for _ in range(60):
            k -= (k**m + k ** (m - 1) - 1) / (m * k ** (m - 1) + (m - 1) * k ** (m - 2))
        return Rate(1, k)
    if m == 1 and not f.vanishes(2):
        return Rate(GOLDEN_RATIO, f.bend(2) ** (1 / GOLDEN_RATIO))
    return Rate(2) if m == 1 and not f.vanishes(3) else None


def false_position(f: Shape) -> Rate | None:
    if f.multiplicity != 1 or f.stuck is None or f.vanishes(2) or not (height := f.value(f.stuck)):
        return None
    return Rate(1, float(abs(1 - f.derivative(1) * (f.stuck - f.root) / height)))


def fixed_point(f: Shape) -> Rate | None:
    if f.multiplicity != 1:
        return None
    if not f.vanishes(1, plus=1):
        return Rate(1, float(abs(f.derivative(1) + 1)))
    return None if f.vanishes(2) else Rate(2, float(abs(f.derivative(2) / 2)))
