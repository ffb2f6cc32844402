"""The table of one formula's operations, and the result of both."""

import math
from collections.abc import Mapping

from numexplorer.model.chapters.floats.roundoff.listing import Listing
from numexplorer.model.core.table import Column, Result, Row


def columns() -> list[Column]:
    value = Column("value", "result", error="absolute")
    return [Column("operation", "operation"), value, Column("error", "rel. error", digits=2)]


def row(k: int, listing: Listing) -> Row:
    step = listing.steps[k]
    name = step.name + (" ◀" if k == listing.culprit else "")
    absolute = step.error * abs(step.true) if step.true else step.error and math.inf
    return {"operation": name, "value": step.value, "error": step.error, "absolute": absolute}


def result(listings: Mapping[str, Listing], shown: str) -> Result:
    f, g = (listings[name].steps[-1] if name in listings else None for name in ("formula", "rewritten"))
    of_f = {"value": f and f.value, "reference": f and f.true, "relative_error": f and f.error}
    return {**of_f, "rewritten_value": g and g.value, "culprit": listings[shown].culprit if shown in listings else None}
