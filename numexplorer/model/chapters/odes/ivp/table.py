"""An initial value problem's table and result. With no reference yet, they give no error."""

from numexplorer.model.chapters.odes.adaptive import Step
from numexplorer.model.chapters.odes.ivp.methods import Answer
from numexplorer.model.chapters.odes.ivp.problem import Problem
from numexplorer.model.chapters.odes.ivp.reference import Reference
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.notation import display_name


def columns(problem: Problem) -> list[Column]:
    digits, t = min(problem.arithmetic.digits, 10 if len(problem.x0) == 1 else 6), problem.system.variable
    unknowns = [Column(f"x.{name}", display_name(name), digits, "error") for name in problem.system.names]
    sizes = [Column("h", "h", 2, minor=True), Column("fate", "")] if problem.tableau.is_adaptive else []
    return [Column("n", "n"), Column("t", t, 5), *unknowns, Column("error", "error", 2, minor=True), *sizes]


def row(problem: Problem, k: int, step: Step, reference: Reference | None) -> Row:
    unknowns = {f"x.{name}": value for name, value in zip(problem.system.names, step.x, strict=True)}
    error = reference.error_of(step.t, step.x) if reference and step.accepted else None
    fate = "" if step.accepted else "rejected"
    return {"n": k, "t": step.t, **unknowns, "h": step.h if k else None, "error": error, "fate": fate}


def result(problem: Problem, answer: Answer, reference: Reference | None) -> Result:
    t, x = answer.last.t, answer.last.x
    final, error = dict(zip(problem.system.names, x, strict=True)), reference.error_of(t, x) if reference else None
    return {"final": final, "t": t, "accepted": answer.accepted, "rejected": answer.rejected, "error": error}
