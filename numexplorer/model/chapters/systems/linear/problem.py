"""Reading A, b, and any pivots that the user has chosen."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from numexplorer.model.core.numbers import Arithmetic, Array
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.inputs import Inputs, items
from numexplorer.model.notation import counted
from numexplorer.model.tables.matrix import read_matrix
from numexplorer.model.tables.numbers import Numbers

Pivots = list[tuple[int, int | None]]  # each a row, and perhaps a column, counted from 1


@dataclass(frozen=True)
class Problem:
    n: int
    sides: int  # the columns of b
    typed: tuple[Numbers, Numbers]  # A and b
    fractions_of: Callable[[Numbers], Array]  # any part of them, just as typed
    given: Array  # [A | b], rounded
    pivots: Pivots
    arithmetic: Arithmetic

    def chosen_pivot(self, block: Array, k: int) -> tuple[int, int] | None:
        if k >= len(self.pivots):
            return None
        row, column = self.pivots[k][0] - 1 - k, (self.pivots[k][1] or k + 1) - 1 - k
        if not (0 <= row < len(block) and 0 <= column < len(block)):
            raise InputError(f"Pivot {k + 1} must lie in rows and columns {k + 1} to {self.n}.", "pivots")
        return row, column


def read(inputs: Inputs) -> Work[Problem]:
    inputs.text("A")  # an empty one is refused at once
    texts = items(inputs.text("pivots")) if inputs.uses("pivots") else []
    places = [re.fullmatch(r"\(?(\d{1,4})(?:[\s,]+(\d{1,4}))?\)?", text) for text in texts]
    if not all(places):
        raise InputError("Each pivot is a row, or a row and a column, counted from 1, as in 2; 3,3.", "pivots")
    return _read_matrices(inputs, [(int(place[1]), int(place[2]) if place[2] else None) for place in places if place])


def _read_matrices(inputs: Inputs, pivots: Pivots) -> Work[Problem]:
    a = yield from read_matrix(inputs, "A")
    n, width = a.doubles.shape
    if n != width:
        raise InputError(f"The matrix must be square, and this one is {n} × {width}.", "A")
    b = (yield from read_matrix(inputs, "b", is_vector=True)) if inputs.given("b") else Numbers(np.empty((n, 0)))
    b = b.transposed() if b.doubles.shape == (1, n) else b
    if len(b.doubles) != n:
        have = counted(b.doubles.size, "number") if 1 in b.doubles.shape else counted(len(b.doubles), "row")
        raise InputError(f"The sizes do not match: A has {counted(n, 'row')}, and b has {have}.", "b")
    parts = []
    for name, numbers in (("A", a), ("b", b)):
        with blaming(name):
            parts.append((yield from numbers.rounded(inputs, inputs.arithmetic)))
    given = yield from in_thread(lambda *each: np.hstack(each), *parts)
    return Problem(n, b.doubles.shape[1], (a, b), lambda part: part.true(inputs), given, pivots, inputs.arithmetic)
