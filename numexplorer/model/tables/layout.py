"""Finding the table in a file: where its rows begin, and what its columns are called."""

import re
from collections import Counter
from dataclasses import dataclass

from numexplorer.model.core.verdict import InputError
from numexplorer.model.tables.cells import Kind, kind_of
from numexplorer.model.tables.dialect import SPACES, is_comment, split_line

_UNIT = re.compile(
    r"[(\[].*[)\]]|[-1%‰°]|°?[CFK]|deg\w*|rad|min|h|hr|days?|years?|sec\w*|ppm|dB|rpm|mol|bar|psi|in|ft|lb|a\.?u\.?"
    r"|[kMGcmµμunp]?(?:m|s|g|l|L|A|V|W|J|N|Pa|Hz|Ω|Ohm|F|H|T|S|eV|M)(?:[\^²³⁻¹·*/ ].*|-?\d)?"
)


@dataclass(frozen=True)
class Layout:
    start: int  # the first line of data
    width: int
    names: list[str]  # "" where a column has none
    units: list[str]
    is_numeric: list[bool]


def trimmed(cells: list[str]) -> list[str]:
    while cells and not cells[-1].strip():
        cells = cells[:-1]
    return cells


def _kinds(line: str, separator: str) -> tuple[Kind, ...]:
    return () if is_comment(line) else tuple(map(kind_of, trimmed(split_line(line, separator))))


def find_layout(lines: list[str], sample: list[int], separator: str) -> Layout:
    """The data are the commonest shape of row. Rows of nothing but numbers count for more."""
    kinds = {k: _kinds(lines[k], separator) for k in sample}
    shapes = {k: tuple(kind != "text" for kind in row) for k, row in kinds.items() if "number" in row}
    if not shapes:
        raise InputError("There are no numbers in this text.")
    counts = Counter(shapes.values())
    shape = max(counts, key=lambda s: (counts[s] * (4 if all(s) else 1) * (1 if sum(s) > 1 else 0.2), len(s)))
    start = min(k for k in shapes if shapes[k] == shape)

    def kinds_at(k: int) -> tuple[Kind, ...]:
        return kinds[k] if k in kinds else _kinds(lines[k], separator)

    def under_header(k: int) -> bool:
        above = map(kinds_at, reversed(range(max(0, k - 200), k)))
        first_other = next((row for row in above if len(row) != len(shape) or "number" not in row), ())
        return len(first_other) == len(shape) and set(first_other) == {"text"}

    # Rows above it may be data too, with a slip or a gap in them, or of another length.
    model = kinds_at(start)
    for k in reversed(range(max(0, start - 2000), start)):
        row = kinds_at(k)
        fits = all(kind != "text" or (j < len(model) and model[j] != "number") for j, kind in enumerate(row))
        slipped = fits and "slip" in row and len(row) == len(shape)
        if slipped or ("number" in row and (fits or (len(row) == len(shape) and under_header(k)))):
            start = k
        elif row:
            break
    rows = [kinds[k] for k in shapes if k >= start]
    width = len(shape) if separator in (",", SPACES) else max(map(len, rows))
    names, units = _header(lines[max(0, start - 6) : start], separator, width, max(map(len, rows)))
    if separator == "," and names and 2 * len(names) == width:
        raise InputError(
            f"The header has {len(names)} names and the rows have {width} numbers. If the commas are decimal "
            "commas too, save the file with semicolons or tabs between the columns."
        )
    width = max(width, len(names), len(kinds_at(start)) if separator == "," else 0)
    numeric = [any(j < len(row) and row[j] == "number" for row in rows) for j in range(width)]
    numeric = [is_so and (j >= len(shape) or shape[j]) for j, is_so in enumerate(numeric)]
    return Layout(start, width, (names + [""] * width)[:width], (units + [""] * width)[:width], numeric)


def _words(line: str, separator: str, width: int) -> list[str]:
    line = re.sub(r"^\s*(?:#+|%+|//)\s*", "", line) if is_comment(line) else line
    if separator != SPACES:
        return [cell.strip().strip('"').strip() for cell in trimmed(split_line(line, separator))]
    line = re.sub(r"^\s*\w+:(?=\s)", "", line).strip()  # NIST's "Data:"
    ways = (re.split(r"\s{2,}|\t", line), re.split(r"\s+(?![(\[])", line), split_line(line, SPACES))
    return [word.strip('"') for word in next((way for way in ways if len(way) == width), [])]


def _header(above: list[str], separator: str, width: int, widest: int) -> tuple[list[str], list[str]]:
    """The names and the units, from the lines just above the data."""
    rows = [_words(line, separator, width) for line in above if re.search(r"[^-=_|+:\s,;]", line)][-2:]
    if above and is_comment(above[-1]) and re.search(r"^\W*(?:columns|rows|type):", above[-1]):  # Octave's
        return [], []
    wanted = min(width, 2)
    rows = [row if sum(map(bool, row)) >= wanted - (row[:1] == [""]) and len(row) >= wanted else [] for row in rows]
    if len(rows) == 2 and all(rows) and all(_UNIT.fullmatch(cell) for cell in rows[1] if cell):
        return rows[0], [unit.strip("()[]") for unit in rows[1]]
    return rows[-1] if rows and len(rows[-1]) <= widest + 8 else [], []
