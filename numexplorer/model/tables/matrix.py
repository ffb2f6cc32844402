"""A matrix from brackets, rows of text, a Matrix Market file, or a name such as hilb(8)."""

import re
from collections.abc import Callable

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Array, Indices
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import POOL, awaited
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import counted
from numexplorer.model.tables import cells, dialect
from numexplorer.model.tables.numbers import Numbers, quick_doubles

MAX_SIDE = 2000
_TEXTS_KEPT = 90_000  # entries; a larger matrix is known by its doubles

_NAMED: dict[str, Callable[[Indices, Indices], Array]] = {
    "eye": lambda i, j: i == j,
    "ones": lambda i, j: i + j >= 0,
    "hilb": lambda i, j: 1 / (i + j + 1),
    "rand": lambda i, j: np.random.default_rng(j.size).integers(-999, 1000, (i.size, j.size)) / 1000,
    "growth": lambda i, j: np.where((i == j) | (j == j.max()), 1, -1 * (i > j)),
}


def _check_size(rows: int, columns: int) -> None:
    if not rows or not columns:
        raise InputError("There are no numbers here.")
    if max(rows, columns) > MAX_SIDE:
        raise InputError(f"The matrix is {rows:,} × {columns:,}; the limit is {MAX_SIDE:,} × {MAX_SIDE:,}.")


def _one_number_each(lines: list[str]) -> bool:
    """If a comma is taken for the decimal mark."""
    return all(re.fullmatch(r"\s*[-+−]?\d+(,\d+)?\s*", line) for line in lines)


def read_matrix(inputs: Inputs, name: str, is_vector: bool = False) -> Work[Numbers]:
    """Where a vector is expected, `1,5; 2,5` has decimal commas."""
    text = inputs.text(name).strip("\n\r \ufeff")
    with blaming(name):
        if text[:14].lower() == "%%matrixmarket":
            return (yield from _matrix_market(text))
        if match := re.fullmatch(rf"({'|'.join(_NAMED)})\(\s*(\d{{1,9}})\s*(?:,\s*(\d{{1,9}})\s*)?\)", text[:60]):
            return (yield from awaited(POOL.submit(_named, match[1], int(match[2]), int(match[3] or match[2]))))
        transposed = False
        if dialect.is_bracketed(text) or ("\n" not in text and "\t" not in text) or text.startswith("["):
            lines, transposed = dialect.bracketed_rows(text)
            commas = is_vector and "[" not in text and len(lines) > 1 and _one_number_each(lines)
            split = (lambda line: [line.replace(",", ".").strip()]) if commas else dialect.split_entries
        else:
            lines, split = yield from _rows_of_text(text, is_vector)
        matrix = yield from _entries(inputs, lines, split)
    return matrix.transposed() if transposed else matrix


def _rows_of_text(text: str, is_vector: bool) -> Work[tuple[list[str], Callable[[str], list[str]]]]:
    lines = [line for line in text.splitlines() if line.strip(" \t,;") and not dialect.is_comment(line)]
    if lines and lines[0].lower().startswith("sep="):
        del lines[0]
    sample = [line[:400] for line in lines[:40]]
    separator = yield from dialect.find_separator(sample)
    if is_vector and _one_number_each(sample) and any("," not in s or re.match(r"\s*-?0,", s) for s in sample):
        separator = ";"
    rows = [dialect.split_line(line, separator) for line in sample]
    is_words = [all(cells.kind_of(cell) == "text" or cell.strip() in ("", "=") for cell in row) for row in rows]
    del lines[: is_words.index(False) if False in is_words else 0]  # titles and headers
    mark = cells.decimal_mark([cell for row in rows for cell in row]) or ","
    while len(lines) > 1 and separator != dialect.SPACES and all(line.startswith(separator) for line in lines):
        lines = [line[1:] for line in lines]  # an empty first column
    factor = ""
    if lines and (common := re.fullmatch(r"\s*1\.0e([-+]\d+)\s*\*\s*", lines[0])):  # as MATLAB prints
        factor = f"e{common[1]}"
        del lines[0]

    def split(line: str) -> list[str]:
        if separator == dialect.SPACES and "," not in line:
            entries = dialect.split_entries(line.rstrip("; \t"))
        else:
            entries = dialect.split_line(line.rstrip(";, \t"), separator)
        if not factor and quick_doubles(entries) is not None:
            return entries
        return [(cells.standard(entry, mark if "," in line else ".") or entry.strip()) + factor for entry in entries]

    return lines, split


def _entries(inputs: Inputs, lines: list[str], split: Callable[[str], list[str]]) -> Work[Numbers]:
    width = len(split(lines[0])) if lines else 0
    _check_size(len(lines), width)
    values = np.empty((len(lines), width))
    texts = np.empty(values.shape, object) if values.size <= _TEXTS_KEPT else None
    for i, line in enumerate(lines):
        entries = split(line)
        if len(entries) != width:
            has = counted(len(entries), "number")
            raise InputError(f"The rows are ragged: row {i + 1} has {has}, and row 1 has {width}.")
        if (quick := quick_doubles(entries)) is not None:
            values[i] = quick
        for j, entry in enumerate(entries if quick is None else ()):
            try:
                if re.fullmatch(r"\([\d.,]+\)", entry):
                    raise InputError("Brackets could mean a minus sign, so write it without them.")
                values[i, j] = inputs.value(entry, DOUBLE)
            except InputError as error:
                wrong = f"“{entry[:30]}” is not a number. " * (entry not in error.cause) + error.cause
                cause = "The entry is missing." if cells.kind_of(entry) == "missing" else wrong
                raise InputError(f"Row {i + 1}, column {j + 1}: {cause}") from None
            if j % 20 == 19:
                yield
        if texts is not None:
            texts[i] = entries
        yield
    return Numbers(values, texts)


def _named(name: str, rows: int, columns: int) -> Numbers:
    _check_size(rows, columns)
    i, j = np.ogrid[:rows, :columns]
    fractions = name == "hilb" and rows * columns <= _TEXTS_KEPT
    return Numbers(_NAMED[name](i, j).astype(float), np.char.add("1/", (i + j + 1).astype(str)) if fractions else None)


def _matrix_market(text: str) -> Work[Numbers]:
    header, *lines = text.splitlines()
    words = header.lower().split()
    lines = [line for line in lines if line.strip() and not line.lstrip().startswith("%")]
    if len(words) != 5 or words[2] not in ("coordinate", "array") or words[3] == "complex":
        raise InputError("Of Matrix Market files, only real coordinate and array matrices can be read.")
    mirror = {"symmetric": 1, "hermitian": 1, "skew-symmetric": -1}.get(words[4], 0)
    line = ""
    try:
        rows, columns, *count = map(int, (line := lines[0]).split())
        _check_size(max(rows, 0), max(columns, 0))
        stored = rows * (rows + mirror) // 2 if mirror else rows * columns
        if len(lines) - 1 != (expected := count[0] if words[2] == "coordinate" else stored):
            raise InputError(f"The file promises {expected:,} entries and has {len(lines) - 1:,}.")
        values = np.zeros((rows, columns))
        places = ((i, j) for j in range(columns) for i in range(j + (mirror < 0) if mirror else 0, rows))
        for k, line in enumerate(lines[1:]):
            parts = line.lower().replace("d", "e").split()
            i, j = (int(parts[0]) - 1, int(parts[1]) - 1) if words[2] == "coordinate" else next(places)
            value = 1.0 if words[3] == "pattern" else float(parts[2 if words[2] == "coordinate" else 0])
            if min(i, j) < 0 or not np.isfinite(value):
                raise ValueError
            values[i, j] += value
            if mirror and i != j:
                values[j, i] += mirror * value
            if k % 1000 == 999:
                yield
    except (ValueError, IndexError):
        raise InputError(f"This Matrix Market line cannot be used: “{line[:60]}”.") from None
    return Numbers(values)


def matrix_text(rows: list[list[str]]) -> str:
    """Rows of entries as aligned text that `read_matrix` reads back."""
    rows = [[entry.replace(" ", "") for entry in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)
