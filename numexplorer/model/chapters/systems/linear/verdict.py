"""The verdict on an elimination."""

import math

from numexplorer.model.arithmetic import all_finite
from numexplorer.model.chapters.systems.linear.methods import Answer, Method
from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.chapters.systems.linear.reference import Accuracy, Reference
from numexplorer.model.core.numbers import Array
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import pretty

_USE = {name: Remedy(f"Use {name} pivoting", method=name) for name in ("partial", "complete")}


def judge(problem: Problem, method: Method, answer: Answer, reference: Reference, accuracy: Accuracy) -> Verdict:
    k, matrix, title = answer.stuck_at, answer.factors.matrix, problem.arithmetic.title
    if answer.ending == "needs-pivot":
        how = "click a nonzero entry in the outlined block. Which will keep the multipliers small?"
        return failed("needs-pivot", f"Choose pivot {k + 1}: {how}")
    if answer.ending == "zero-pivot" and matrix[k:, k : k + 1 if method.pivoting else problem.n].any():
        message = f"Pivot {k + 1} is 0, and nothing can be divided by it. Another row would serve."
        return failed("zero-pivot", message, _USE["partial"])
    if reference.rank is not None:
        return failed("singular", _singular(problem, answer, reference))
    more_care = _USE["partial"] if method.careless else None
    if answer.ending == "zero-pivot":
        message = f"No nonzero pivot is left in column {k + 1}: "
        if reference.x is None:
            return failed("singular", message + f"A is singular, as far as {title} can tell.")
        message += f"round-off in {title} has made A singular, although it is not."
        return failed("singular", message, more_care or _fractions(problem))
    if not all_finite(matrix) or (answer.x is not None and not all_finite(answer.x)):
        return failed("not-finite", f"The numbers overflowed in {title}.", more_care)
    return _solved(problem, method, answer.x, reference.condition, accuracy)


def _fractions(problem: Problem) -> Remedy | None:
    return Remedy("Use exact fractions", arithmetic="exact") if problem.n <= 20 else None


def _singular(problem: Problem, answer: Answer, reference: Reference) -> str:
    message = f"A is singular: its rank is {reference.rank}, not {problem.n}."
    if problem.sides and reference.solvable:
        message += " The equations have infinitely many solutions."
    elif problem.sides:
        message += " The equations contradict each other, so there is no solution."
    if answer.ending == "done":
        message += " Round-off left a tiny pivot in place of 0, so the numbers found mean nothing."
    return message


def _found(problem: Problem, x: Array | None, error: float) -> str:
    if x is None:
        return "A is factored. Give b to solve with the factors."
    found = "Solved"
    if problem.sides > 1:
        found = f"Solved {problem.sides} right-hand sides with one factorisation"
    elif problem.n <= 4:
        found = f"x = ({', '.join(pretty(value, min(problem.arithmetic.digits, 6)) for value in x[:, 0])})"
    if math.isnan(error):
        return f"{found}, but no digit can be trusted."
    return f"{found}, exactly." if error == 0 else f"{found}, with a relative error of {pretty(error, 2)}."


def _solved(problem: Problem, method: Method, x: Array | None, condition: float, accuracy: Accuracy) -> Verdict:
    epsilon, error = problem.arithmetic.epsilon, accuracy.error
    ill = epsilon > 0 and condition * math.sqrt(epsilon) > 1
    inaccurate = epsilon > 0 and x is not None and not error <= math.sqrt(epsilon)
    message, remedy = _found(problem, x, error), None
    # The condition number explains an error up to about itself times epsilon. Any more is the method's fault.
    if inaccurate and (not ill or error > 100 * condition * epsilon) and method.safer:
        cause = "A small pivot made large multipliers, and" if method.careless else "Even with partial pivoting,"
        message += f" {cause} the entries grew {pretty(accuracy.growth, 2)}-fold, swamping the digits that mattered."
        remedy = _USE[method.safer]
    elif ill:
        digits = f"about {math.log10(min(condition, 1e300)):.0f}" if condition * epsilon < 1 else "all"
        message += f" A is nearly singular: its condition number, {pretty(condition, 2)}, puts {digits}"
        message += " of the digits at risk, whatever the pivoting."
        remedy = _fractions(problem)
    return Verdict("ok", message, warnings=("ill-conditioned",) * ill + ("inaccurate",) * inaccurate, remedy=remedy)
