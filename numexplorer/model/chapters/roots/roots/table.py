"""The table of iterates, and the result."""

from numexplorer.model.chapters.roots.roots.equation import Finding
from numexplorer.model.chapters.roots.roots.methods import Answer, Step
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.chapters.roots.roots.reference import Reference
from numexplorer.model.core.table import Column, Result, Row


def columns(problem: Problem, root: Finding | None) -> list[Column]:
    decimal = [Column("decimal", "decimal", error="error")] if problem.arithmetic.name == "exact" else []
    f = Column("f", "f(xₙ)", digits=3, minor=root is not None)
    error = [Column("error", "|εₙ|", digits=2)] if root else []
    return [Column("n", "n"), Column("x", "xₙ", error="error"), *decimal, f, *error]


def row(problem: Problem, k: int, step: Step, root: Finding | None) -> Row:
    decimal = {"decimal": float(step.x)} if problem.arithmetic.name == "exact" else {}
    error = root.distance(step.x) if root else None
    return {"n": k, "x": step.x, "f": step.fx, "error": error, "kind": step.kind, **decimal}


def result(answer: Answer, reference: Reference, slopes: int) -> Result:
    observed, theory = reference.observed, reference.theory
    return {
        "root": answer.x if reference.reached else None,
        "reference": reference.root.x if reference.root else None,
        "order": observed.order if observed else None,
        "constant": observed.constant if observed else None,
        "theoretical_order": theory.order if theory else None,
        "theoretical_constant": theory.constant if theory else None,
        "slope_evaluations": slopes,
    }
