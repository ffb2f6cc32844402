"""A run's table as text."""

from collections.abc import Iterable

from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.table import Cell, Sheet, cell_of
from numexplorer.model.notation import plain


def cells(run: AnyRun, steps: Iterable[int]) -> list[list[str]]:
    """The header and the given rows, rounded as on the page."""
    columns = run.columns()
    rows = ([plain(cell_of(row, c.key), c.digits) for c in columns] for row in map(run.row, steps))
    return [[column.title for column in columns], *rows]


def spreadsheet_cell(value: Cell) -> str:
    """At full precision. An apostrophe keeps text from being taken for a formula, or a fraction for a date."""
    text = plain(value)
    risky = text.lstrip()[:1] in ("=", "+", "-", "@") if isinstance(value, str) else "/" in text or text == "-inf"
    return "'" * risky + text


def tab_separated(sheet: Sheet, rows: Iterable[int]) -> str:
    table: list[list[Cell]] = [
        [column.title for column in sheet.columns],
        *([cell_of(row, c.key) for c in sheet.columns] for row in map(sheet.row, rows)),
    ]
    return "".join("\t".join(" ".join(spreadsheet_cell(value).split()) for value in row) + "\n" for row in table)


def aligned(table: list[list[str]]) -> str:
    widths = [min(40, max(map(len, column))) for column in zip(*table, strict=True)]
    lines = ("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) for row in table)
    return "".join(line.rstrip() + "\n" for line in lines)
