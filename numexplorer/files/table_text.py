"""A run's table as text."""

from collections.abc import Iterable
from typing import Any

from numexplorer.model.notation import plain
from numexplorer.model.run import Run


def cells(run: Run[Any], steps: Iterable[int], rounded: bool = False) -> list[list[str]]:
    """The header and the given rows, at full precision unless `rounded`."""
    columns = run.columns()
    rows = ([plain(row.get(c.key), c.digits if rounded else None) for c in columns] for row in map(run.row, steps))
    return [[column.title for column in columns], *rows]


def tab_separated(table: list[list[str]]) -> str:
    return "".join("\t".join(row) + "\n" for row in table)


def aligned(table: list[list[str]]) -> str:
    widths = [min(40, max(map(len, column))) for column in zip(*table, strict=True)]
    lines = ("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in table)
    return "".join(line.rstrip() + "\n" for line in lines)
