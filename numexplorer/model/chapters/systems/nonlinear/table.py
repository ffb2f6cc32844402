"""The table of the iterates, and the result."""

from collections.abc import Sequence

from numexplorer.model.chapters.systems.nonlinear.methods import Step
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, norm
from numexplorer.model.chapters.systems.nonlinear.reference import Reference
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.notation import display_name

BLANK: Result = {"root": None, "order": None}


def columns(problem: Problem, reference: Reference | None) -> list[Column]:
    digits = min(problem.arithmetic.digits, 10 if len(problem.names) < 3 else 7)
    unknowns = [Column(f"x.{name}", display_name(name), digits, "error") for name in problem.names]
    size = Column("error", "‖εₙ‖", 2, minor=True) if reference else Column("residual", "‖f‖", 2)
    return [Column("n", "n"), *unknowns, size]


def row(problem: Problem, k: int, step: Step, reference: Reference | None) -> Row:
    unknowns = {f"x.{name}": value for name, value in zip(problem.names, step.x, strict=True)}
    return {"n": k, **unknowns, "residual": norm(step.f), "error": reference.error_of(step) if reference else None}


def result(problem: Problem, steps: Sequence[Step], reference: Reference | None) -> Result:
    rate = reference.rate_of(steps, problem.arithmetic.epsilon) if reference else None
    return {"root": dict(zip(problem.names, steps[-1].x, strict=True)), "order": rate and rate.order}
