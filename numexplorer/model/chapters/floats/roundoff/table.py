"""The table of one formula's operations, and the result of both."""

import math
from collections.abc import Mapping, Sequence

from numexplorer.model.chapters.floats.roundoff.methods import Step
from numexplorer.model.chapters.floats.roundoff.reference import Reference
from numexplorer.model.core.table import Column, Result, Row


def columns() -> list[Column]:
    value = Column("value", "result", error="absolute")
    return [Column("operation", "operation"), value, Column("error", "rel. error", digits=2)]


def row(k: int, step: Step, reference: Reference | None) -> Row:
    if reference is None or step.node not in reference.truths:
        return {"operation": step.name, "value": step.value, "error": None, "absolute": None}
    name = step.name + (" ◀" if k == reference.culprit else "")
    true, error = reference.truths[step.node].value, reference.errors[step.node]
    absolute = error * abs(true) if true else error and math.inf
    return {"operation": name, "value": step.value, "error": error, "absolute": absolute}


def result(listings: Mapping[str, Sequence[Step]], references: Mapping[str, Reference], shown: str) -> Result:
    f, g = (listings[name][-1].value if name in listings else None for name in ("formula", "rewritten"))
    reference = references.get("formula")
    return {
        "value": f,
        "reference": reference.truth.value if reference and reference.truth else None,
        "relative_error": reference.error if reference else None,
        "rewritten_value": g,
        "culprit": references[shown].culprit if shown in references else None,
    }
