"""Butcher tableaux: a Runge–Kutta method as its coefficients."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeVar

import numpy as np

from numexplorer.model.chapters.odes.equations import native
from numexplorer.model.core.numbers import Arithmetic, Array, Complexes, Real

Row = tuple[Fraction, ...]
Z = TypeVar("Z", complex, Complexes)


class Weights(NamedTuple):
    """A row in some arithmetic: (1, 2, 2, 1) over 6, as by hand, where that keeps the numbers small."""

    numerators: list[Real]
    denominator: int


def weights_of(row: Row, arithmetic: Arithmetic) -> Weights:
    common = math.lcm(*(w.denominator for w in row))
    denominator = common if common <= 12 else 1
    return Weights([native(w * denominator, arithmetic) for w in row], denominator)


@dataclass(frozen=True)
class Tableau:
    order: int
    a: tuple[Row, ...]  # a row for each stage, up to the diagonal; an implicit one includes it
    b: Row
    embedded: Row = ()  # weights of one order less, to estimate the error

    @property
    def c(self) -> Row:
        return tuple(sum(row, Fraction(0)) for row in self.a)

    @property
    def is_implicit(self) -> bool:
        return bool(self.a[0])

    @property
    def is_adaptive(self) -> bool:
        return bool(self.embedded)

    def later_stages(self, arithmetic: Arithmetic) -> list[tuple[Real, Weights]]:
        """cᵢ and the aᵢⱼ of each stage after the first."""
        return [(native(c, arithmetic), weights_of(a, arithmetic)) for c, a in zip(self.c, self.a, strict=True)][1:]

    def growth(self, z: Z) -> Z:
        """R(z): what a step multiplies the solution of x′ = λx by, with z = hλ."""
        stages: list[Z] = []
        for i, row in enumerate(self.a):
            known = 1 + z * sum(float(w) * stage for w, stage in zip(row, stages, strict=False))
            stages.append(known / (1 - z * float(row[i])) if len(row) > i else known)
        return 1 + z * sum(float(w) * stage for w, stage in zip(self.b, stages, strict=True))

    def matrix(self) -> Array:
        return np.array([[*row, *[Fraction(0)] * (len(self.a) - len(row))] for row in self.a], object)


def parsed(order: int, a: str, b: str, embedded: str = "") -> Tableau:
    rows = [tuple(map(Fraction, text.split())) for text in (*a.split(";"), b, embedded)]
    return Tableau(order, tuple(rows[:-2]), rows[-2], rows[-1])


def second_order(alpha: Fraction) -> Tableau:
    """The whole two-stage family: a + b = 1 and αb = ½."""
    return Tableau(2, ((), (alpha,)), (1 - 1 / (2 * alpha), 1 / (2 * alpha)))


EULER = parsed(1, "", "1")
RK4 = parsed(4, "; 1/2; 0 1/2; 0 0 1", "1/6 1/3 1/3 1/6")
_FIFTH = "35/384 0 500/1113 125/192 -2187/6784 11/84"
DORMAND_PRINCE = parsed(
    5,
    "; 1/5; 3/40 9/40; 44/45 -56/15 32/9; 19372/6561 -25360/2187 64448/6561 -212/729;"
    f"9017/3168 -355/33 46732/5247 49/176 -5103/18656; {_FIFTH}",
    f"{_FIFTH} 0",
    "5179/57600 0 7571/16695 393/640 -92097/339200 187/2100 1/40",
)
