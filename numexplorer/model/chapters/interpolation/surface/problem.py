"""Reading a grid, its values and the point."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, Array, Doubles, Indices
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import Inputs, items
from numexplorer.model.tables.matrix import read_matrix
from numexplorer.model.tables.numbers import Numbers


@dataclass(frozen=True)
class Typed:
    """The grid and the point before they were rounded, in the problem's order."""

    xs: Numbers
    ys: Numbers
    z: Numbers | None
    at: list[Node]
    rounded: Callable[[Numbers, Arithmetic], Work[Array]]


@dataclass(frozen=True)
class Problem:
    formula: Node | None
    xs: Doubles  # ascending, as are the ys
    ys: Doubles
    z: Doubles  # a row for each x
    at: tuple[float, float]
    typed: Typed


def read(inputs: Inputs) -> Work[Problem]:
    formula = inputs.formula("f", ["x", "y"]) if inputs.given("f") else None
    if formula is None and not inputs.given("z"):
        raise InputError("Give the values as a matrix z, or a function f of x and y.", "z")
    if len(at := inputs.doubles("at")) != 2:
        raise InputError("This takes the point as x; y.", "at")
    return _read_grid(inputs, formula, (at[0], at[1]))


def _read_grid(inputs: Inputs, formula: Node | None, at: tuple[float, float]) -> Work[Problem]:
    (xs, rows), (ys, columns) = (yield from _read_line(inputs, "xs")), (yield from _read_line(inputs, "ys"))
    if formula:
        given, z = None, on_arrays(formula, ["x", "y"], DOUBLE)(xs.doubles[:, None], ys.doubles)
    else:
        given = yield from read_matrix(inputs, "z")
        if (shape := given.doubles.shape) != (len(rows), len(columns)):
            wanted = f"a row for each x and a column for each y, so {len(rows)} × {len(columns)}"
            raise InputError(f"This needs {wanted}; it is {shape[0]} × {shape[1]}.", "z")
        given = given[rows].transposed()[columns].transposed()
        z = given.doubles
    point = [inputs.constant(text) for text in items(inputs.text("at"))]
    typed = Typed(xs, ys, given, point, lambda numbers, to: numbers.rounded(inputs, to))
    return Problem(formula, xs.doubles, ys.doubles, z, at, typed)


def _read_line(inputs: Inputs, name: str) -> Work[tuple[Numbers, Indices]]:
    """Ascending, with the place that each was typed in."""
    line = yield from read_matrix(inputs, name, is_vector=True)
    values = line.doubles
    if 1 not in values.shape or len(np.unique(values)) < max(2, values.size):
        raise InputError("This takes a list of at least two values, all different.", name)
    order = np.argsort(values.ravel())
    return (line[0, :] if len(values) == 1 else line[:, 0])[order], order
