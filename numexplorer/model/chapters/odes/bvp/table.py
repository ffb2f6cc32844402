"""A boundary value problem's table, which has a shape for each kind of step, and its result."""

from numexplorer.model.chapters.odes.bvp.methods import Answer, Method, Shot, Step
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.notation import display_name, plain


def columns(problem: Problem, method: Method) -> list[Column]:
    if method.shoots:
        return [Column("n", "shot"), Column("guess", "guess b", 12), Column("miss", "miss F(b)", 3)]
    middle = f"{display_name(problem.system.names[0])} in the middle"
    return [Column("n", "n"), Column("middle", middle, 12), Column("change", "largest change", 2)]


def row(k: int, step: Step) -> Row:
    if isinstance(step, Shot):
        return {"n": k, "guess": step.guess, "miss": step.miss}
    return {"n": k, "middle": step.y[len(step.y) // 2], "change": step.change if step.system else None}


def summary(problem: Problem, answer: Answer) -> list[str]:
    name = problem.system.names[0]
    return [f"{name}({plain(x)}) = {plain(y)}" for x, y in zip(problem.at, answer.values or [], strict=False)]


def result(answer: Answer) -> Result:
    return {"values": answer.values, "slope": answer.slope}
