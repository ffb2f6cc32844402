"""The roots of a formula that is no polynomial, collected as the iterates reach them."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.arithmetic.double import COMPLEX
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.roots.basins.corrections import Z
from numexplorer.model.chapters.roots.basins.polynomial import Root, tidy
from numexplorer.model.core.numbers import Complexes, Indices, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import Program, function_of
from numexplorer.model.formula.tree import Node

_CELL = 1e-6  # roots closer than this, in the problem's units, are one root
_MOST_CHECKS = 300  # at high precision, for one formula


def group(ends: Complexes, tol: float, unit: float) -> tuple[Complexes, Indices]:
    """One end for each little cell, the commonest first, and the group of every end (−1 for NaN)."""
    flat = ends.ravel()
    # Neighbouring pixels mostly agree, so only the first of each stretch is sorted.
    cells = np.round(flat / max(_CELL * unit, 10 * tol)) + 0j
    cells[~np.isfinite(cells)] = np.inf
    firsts = np.flatnonzero(np.concatenate([[True], cells[1:] != cells[:-1]]))
    lengths = np.diff(firsts, append=len(flat))
    unique, where, inverse = np.unique(cells[firsts], return_index=True, return_inverse=True)
    order = np.argsort(-np.bincount(inverse, lengths), kind="stable")
    order = order[np.isfinite(unique[order])]
    rank = np.full(len(unique), -1)
    rank[order] = np.arange(len(order))
    return flat[firsts[where[order]]], np.repeat(rank[inverse], lengths).reshape(ends.shape)


class Catalogue:
    """Its private methods work on z/unit, where every problem is of ordinary size."""

    def __init__(self, formula: Node, unit: float) -> None:
        self.roots: list[Root] = []
        self._formula, self._unit = formula, unit
        self._program = Program([formula, derivative(formula, "z")], ["z"], COMPLEX)
        self._cells: dict[tuple[int, int], int] = {}  # -> index of a root, or −1 where there is none
        self._checks = 0

    def identify(self, ends: Complexes) -> Work[list[int]]:
        """The index of the root at each end, or −1 where a small step was no root."""
        ends = ends / self._unit
        zs, simple = self._polish(ends)
        labels = []
        for end, z, is_simple in zip(ends.tolist(), zs.tolist(), simple.tolist(), strict=True):
            point = z if is_simple else end
            label = self._known(point)
            if label is None:
                root = Root(z) if is_simple else (yield from self._confirm(end))
                label = -1 if root is None else self._add(root)
                self._cells[_cell(point)] = label
                yield
            labels.append(label)
        return labels

    def _both(self, z: Z) -> tuple[Z, Z]:
        value, slope = self._program(z * self._unit)
        return value, slope * self._unit

    def _polish(self, zs: Complexes) -> tuple[Complexes, NDArray[np.bool_]]:
        """A few more steps, and which ends are then plainly simple roots."""
        for _ in range(4):
            value, slope = self._both(zs)
            step = value / slope + 0 * zs
            zs = np.where(np.isfinite(step), zs - step, zs)
        steady = abs(self._both(zs + 1e-3)[1] - slope) < 0.5 * abs(slope)
        return zs, steady & (abs(step) <= 1e-11 * np.maximum(1, abs(zs))) & (abs(slope) > 1e-290)

    def _confirm(self, end: complex) -> Work[Root | None]:
        """The secant method on f/f′ at high precision, which is quick at a multiple root too."""
        self._checks += 1
        if self._checks > _MOST_CHECKS:  # there is a crowd of them: a sea of underflow, or a row of roots
            beside = abs(self._both(np.complex128(end + 1e-2))[0])
            return Root(end) if abs(self._both(np.complex128(end))[0]) < 1e-3 * beside else None
        arithmetic = precise(120, is_complex=True)
        unscaled, h = function_of(self._formula, ["z"], arithmetic), arithmetic.number(1e-50)

        def f(z: Wide) -> Wide:
            return unscaled(z * self._unit)

        z, before = arithmetic.number(end), None
        for _ in range(20):
            value = f(z)
            rise = f(z + h) - value
            if not (value and rise and is_finite(rise)):
                break
            u = value * h / rise
            step = u if before is None or u == before[1] else u * (z - before[0]) / (u - before[1])
            before, z = (z, u), z - step
            if abs(z - end) > 0.5:
                return None
            if abs(step) < 1e-18:
                break
            yield
        far, near = abs(f(z + 1e-9)), abs(f(z + 1e-10))
        if not (near and far > 1.1 * near):
            return None
        return Root(complex(z), max(1, round(float(arithmetic.mp.log10(far / near)))))

    def _add(self, root: Root) -> int:
        label = self._known(root.z)
        if label is None or label < 0:
            z = 0j if abs(root.z) < 1e-15 else tidy(root.z, 1e-13 * max(1, 1 / abs(root.z)) ** 0.5)
            label = self._cells[_cell(root.z)] = len(self.roots)
            self.roots.append(Root(z * self._unit, root.multiplicity))
        return label

    def _known(self, z: complex) -> int | None:
        column, row = _cell(z)
        for i, j in product((0, -1, 1), repeat=2):
            if (label := self._cells.get((column + i, row + j))) is not None:
                return label
        return None


def _cell(z: complex) -> tuple[int, int]:
    size = _CELL if abs(z) < 1e8 else 2.0 ** np.floor(np.log2(abs(z)) - 45)
    return round(z.real / size), round(z.imag / size)
