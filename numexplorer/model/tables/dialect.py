"""Cutting lines into cells: finding the separator, and MATLAB's and NumPy's brackets."""

import csv
import re
from collections import Counter

from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import Work
from numexplorer.model.tables.cells import kind_of

SPACES = " "
SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces"}

_COMMENT = re.compile(r"\s*(?:#(?!N/A|\S+[!?])|%|//|```|[-=_|+:\s]{5,}$)")
_WRAPPING = re.compile(r"\s*(?:\w+\s*=\s*)?(?:(?:np\.|numpy\.)?(?:array|matrix|Matrix)\(\s*)?(?=\[[^A-Z])")


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def split_line(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return re.findall(r'"[^"]*"|[^ \t]+', line.rstrip("; \t")) if '"' in line else line.rstrip("; \t").split()
    if separator == "|":
        line = line.strip().strip("|")
    if '"' not in line:
        return line.split(separator)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return line.split(separator)


def find_separator(sample: list[str]) -> Work[str]:
    """The one under which the most cells are numbers."""
    lines = [line for line in sample if not is_comment(line) and re.search(r"\d", line)]

    def score(separator: str) -> float:
        total = 0.0
        for line in lines:
            cells = split_line(line, separator)
            kinds = Counter(map(kind_of, cells))
            # A line that is not cut at all says nothing for this separator.
            total += kinds["number"] - kinds["slip"] / 2 if len(cells) > 1 else 0
        return total

    scores = {}
    for separator in SEPARATOR_NAMES:
        scores[separator] = score(separator)
        yield
    for separator in ("\t", ";", "|"):  # no one types these by chance
        cut = [line for line in lines if separator in line.strip()]
        if len(cut) > len(lines) / 2 and scores[separator] >= max(1, scores[SPACES] / 2):
            rows = [split_line(line, separator) for line in cut]
            filled = {sum(bool(cell.strip()) for cell in row) for row in rows}
            widths = {len(line.rstrip().split("\t")) for line in cut}
            padded = separator == "\t" and len(filled) == 1 and len(widths) > 1
            gaps = padded and any("\t\t" in line.strip() for line in cut) and len(set(map(len, rows))) > 1
            return SPACES if gaps else separator
    if scores[SPACES] <= 0 and scores[","] <= 0:
        return max(("\t", ";", ",", SPACES), key=lambda separator: sum(separator in line for line in sample))
    return max(("\t", ";", ",", SPACES), key=lambda separator: scores[separator])


def is_bracketed(text: str) -> bool:
    start = _WRAPPING.match(text[:300])
    return start is not None and re.search(r"\][\s)';.T]*(?:,\s*dtype=[\w.]+\))?\s*$", text[-100:]) is not None


def bracketed_rows(text: str) -> tuple[list[str], bool]:
    """The text of each row of `[1 2; 3 4]`, `[[1, 2], [3, 4]]` or `1 2; 3 4`, and whether it is transposed."""
    transposed = False
    if is_bracketed(text):
        transposed = re.search(r"\]\s*(?:\.?'|\)?\.T)[\s;]*$", text[-20:]) is not None
        text = text[text.index("[") + 1 : text.rindex("]")]
    if text.count("[") != text.count("]"):
        raise InputError("The square brackets do not match.")
    if "[" in text:
        if re.sub(r"\[[^\[\]]*\]|[\s,;]", "", text):
            raise InputError("Each row needs its own brackets, as in [[1, 2], [3, 4]].")
        return re.findall(r"\[([^\[\]]*)\]", text), transposed
    if "%" in text or "..." in text:
        text = re.sub(r"\.\.\.[ \t]*\n", " ", re.sub(r"(?<!\d)%.*", "", text))
    return [row for row in text.replace(";", "\n").split("\n") if row.strip()], transposed


def split_entries(row: str) -> list[str]:
    """As MATLAB does: `1 -2` is two entries and `1 - 2` is one."""
    row = row.replace("−", "-").strip().rstrip(",")
    if "," not in row and not re.search(r"[(]|[-+*/^]\s|\s[*/^]", row):
        return row.split()
    row = re.sub(r"\s*([*/^,])\s*", r"\1", re.sub(r"\s*([-+])\s+", r"\1", row))
    if "(" not in row:
        return re.split(r",|\s+", row)
    entries, depth = [""], 0
    for character in re.sub(r"\s+", " ", row):
        depth += (character == "(") - (character == ")")
        if depth == 0 and character in ", ":
            entries.append("")
        else:
            entries[-1] += character
    return entries
