"""Data that do not come a point to a line, rewritten so that they do."""

import re
from itertools import zip_longest

from numexplorer.model.tables import dialect
from numexplorer.model.tables.cells import kind_of

_ASSIGNMENT = re.compile(r"^\s*(\w+)\s*=\s*((?:(?:np|numpy)\.array\()?\[[^\[\]]*\]\)?'?)", re.MULTILINE)
_OCTAVE = re.compile(r"^# name: (\w+)\n(?:#.*\n)*((?:[^#\n].*\n?)*)", re.MULTILINE)


def _side_by_side(columns: list[list[str]]) -> str:
    return "\n".join("\t".join(row) for row in zip_longest(*columns, fillvalue=""))


def as_rows(text: str) -> str:
    head = text[:5000]
    is_long_vector = re.match(r"\s*\w+\s*=\s*\[[^\]]{4900}", head)
    if is_long_vector or len(_ASSIGNMENT.findall(head.replace("];", "]\n"))) > 1:  # x = [...]; y = [...]
        vectors = _ASSIGNMENT.findall(text.replace("];", "]\n"))
        if len(vectors) > 1:
            return _side_by_side([[name, *_entries(body)] for name, body in vectors])
    if "# name:" in head and text.count("# name:") > 1:  # Octave's variables, one after another
        return _side_by_side([column for name, body in _OCTAVE.findall(text) for column in _octave_columns(name, body)])
    if dialect.is_bracketed(text) or ("\n" not in text.strip() and re.search(r"\d[ ,]\s*[-+.\d][^;]*;", head)):
        lines, transposed = dialect.bracketed_rows(text)
        rows = [dialect.split_entries(line) for line in lines]
        is_wide = transposed or (len(rows) <= 2 < len(rows[0] if rows else ""))
        return _side_by_side(rows) if is_wide else "\n".join(map("\t".join, rows))
    if text.count("\n") < 4 and len(lines := [line for line in text.splitlines() if line.strip()]) == 2:
        otherwise = dialect.SPACES if " " in text.replace(", ", "") else ","
        separator = next((s for s in ("\t", ";") if s in text), otherwise)
        rows = [dialect.split_line(line, separator) for line in lines]
        if len(rows[0]) == len(rows[1]) > 3 and all(kind_of(cell) != "text" for row in rows for cell in row[1:]):
            return _side_by_side(rows)  # a row of x over a row of y
    return text


def _entries(body: str) -> list[str]:
    return [entry for line in dialect.bracketed_rows(body)[0] for entry in dialect.split_entries(line)]


def _octave_columns(name: str, body: str) -> list[list[str]]:
    rows = [line.split() for line in body.splitlines() if line.strip()]
    columns = rows if len(rows) == 1 else [list(column) for column in zip_longest(*rows, fillvalue="")]
    return [[name if len(columns) == 1 else f"{name}{k + 1}", *column] for k, column in enumerate(columns)]
