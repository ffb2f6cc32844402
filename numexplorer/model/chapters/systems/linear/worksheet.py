"""The questions of an elimination by hand: each multiplier and new row, then the unknowns."""

from collections.abc import Sequence

from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.chapters.systems.linear.steps import Step
from numexplorer.model.checking.marks import Question, Worksheet
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.notation import subscript

LARGEST = 6


def questions(problem: Problem, steps: Sequence[Step], arithmetic: Arithmetic) -> Worksheet:
    """The swaps are the method's own, and only the first right-hand side is asked for."""
    n = problem.n
    if n > LARGEST:
        return
    a = [[arithmetic.number(value) for value in row[: n + 1]] for row in problem.given]
    for step in steps:
        move, k, i = step.move, step.move.k, step.move.row
        if move.kind == "swap":
            a[k], a[i] = a[i], a[k]
            for row in a:
                row[k], row[move.column] = row[move.column], row[k]
        elif move.kind == "eliminate":
            operation = f"R{subscript(i + 1)} − m R{subscript(k + 1)}"
            m = yield Question(f"m in {operation}", a[i][k] / a[k][k], {"the ratio is upside down": a[k][k] / a[i][k]})
            for j in range(k + 1, len(a[i])):
                name = f"b{subscript(i + 1)}" if j == n else f"a{subscript(i + 1)}{subscript(j + 1)}"
                slips = {
                    "the multiple was added, not subtracted, which is a slip of sign": a[i][j] + m * a[k][j],
                    "the row operation was not applied to this entry": a[i][j],
                }
                a[i][j] = yield Question(f"the new {name}", a[i][j] - m * a[k][j], slips)
        elif move.kind == "back":
            known = sum(a[i][j] * a[j][n] for j in range(i + 1, n))
            slips = {
                "the known terms were moved across without changing sign": (a[i][n] + known) / a[i][i],
                "the division by the pivot is missing": a[i][n] - known,
            }
            a[i][n] = yield Question(f"x{subscript(step.columns[i] + 1)}", (a[i][n] - known) / a[i][i], slips)
