"""The points of a scene: chosen columns of its table, and word of every row left out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypedDict

import numpy as np

from numexplorer.model.core.field import Field
from numexplorer.model.core.numbers import Indices
from numexplorer.model.core.reading import Caution
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.core.work import Progress, Work
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import counted
from numexplorer.model.tables.cells import kind_of
from numexplorer.model.tables.matrix import read_matrix
from numexplorer.model.tables.numbers import Numbers
from numexplorer.model.tables.table import Table, read_table

_TEXTS_KEPT = 3000  # rows; more are known by their doubles
_MARKS = {"auto": "", "point": ".", "comma": ","}


def data_fields(optional: bool = False, methods: tuple[str, ...] = ()) -> tuple[Field, ...]:
    marks = {"auto": "Find it", "point": "Point", "comma": "Comma"}
    field = partial(Field, methods=methods)
    return (
        field("data", "Data", "a table with a point on each line", "data", optional=optional, leads=True),
        field("x", "x column", "a column's name or its number from 1", optional=True, in_form=False),
        field("y", "y column", "a column's name or its number from 1", optional=True, in_form=False),
        field("decimal", "Decimal mark", "the table's decimal mark", default="auto", choices=marks, in_form=False),
    )


class Skipped(TypedDict):
    line: int
    cause: str


@dataclass(frozen=True)
class Points:
    table: Table
    columns: list[int]  # x, y, and any others asked for
    rows: Indices  # of the table, that are used
    numbers: Numbers  # a row for each of those, a column for each of `columns`
    skipped: list[Skipped]

    @property
    def labels(self) -> tuple[str, str]:
        return self.table.label(self.columns[0], "x"), self.table.label(self.columns[1], "y")

    def line_of(self, point: int) -> int:
        return int(self.table.places[self.rows[point]]) + 1

    def sorted(self) -> "Points":
        xs = self.numbers.doubles[:, 0]
        if (xs[1:] >= xs[:-1]).all():
            return self
        order = np.argsort(xs, kind="stable")
        return Points(self.table, self.columns, self.rows[order], self.numbers[order], self.skipped)


def scene_table(inputs: Inputs, report: Progress) -> Work[Table]:
    text = inputs.text("data")
    with blaming("data"):
        if text[:14].lower() == "%%matrixmarket":
            matrix = yield from read_matrix(inputs, "data")
            text = "\n".join("\t".join(map(repr, row)) for row in matrix.doubles.tolist())
        return (yield from read_table(text, _MARKS[inputs.choice("decimal")], report))


def chosen_columns(table: Table, x: str, y: str) -> list[int]:
    """By default the first two that hold numbers."""
    numeric = [j for j, is_so in enumerate(table.layout.is_numeric) if is_so]
    named = {name: _column_named(table, name, text.strip()) for name, text in (("x", x), ("y", y)) if text.strip()}
    rest = [j for j in numeric if j not in named.values()]
    if len(rest) + len(named) < 2:
        raise InputError("Two columns of numbers are needed, x and y, and there is only one.", "data")
    if "x" in named and "y" not in named and numeric[1:2] and numeric[1] in rest:
        return [named["x"], numeric[1]]
    return [named[name] if name in named else rest.pop(0) for name in ("x", "y")]


def _column_named(table: Table, field: str, text: str) -> int:
    names = [table.name(j) for j in range(table.layout.width)]
    loose = [re.sub(r"\s*[(\[].*", "", name).lower() for name in names]
    exact = [j for j, name in enumerate(names) if name == text]
    found = exact or [j for j, name in enumerate(loose) if name == text.lower()]
    if re.fullmatch(r"[0-9]{1,5}", text) and 1 <= int(text) <= len(names):
        found = [int(text) - 1]
    if len(found) != 1:
        problem = "Several columns are called" if found else "There is no column"
        raise InputError(f"{problem} “{text}”. The columns, from 1, are {', '.join(names[:12])}.", field)
    if not table.layout.is_numeric[found[0]]:
        raise InputError(f"There are no numbers in {names[found[0]]}.", field)
    return found[0]


def select_points(
    inputs: Inputs, table: Table, columns: Sequence[int], needed: Sequence[int] | None = None
) -> Work[Points]:
    """The rows with a number in every column that is `needed`, by default all of these."""
    needed = list(columns if needed is None else needed)
    usable = ~np.isnan(table.values[:, needed]).any(axis=1)
    skipped: list[Skipped] = []
    for count, row in enumerate(np.flatnonzero(~usable).tolist()):
        if cause := skip_cause(table, row, needed):
            skipped.append({"line": int(table.places[row]) + 1, "cause": cause})
        if count % 200 == 199:
            yield
    rows = np.flatnonzero(usable)
    some = "; ".join(f"line {each['line']}, where {each['cause']}" for each in skipped[:3])
    if not len(rows):
        cause = f"No row has numbers in these columns. See {some}." if some else "There are no points."
        raise InputError(cause, "data")
    if skipped:
        more = f"; and {len(skipped) - 3:,} more, marked in the table" * (len(skipped) > 3)
        inputs.cautions.append(Caution("rows-skipped", f"Skipped {counted(len(skipped), 'row')}: {some}{more}."))
    texts = None
    if len(rows) <= _TEXTS_KEPT:
        texts = np.empty((len(rows), len(columns)), object)
        for k, row in enumerate(rows.tolist()):
            texts[k] = [table.text_of(row, j) if j in needed else "0" for j in columns]
            if k % 100 == 99:
                yield
    values = table.values[:, list(columns)]
    numbers = Numbers(values if len(rows) == len(values) else values[rows], texts)
    points = Points(table, list(columns), rows, numbers, skipped)
    inputs.points = f"{len(rows):,} points, {points.labels[1]} against {points.labels[0]}"
    return points


def skip_cause(table: Table, row: int, columns: Sequence[int]) -> str:
    """Why a row is no point; "" if it is one, or if it has nothing at all in these columns."""
    if row in table.misfits:
        return table.misfits[row]
    found = table.cells_of(row)
    column = next((j for j in columns if np.isnan(table.values[row, j])), None)
    if column is None or not any(found[j].strip() for j in columns):
        return ""
    cell = found[column].strip()[:30]
    if kind_of(cell) == "missing":
        return f"{table.name(column)} is missing" + f" (“{cell}”)" * bool(cell)
    return f"“{cell}” is not a number"
