"""An integral's table, which has a shape for each kind of step, and its result."""

from numexplorer.model.chapters.integration.quadrature.methods import Answer, Attempt, Level, Method, Rule, Step
from numexplorer.model.chapters.integration.quadrature.problem import Data, Problem
from numexplorer.model.chapters.integration.quadrature.reference import Reference
from numexplorer.model.chapters.integration.quadrature.sums import Panel
from numexplorer.model.core.table import Column, Result, Row

BLANK: Result = dict.fromkeys(("value", "error_estimate", "extrapolated", "reference")) | {"skipped": []}


def columns(problem: Problem | Data, method: Method) -> list[Column]:
    digits = min(problem.arithmetic.digits, 7)
    if isinstance(method, Rule):
        f = Column("f", "f(x)", digits, minor=True)
        return [Column("i", "panel"), Column("x", "x", digits), f, Column("area", "area", digits)]
    if method.step is Level:
        sums = Column("trapezoid", "trapezoid", digits), Column("best", "extrapolated", None, "error")
        return [Column("n", "n"), *sums, Column("error", "error", 2, minor=True)]
    test = Column("S2", "S₂", 6, minor=True), Column("estimate", "E₂", 2), Column("tol", "tol", 2, minor=True)
    return [Column("a", "a", 5), Column("b", "b", 5), *test, Column("fate", "")]


def row(k: int, step: Step, reference: Reference | None) -> Row:
    match step:
        case Panel(xs, ys, _, area):
            return {"i": k + 1, "x": xs[0], "f": ys[0], "area": area}
        case Level(sums):
            error = abs(float(sums[-1]) - reference.value) if reference and reference.value is not None else None
            return {"n": 2**k, "trapezoid": sums[0], "best": sums[-1], "error": error, "row": sums}
        case Attempt(xs=places, depth=depth):
            test = {"S1": step.coarse, "S2": step.fine, "estimate": step.estimate, "tol": step.tol}
            fate = "accept" if step.accepted else "halve"
            return {"a": places[0], "b": places[4], "depth": depth, **test, "fate": fate}


def result(problem: Problem | Data, answer: Answer, reference: Reference | None) -> Result:
    return {
        "value": answer.value,
        "error_estimate": answer.estimate,
        "extrapolated": answer.extrapolated,
        "reference": reference.value if reference else None,
        "skipped": problem.points.skipped if isinstance(problem, Data) else [],
    }
