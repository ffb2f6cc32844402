"""A low-degree polynomial between each two nodes."""

from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal
from numexplorer.model.core.numbers import Array


@dataclass(frozen=True)
class Pieces:
    """gᵢ(x) = aᵢ(x − xᵢ)³ + bᵢ(x − xᵢ)² + cᵢ(x − xᵢ) + dᵢ, or aᵢ(x − xᵢ) + bᵢ. The end pieces run on."""

    x: Array
    coefficients: Array  # a row for each piece
    system: Tridiagonal | None = None
    periodic: bool = False

    def __call__(self, at: Array, derivative: int = 0) -> Array:
        nodes = doubles(self.x)
        if self.periodic:
            turns = np.nan_to_num(np.floor((doubles(at) - nodes[0]) / (nodes[-1] - nodes[0])), posinf=0, neginf=0)
            at = at - np.array([int(turn) for turn in turns], at.dtype) * (self.x[-1] - self.x[0])
        i = np.clip(np.searchsorted(nodes, doubles(at), side="right") - 1, 0, len(nodes) - 2)
        rows, t = self.coefficients[i], at - self.x[i]
        for _ in range(derivative):
            rows = rows[:, :-1] * np.arange(rows.shape[1] - 1, 0, -1)
        value = t - t
        for c in rows.T:
            value = value * t + c
        return value

    def in_doubles(self) -> "Pieces":
        return Pieces(doubles(self.x), doubles(self.coefficients), self.system, self.periodic)
