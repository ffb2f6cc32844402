"""A table of numbers from text, with a record of everything that could not be used."""

import re
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.core.numbers import Doubles, Indices
from numexplorer.model.core.verdict import InputError, Remedy
from numexplorer.model.core.work import Work
from numexplorer.model.formula.parser import parse
from numexplorer.model.formula.program import constant_value
from numexplorer.model.notation import counted
from numexplorer.model.tables import cells, dialect
from numexplorer.model.tables.layout import Layout, find_layout, trimmed
from numexplorer.model.tables.numbers import quick_doubles
from numexplorer.model.tables.reshape import as_rows

MAX_ROWS = 2_000_000
MAX_CHARACTERS = 100_000_000
MAX_COLUMNS = 2000
_CELLS_A_SLICE = 6000


@dataclass
class Table:
    lines: list[str]
    separator: str
    layout: Layout
    marks: list[str]  # each column's decimal mark
    dates: list[bool]
    # A row for each line of data; NaN where a cell is no number.
    values: Doubles = field(default_factory=lambda: np.empty((0, 0)))
    places: Indices = field(default_factory=lambda: np.empty(0, int))  # each row's index in `lines`
    misfits: dict[int, str] = field(default_factory=dict)  # rows that could not be cut into the columns, and why

    def name(self, column: int) -> str:
        return self.layout.names[column] or f"column {column + 1}"

    def label(self, column: int, default: str) -> str:
        """For an axis."""
        unit = "s since 1970" if self.dates[column] else self.layout.units[column]
        return (self.layout.names[column] or default) + (f" ({unit})" if unit else "")

    def cells_of(self, row: int) -> list[str]:
        found = _cut(self, self.lines[self.places[row]])
        return (found + [""] * self.layout.width)[: max(self.layout.width, len(trimmed(found)))]

    def text_of(self, row: int, column: int) -> str:
        """A usable cell as the formula language writes it."""
        return cells.standard(self.cells_of(row)[column], self.marks[column]) or repr(float(self.values[row, column]))

    def description(self) -> str:
        commas = ", decimal commas" * ("," in self.marks)
        filled = sum(bool(line.strip()) for line in self.lines[: self.layout.start])
        above = filled - any(self.layout.names) - any(self.layout.units)
        passed = f", under {counted(above, 'line')} of text" * (above > 0)
        return f"{counted(len(self.values), 'row')} split at {dialect.SEPARATOR_NAMES[self.separator]}{commas}{passed}"

    def edited(self, row: int, changes: Mapping[int, str] | None) -> str:
        """The text with some cells of a row replaced, and all else as it was. None removes the row; −1 adds one."""
        lines = list(self.lines)
        if changes is None:
            del lines[self.places[row]]
            return "\n".join(lines)
        found = [""] * self.layout.width if row < 0 else self.cells_of(row)
        for column, text in changes.items():
            found[column] = text.replace(".", ",") if self.marks[column] == "," else text
        if self.separator == dialect.SPACES:
            line = "  ".join(cell.replace(" ", "") or "NA" for cell in found)
        else:
            line = self.separator.join(f'"{cell}"' if self.separator in cell else cell for cell in found)
        if row < 0:
            lines.insert(self.places[-1] + 1, line)
        else:
            lines[self.places[row]] = line
        return "\n".join(lines)


# The last few, because every change of a degree or a method asks for the same table again.
_recent: deque[tuple[str, str, Table]] = deque(maxlen=2)


def known_table(text: str) -> Table | None:
    return next((table for source, _, table in reversed(_recent) if source == text), None)


def read_table(text: str, mark: str = "", report: Callable[[float], None] = lambda share: None) -> Work[Table]:
    """`mark` is the decimal mark, or "" to find it. `report` is told the share that has been read."""
    if cached := next((table for source, given, table in _recent if (source, given) == (text, mark)), None):
        return cached
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"The table is larger than the limit of {MAX_CHARACTERS // 10**6} MB.")
    lines = yield from _split_lines(as_rows(text.lstrip("\ufeff")))
    places = range(len(lines))
    sample = sorted({*places[:150], *places[:: len(lines) // 60 + 1], *places[-10:]})
    declared = re.match(r'"?sep=(.)"?\s*$', lines[0], re.IGNORECASE)
    if declared and declared[1] in dialect.SEPARATOR_NAMES:
        separator = declared[1]
    else:
        separator = yield from dialect.find_separator([lines[k][:2000] for k in sample])
    if max(len(dialect.split_line(lines[k][:200_000], separator)) for k in sample[-10:]) > MAX_COLUMNS:
        raise InputError(f"The table has more columns than the limit of {MAX_COLUMNS:,}.")
    layout = find_layout(lines, sample, separator)
    yield
    table = Table(lines, separator, layout, [], [])
    rows = [_cut(table, lines[k]) for k in sample if k >= layout.start and not dialect.is_comment(lines[k])]
    columns = [[row[j] for row in rows if j < len(row)] if layout.is_numeric[j] else [] for j in range(layout.width)]
    table.marks = [mark] * layout.width if mark else _marks(columns, separator)
    table.dates = [any(map(cells.is_date, column[:20])) for column in columns]
    yield from _fill(table, report)
    _recent.append((text, mark, table))
    return table


def _split_lines(text: str) -> Work[list[str]]:
    lines: list[str] = []
    start = 0
    while start <= len(text):
        end = text.find("\n", start + 500_000)
        end = len(text) if end < 0 else end
        lines += text[start:end].removesuffix("\r").replace("\r\n", "\n").replace("\r", "\n").split("\n")
        has_header = any(map(str.isalpha, lines[0][:200]))
        if len(lines) - (not lines[-1]) - has_header > MAX_ROWS:
            raise InputError(f"The table has more rows than the limit of {MAX_ROWS:,}.")
        start = end + 1
        yield
    return lines


def _marks(columns: list[list[str]], separator: str) -> list[str]:
    """Each column's own evidence, or else that of the others."""
    proved = [cells.decimal_mark(column) for column in columns]
    overall = next(filter(None, proved), None)
    for column, mark in zip(columns, proved, strict=True):
        doubtful = next((cell for cell in column if "," in cell and cells.kind_of(cell) == "number"), None)
        if doubtful and not (mark or overall or separator == ";"):
            cause = f"“{doubtful.strip()}” could have a decimal comma or a thousands comma. Choose the decimal mark."
            raise InputError(cause, remedy=Remedy("It is a decimal comma", {"decimal": "comma"}))
    has_commas = any("," in cell for column in columns for cell in column)
    return [mark or overall or ("," if has_commas else ".") for mark in proved]


def _cut(table: Table, line: str) -> list[str]:
    found = dialect.split_line(line, table.separator)
    if table.separator != dialect.SPACES or not 0 < len(found) < table.layout.width:
        return found
    # In aligned text a gap shows by position, against a row that has every column.
    start = table.layout.start
    full = next((row for row in table.lines[start : start + 50] if len(row.split()) == table.layout.width), "")
    spans = [match.span() for match in re.finditer(r"\S+", full)]
    placed = [""] * table.layout.width
    for match in re.finditer(r"\S+", line):
        under = [j for j, (left, right) in enumerate(spans) if left < match.end() and match.start() < right]
        if len(under) != 1 or placed[under[0]] or "  " not in full:
            return found
        placed[under[0]] = match[0]
    return placed


def _value(cell: str, mark: str) -> float:
    text = cells.standard(cell, mark) if cell.strip() else None
    if text is None:
        return np.nan
    try:
        value = float(text)
    except ValueError:
        try:
            value = float(constant_value(parse(text)[0], DOUBLE))
        except InputError:
            return np.nan
    return value if np.isfinite(value) else np.nan


def _column(texts: list[str], mark: str) -> Doubles:
    plain = texts
    if mark == ",":
        joined = "\n".join(texts)
        plain = [""] if "." in joined else joined.replace(",", ".").split("\n")
    quick = quick_doubles(plain)
    if quick is not None:
        return quick
    if len(texts) > 8:  # a few odd cells should not slow down all the others
        return np.concatenate([_column(texts[: len(texts) // 2], mark), _column(texts[len(texts) // 2 :], mark)])
    return np.array([_value(text, mark) for text in texts])


def _fill(table: Table, report: Callable[[float], None]) -> Work[None]:
    lines, layout, width = table.lines, table.layout, table.layout.width
    values, places = np.full((len(lines) - layout.start, width), np.nan), np.empty(len(lines) - layout.start, np.int64)
    count, separator = 0, None if table.separator == dialect.SPACES else table.separator
    size = max(1, _CELLS_A_SLICE // width // (8 if any(table.dates) else 1))
    for part in slices(layout.start, len(lines), size):
        rows, joined = [line.split(separator) for line in lines[part]], "".join(lines[part])
        kept: Sequence[int] = range(part.start, part.stop)
        has_signs = any(sign in joined for sign in '"#%/|') or (separator is None and ";" in joined)
        if has_signs or set(map(len, rows)) != {width}:
            kept = [k for k in kept if lines[k].strip() and not dialect.is_comment(lines[k])]
            rows = [_fit_row(table, count + i, _cut(table, lines[k])) for i, k in enumerate(kept)]
        for j in range(width):
            if layout.is_numeric[j] and rows:
                values[count : count + len(rows), j] = _column([row[j] for row in rows], table.marks[j])
        places[count : count + len(rows)] = kept
        count += len(rows)
        report(part.start / len(lines))
        yield
    table.values, table.places = values[:count], places[:count]


def _fit_row(table: Table, row: int, found: list[str]) -> list[str]:
    """Where a stray comma or space could have shifted the cells, the row cannot be trusted."""
    width, have = table.layout.width, len(trimmed(found))
    too_many = have > width and table.separator in (",", dialect.SPACES)
    if too_many or (len(found) < width and table.separator == dialect.SPACES):
        table.misfits[row] = f"“{' '.join(found)[:30]}” has {counted(have, 'cell')}, not {width}"
        return [""] * width
    return (found + [""] * width)[:width]
