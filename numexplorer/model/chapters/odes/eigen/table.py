"""An eigenvalue problem's table and result."""

from numexplorer.model.chapters.odes.eigen.methods import Method, Step, root_of
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.truth.judgement import Truth


def columns(problem: Problem, method: Method) -> list[Column]:
    last = [Column("miss", "F(λ)", 3)] * bool(problem.guesses) if method.shoots else [Column("error", "error in λ²", 2)]
    return [Column("zeros", "zeros"), Column("lambda", "λ", 9), Column("lambda_squared", "λ²", 9, minor=True), *last]


def row(step: Step, true: Truth | None) -> Row:
    mu, error = step.mu, None if true is None else abs(step.mu - float(true.value))
    return {"zeros": step.zeros, "lambda": root_of(mu), "lambda_squared": mu, "miss": step.miss, "error": error}


def result(found: list[float]) -> Result:
    return {"lambda_squared": found, "lambda": list(map(root_of, found))}
