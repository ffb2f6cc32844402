"""The functions that a fit combines, and the matrix of their values."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.core.numbers import Arithmetic, Array, Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import Program, on_arrays
from numexplorer.model.formula.tree import Node


@dataclass(frozen=True)
class Basis:
    functions: list[Node]
    texts: list[str]
    columns: dict[str, int]  # of the table, by the variable that stands for each
    powers: list[int] | None  # if these are just 1, x, x², … in some order

    def matrix(self, variables: list[Array], arithmetic: Arithmetic) -> Work[Array]:
        """A row for each point and a column for each function. `variables` follow `columns`."""
        a = np.empty((len(variables[0]), len(self.functions)), variables[0].dtype, order="F")
        for j, function in enumerate(self.functions):
            evaluate = on_arrays(function, list(self.columns), arithmetic)
            for rows in slices(0, len(a), 200 if a.dtype == object else 100_000):
                a[rows, j] = evaluate(*(v[rows] for v in variables))
                yield
        return a

    @cached_property
    def in_doubles(self) -> Program:
        return Program(self.functions, list(self.columns), DOUBLE)


@dataclass(frozen=True)
class Centring:
    """t = (x − centre)/scale. Powers of t are far from dependent, even when x is a year."""

    centre: float
    scale: float
    powers: list[int]

    @staticmethod
    def of(xs: Doubles, powers: list[int]) -> "Centring":
        low, high = float(xs.min()), float(xs.max())
        scale = 2.0 ** min(1000, math.ceil(math.log2(high / 2 - low / 2))) if high / 2 > low / 2 else 1.0
        return Centring(round((low / 2 + high / 2) / scale * 8) * (scale / 8), scale, powers)

    def to_powers_of_x(self) -> Array:
        """The matrix, in fractions, that turns coefficients of tᵖ into those of xᵖ."""
        centre, scale = Fraction(self.centre), Fraction(self.scale)
        entries = [
            [math.comb(p, q) * (-centre) ** (p - q) / scale**p if q <= p else Fraction(0) for p in self.powers]
            for q in self.powers
        ]
        return np.array(entries, object)
