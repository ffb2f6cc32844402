"""What one cell of a table says."""

import re
from datetime import UTC, datetime
from typing import Literal

_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "nil", "-", "--", "—", "–", "?", ".", "*", "missing"}
_NUMBER = re.compile(
    r"[-+]?(?:(?:\d{1,3}(?:[,.' ]\d{3})+|\d+)(?:[.,]\d*)?|[.,]\d+)(?:[ed][-+]?\d+)?%?|[-+]?\d+/\d+", re.ASCII
)
_CONSTANT = re.compile(r"[-+\d./*^() ]*(?:(?:pi|π|sqrt|√|exp|log|ln|sin|cos)[-+\d./*^() ]*)+|[-+]?\d+\^-?\d+")
_DATE = re.compile(r"\d{4}-\d\d-\d\d(?:[t ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:z|[-+]\d\d:?\d\d)?)?")
_FULL_WIDTH = {chr(0xFF00 + k): chr(0x20 + k) for k in range(11, 26)}
_SPACES, _INVISIBLE = dict.fromkeys("\u00a0\u202f\u2009", " "), dict.fromkeys("\u200b\ufeff", "")
_PLAIN = str.maketrans({"−": "-", "’": "'", **_SPACES, **_INVISIBLE, **_FULL_WIDTH})
# Each of these settles which mark is the decimal one. 1,234 and 1.234 settle nothing.
_COMMA_IS_DECIMAL = re.compile(r"(?m)(?:^[-+]?0?|\d{4}|[.' ]\d{3}),\d|,(?:\d{1,2}|\d{4,})(?!\d)|,\d+[ed]|\.\d{3}\.\d")
_POINT_IS_DECIMAL = re.compile(
    r"(?m)(?:^[-+]?0?|\d{4}|[,' ]\d{3})\.\d|\.(?:\d{1,2}|\d{4,})(?![\d.])|\.\d+[ed]|,\d{3},\d"
)

Kind = Literal["number", "missing", "slip", "text"]


def tidy(cell: str) -> str:
    return cell.translate(_PLAIN).strip().strip("\"'").strip().lower()


def kind_of(cell: str) -> Kind:
    """A "slip" begins like a number and is none."""
    cell = tidy(cell)
    if cell in _MISSING or cell.lstrip("+-") in ("inf", "infinity") or re.fullmatch(r"#\S+[!?]", cell):
        return "missing"
    if _NUMBER.fullmatch(cell) or _DATE.fullmatch(cell):
        return "number"
    if _CONSTANT.fullmatch(cell) and not re.fullmatch(r"\W*[a-z]{3,}\W*|ln", cell):
        return "number"
    return "slip" if re.match(r"[-+.<>~]?\d", cell) else "text"


def is_date(cell: str) -> bool:
    return _DATE.fullmatch(tidy(cell)) is not None


def decimal_mark(cells: list[str]) -> str | None:
    """The mark that these cells prove, by a majority if they disagree."""
    text = "\n".join(cell for cell in map(tidy, cells) if _NUMBER.fullmatch(cell))
    commas, points = len(_COMMA_IS_DECIMAL.findall(text)), len(_POINT_IS_DECIMAL.findall(text))
    return "," if commas > points else "." if points else None


def standard(cell: str, mark: str) -> str | None:
    """The cell as the formula language writes it, or None if it is no number. A date is seconds since 1970."""
    cell = tidy(cell)
    if _DATE.fullmatch(cell):
        try:
            moment = datetime.fromisoformat(cell.upper())
        except ValueError:
            return None
        return repr((moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp())
    if not _NUMBER.fullmatch(cell):
        return cell if _CONSTANT.fullmatch(cell) else None
    other = "," if mark == "." else "."
    if re.match(rf"[-+]?[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}})+(?:[{mark}]|%?$)", cell):
        cell = re.sub(f"[{other}' ]", "", cell)
    cell = cell.replace(",", ".").replace("d", "e")
    if cell.count(".") > 1 or " " in cell or "'" in cell:
        return None
    return cell[:-1] + "/100" if cell.endswith("%") else cell
