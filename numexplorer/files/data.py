"""A data file as the text that a scene holds."""

import contextlib
import io
import warnings
import zipfile
from datetime import date, time
from pathlib import Path
from typing import Any

from numexplorer.files.text import MAX_BYTES, decode, read_bytes
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import Work
from numexplorer.model.tables.table import MAX_ROWS

_BINARY = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel workbook. Save it as .xlsx or CSV",
    b"MATLAB ": "a binary MATLAB file. Save it with -ascii",
    b"\x93NUMPY": "a binary NumPy file. Save it with savetxt",
    b"%PDF": "a PDF. Copy the numbers out of it and paste them",
}


def read_data(path: Path) -> Work[str]:
    """A workbook becomes tab-separated text."""
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return (yield from _workbook(path, data))
    if what := next((what for start, what in _BINARY.items() if data.startswith(start)), None):
        raise InputError(f"“{path.name}” is {what}.")
    text = decode(data)
    if "\0" in text.rstrip("\0"):
        raise InputError(f"“{path.name}” is not a text file or an .xlsx workbook.")
    return text.rstrip("\0")


def _cell(value: object) -> str:
    text = "" if value is None else value.isoformat() if isinstance(value, date | time) else str(value)
    return " ".join(text.split())


def _workbook(path: Path, data: bytes) -> Work[str]:
    """The first visible sheet that has numbers in it."""
    import openpyxl

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > 10 * MAX_BYTES:
            raise InputError(f"“{path.name}” unpacks to more than the limit of {MAX_BYTES // 10**5:,} MB.")
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        with contextlib.closing(book):
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            texts = []
            for sheet in sheets:
                lines, numbers = yield from _sheet(sheet)
                heading = f"# Sheet {_cell(sheet.title)}\n" * (len(sheets) > 1)
                texts.append((numbers, heading + "\n".join(lines)))
                if numbers >= 4:
                    break
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its XML and zip readers raise
        raise InputError(f"“{path.name}” is damaged, or is no .xlsx workbook ({type(error).__name__}).") from None
    return max(texts, default=(0, ""), key=lambda each: each[0])[1]


def _sheet(sheet: Any) -> Work[tuple[list[str], int]]:
    sheet.reset_dimensions()  # some programs write them wrongly
    lines, numbers = [], 0
    for row in sheet.iter_rows(values_only=True):
        lines.append("\t".join(map(_cell, row)))
        numbers += sum(isinstance(value, int | float) for value in row)
        if len(lines) > MAX_ROWS:
            raise InputError(f"The sheet has more rows than the limit of {MAX_ROWS:,}.")
        yield
    return lines, numbers
