"""A run's tables as CSV and as LaTeX. Text stays text in both."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable

from numexplorer.files.table_text import spreadsheet_cell
from numexplorer.model.core.table import Cell, Sheet, cell_of
from numexplorer.model.core.work import Work
from numexplorer.model.formula.names import GREEK
from numexplorer.model.notation import tex

_ROWS_A_PAGE = 34
_IN_MATH = {
    **{c: "\\" + name for c, name in GREEK.items()},
    "<": "<", ">": ">", "|": "|", "\\": r"\backslash",
    "ε": r"\varepsilon", "µ": r"\mu", "−": "-", "×": r"\times", "·": r"\cdot", "↔": r"\leftrightarrow",
    "‖": r"\|", "′": "{}'", "″": "{}''", "◀": r"\triangleleft", "°": r"^\circ", "∞": r"\infty",
}  # fmt: skip
_ESCAPES = {
    **{c: "\\" + c for c in "#$%&_{}"},
    **{c: rf"\ensuremath{{{latex}}}" for c, latex in _IN_MATH.items()},
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "[": "{[}",  # after \\ it would be read as a length
    "*": "{*}",
}
# The file can be compiled alone, or be \input into a report.
_OPENING = r"""\expandafter\ifx\csname @nodocument\endcsname\relax\def\numexplorerend{}\else
\documentclass{article}\def\numexplorerend{\end{document}}\begin{document}\fi
"""


def to_csv(sheet: Sheet) -> Work[bytes]:
    """With a byte-order mark, without which Excel misreads the headers."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(spreadsheet_cell(column.title) for column in sheet.columns)
    for row in map(sheet.row, range(sheet.count)):
        writer.writerow(spreadsheet_cell(cell_of(row, column.key)) for column in sheet.columns)
        yield
    return text.getvalue().encode("utf-8-sig", "replace")


def latex_text(text: str) -> str:
    pieces = []
    for character in " ".join(text.split()):
        kind, _, _ = unicodedata.decomposition(character).partition(" ")
        if kind in ("<sub>", "<super>"):
            inner = latex_text(unicodedata.normalize("NFKC", character))
            pieces.append(rf"\text{'sub' if kind == '<sub>' else 'super'}script{{{inner}}}")
        elif character.isprintable():
            pieces.append(_ESCAPES.get(character, character))
    return "".join(pieces)


def to_latex(sheet: Sheet) -> Work[bytes]:
    def cell(value: Cell, digits: int | None) -> str:
        return latex_text(value or "") if value is None or isinstance(value, str) else f"${tex(value, digits)}$"

    header = " & ".join(latex_text(column.title) for column in sheet.columns)
    begin = rf"\begin{{tabular}}{{{'l' * len(sheet.columns)}}}"
    lines = [_OPENING]
    for first in range(0, max(sheet.count, 1), _ROWS_A_PAGE):  # a tabular cannot break across pages
        lines += [r"{\renewcommand{\arraystretch}{1.25}", begin, r"\hline", header + r" \\", r"\hline"]
        for row in map(sheet.row, range(first, min(first + _ROWS_A_PAGE, sheet.count))):
            lines.append(" & ".join(cell(cell_of(row, column.key), column.digits) for column in sheet.columns) + r" \\")
            yield
        lines += [r"\hline", r"\end{tabular}}", ""]
    return "\n".join([*lines, r"\numexplorerend", ""]).encode("utf-8", "replace")


WRITERS: dict[str, Callable[[Sheet], Work[bytes]]] = {"csv": to_csv, "tex": to_latex}


def file_stem(*parts: str) -> str:
    """A name that is safe on every system."""
    words = re.findall(r"[a-z0-9]+", unicodedata.normalize("NFKD", " ".join(part[:50] for part in parts)).lower())
    return "-".join(words) or "numexplorer"
