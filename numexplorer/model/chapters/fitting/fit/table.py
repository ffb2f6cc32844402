"""A fit's table, its sheet of points, and its result."""

from numexplorer.model.chapters.fitting.fit.methods import Answer, Stage
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem
from numexplorer.model.chapters.fitting.fit.residuals import Residuals
from numexplorer.model.core.table import Column, Result, Row, Sheet
from numexplorer.model.notation import plain, subscript

_STAGES = {"design": "design matrix A", "gram": "form AᵀA", "moments": "form Aᵀy", "rho": "ρ"}

BLANK: Result = dict.fromkeys(("coefficients", "standard_errors", "rss", "condition")) | {"points": 0, "skipped": []}


def columns(problem: Problem) -> list[Column]:
    value = Column("value", "value", min(problem.arithmetic.digits, 10))
    return [Column("step", "step"), value, Column("standard_error", "std. error", 2)]


def row(problem: Problem, stage: Stage, answer: Answer, residuals: Residuals | None) -> Row:
    j, error = stage.column, None
    name = f"reflect column {j + 1}" if stage.kind == "reflect" else _STAGES.get(stage.kind, "solve for c")
    value = residuals.rho if residuals and stage.kind == "rho" else None
    if stage.kind == "coefficient" and residuals and answer.coefficients is not None:
        name, value = f"c{subscript(j + 1)} of {problem.basis.texts[j]}", answer.coefficients[j]
        error = None if residuals.standard_errors is None else residuals.standard_errors[j]
    return {"step": name, "value": value, "standard_error": error}


def sheets(problem: Problem, design: Design, residuals: Residuals) -> dict[str, Sheet]:
    def point(k: int) -> Row:
        x, y = problem.points.numbers.doubles[k, :2]
        return {"x": x, "y": y, "f": design.y[k] - residuals.values[k], "r": residuals.values[k]}

    titles = *problem.points.labels, "fitted", "residual"
    return {"points": Sheet(list(map(Column, "xyfr", titles)), len(design.y), point)}


def summary(problem: Problem, answer: Answer) -> list[str]:
    lines = [f"line {each['line']} skipped: {each['cause']}" for each in problem.points.skipped]
    if answer.coefficients is not None:
        lines.append(f"coefficients: {'; '.join(map(plain, answer.coefficients))}")
    return lines


def result(problem: Problem, answer: Answer, residuals: Residuals | None, condition: float | None) -> Result:
    return {
        "coefficients": answer.coefficients,
        "standard_errors": residuals and residuals.standard_errors,
        "rss": residuals and residuals.rho,
        "points": len(problem.points.rows),
        "condition": condition,
        "skipped": problem.points.skipped,
    }
