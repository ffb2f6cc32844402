"""The orbit of z₀ as a table, and the roots with their shares as the result."""

from numexplorer.model.chapters.roots.basins.methods import Answer
from numexplorer.model.chapters.roots.basins.picture import Shares
from numexplorer.model.chapters.roots.basins.polynomial import angle_then_size
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.notation import plain


def columns(answer: Answer) -> list[Column]:
    error = [Column("error", "|εₙ|", digits=2, minor=True)] if answer.reaches is not None else []
    return [Column("n", "n"), Column("z", "zₙ", digits=6), *error]


def row(k: int, z: complex, root: complex | None) -> Row:
    return {"n": k, "z": z, "error": None if root is None else abs(root - z)}


def summary(shares: Shares) -> list[str]:
    return [f"{shares.listed[k]:8.3%}  {plain(shares.roots[k].z)}" for k in _in_order(shares)]


def result(answer: Answer, shares: Shares) -> Result:
    order = _in_order(shares)
    return {
        "roots": [shares.roots[k].z for k in order],
        "multiplicities": [shares.roots[k].multiplicity for k in order],
        "shares": [shares.listed[k] for k in order],
        "unconverged": shares.lost,
        "reaches": None if answer.reaches is None else order.index(answer.reaches),
    }


def _in_order(shares: Shares) -> list[int]:
    return sorted(shares.listed, key=lambda k: angle_then_size(shares.roots[k].z))
