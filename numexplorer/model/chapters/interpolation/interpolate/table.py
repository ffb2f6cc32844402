"""An interpolant's table of coefficients, its sheet of points, and its result."""

from numexplorer.model.chapters.interpolation.interpolate.forms import Monomial
from numexplorer.model.chapters.interpolation.interpolate.methods import Answer, Method, Step
from numexplorer.model.chapters.interpolation.interpolate.problem import Problem
from numexplorer.model.core.table import Column, Result, Row, Sheet
from numexplorer.model.notation import plain

BLANK: Result = {"values": None, "coefficients": None, "points": 0, "skipped": []}


def columns(problem: Problem, method: Method) -> list[Column]:
    digits = min(problem.arithmetic.digits, 10 if method.is_polynomial else 4)
    nodes = [] if method.form is Monomial else [Column("x", "xᵢ", digits, minor=True)]
    return [Column("i", "i"), *nodes, *(Column(letter, f"{letter}ᵢ", digits) for letter in method.letters)]


def row(problem: Problem, method: Method, answer: Answer, k: Step) -> Row:
    coefficients = answer.interpolant.coefficients[k : k + 1].ravel()
    return {"i": k, "x": problem.x[k], **dict(zip(method.letters, coefficients, strict=True))}


def sheets(problem: Problem, labels: tuple[str, str]) -> dict[str, Sheet]:
    titles = list(map(Column, "xy", labels))
    return {"points": Sheet(titles, len(problem.x), lambda k: {"x": problem.x[k], "y": problem.y[k]})}


def summary(problem: Problem, answer: Answer) -> list[str]:
    return [f"g({plain(t)}) = {plain(v)}" for t, v in zip(problem.at, answer.values, strict=True)]


def result(problem: Problem, answer: Answer | None) -> Result:
    return {
        "values": answer and answer.values,
        "coefficients": answer and answer.interpolant.coefficients,
        "points": len(problem.x),
        "skipped": problem.points.skipped if problem.points else [],
    }
