"""The table of a difference's points, and its result."""

from numexplorer.model.chapters.odes.derivative.methods import Method, Step
from numexplorer.model.chapters.odes.derivative.reference import Reference
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.table import Column, Result, Row


def columns() -> list[Column]:
    return [Column("weight", "weight"), Column("x", "point"), Column("f", "f")]


def row(step: Step, method: Method) -> Row:
    return {"weight": method.weights[step.offset], "x": step.x, "f": step.y}


def result(answer: Real | None, reference: Reference | None) -> Result:
    return {"value": answer, "reference": reference.truth.value if reference else None}
