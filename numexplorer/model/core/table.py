"""What a topic's `table.py` gives: columns, rows and a result."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import cast

from numexplorer.model.core.numbers import Real

Cell = Real | complex | str | None
Row = Mapping[str, Cell | Sequence[Cell]]  # by column key; a sequence has no column, and is only for the JSON
Result = dict[str, object]  # whatever `to_json` takes


@dataclass(frozen=True)
class Column:
    key: str  # in a row, and in JSON
    title: str
    digits: int | None = None  # shown rounded to so many; None shows all
    error: str | None = None  # key of the error that says which of its digits are correct
    minor: bool = False  # left out where room is short


@dataclass(frozen=True)
class Sheet:
    """A table to export."""

    columns: list[Column]
    count: int
    row: Callable[[int], Row]


def cell_of(row: Row, key: str | None) -> Cell:
    value = row.get(key or "")
    return None if isinstance(value, list | tuple) else cast(Cell, value)
