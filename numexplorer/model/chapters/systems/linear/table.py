"""An elimination's table of moves, and its result."""

import math

from numexplorer.model.chapters.systems.linear.accuracy import Accuracy
from numexplorer.model.chapters.systems.linear.methods import SHOWN_WHOLE, Answer
from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.chapters.systems.linear.steps import Step
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.notation import plain, subscript


def columns(problem: Problem) -> list[Column]:
    return [Column("step", "step"), Column("value", "value", digits=min(problem.arithmetic.digits, 7))]


def row(k: int, step: Step) -> Row:
    move = step.move
    pivot, i, j = (subscript(place + 1) for place in (move.k, move.row, move.column))
    swaps = [f"R{pivot} ↔ R{i}"] * (i != pivot) + [f"C{pivot} ↔ C{j}"] * (j != pivot)
    text = {
        "start": "start",
        "swap": f"{', '.join(swaps)} for the pivot",
        "eliminate": f"R{i} − m R{pivot}, m =",
        "column": f"pivot {move.k + 1}",
        "forward": f"forward: y{i}",
        "back": f"back: x{subscript(step.columns[move.row] + 1)}",
    }[move.kind]
    return {"n": k, "kind": move.kind, "step": text, "value": move.value}


def summary(answer: Answer) -> list[str]:
    if answer.x is None or len(answer.x) > SHOWN_WHOLE:
        return []
    return [f"x{k + 1} = {', '.join(map(plain, values))}" for k, values in enumerate(answer.x)]


def result(problem: Problem, answer: Answer, condition: float | None, accuracy: Accuracy) -> Result:
    factors, x, done = answer.factors, answer.x, answer.ending == "done"
    lower, upper = factors.triangles(problem.arithmetic) if done else (None, None)
    measured = {"residual": accuracy.residual, "error": accuracy.error, "growth": accuracy.growth}
    return {
        "x": x[:, 0] if x is not None and problem.sides == 1 else x,
        "L": lower,
        "U": upper,
        "rows": factors.rows,
        "columns": factors.columns,
        "condition": condition,
        **{key: None if math.isnan(value) else value for key, value in measured.items()},
        "operations": factors.operations,
    }
