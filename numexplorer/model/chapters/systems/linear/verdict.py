"""The verdict on an elimination."""

import math
from fractions import Fraction

from numexplorer.model.arithmetic import all_finite, exact_value, is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.systems.linear.accuracy import NAMED, Accuracy
from numexplorer.model.chapters.systems.linear.methods import Answer, Method
from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.chapters.systems.linear.reference import Reference
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.notation import counted, pretty
from numexplorer.model.truth.judgement import UNCHECKED, Part, cause_of, verdict_on, worst

_USE = {name: Remedy(f"Use {name} pivoting", method=name) for name in ("partial", "complete")}
_GIVE_B = "Give b to solve with the factors."


def claim(problem: Problem, answer: Answer) -> str:
    if answer.ending != "done":
        return f"Elimination has reached pivot {answer.stuck_at + 1}."
    if answer.x is None:
        return "A is factored."
    if problem.sides > 1:
        return f"Solved {problem.sides} right-hand sides with one factorisation."
    if problem.n > NAMED:
        return f"Solved {counted(problem.n, 'equation')}."
    return f"x = ({', '.join(pretty(value, min(problem.arithmetic.digits, 6)) for value in answer.x[:, 0])})."


def obstacle(problem: Problem, method: Method, answer: Answer, reference: Reference | None) -> Verdict | None:
    """Why there is no answer, if there is none."""
    k, matrix, title = answer.stuck_at, answer.factors.matrix, problem.arithmetic.title
    if answer.ending == "needs-pivot":
        how = "click a nonzero entry in the outlined block. Which will keep the multipliers small?"
        return failed("needs-pivot", f"Choose pivot {k + 1}: {how}")
    if answer.ending == "zero-pivot" and matrix[k:, k : k + 1 if method.pivoting else problem.n].any():
        message = f"Pivot {k + 1} is 0, and nothing can be divided by it. Another row would serve."
        return failed("zero-pivot", message, _USE["partial"])
    if reference and reference.rank is not None:
        return failed("singular", _singular(problem, answer, reference))
    more_care = _USE["partial"] if method.careless else None
    if answer.ending == "zero-pivot":
        message = f"No nonzero pivot is left in column {k + 1}: "
        if reference is None or reference.solution is None:
            return failed("singular", message + f"A is singular, as far as {title} can tell.")
        message += f"round-off in {title} has made A singular, although it is not."
        return failed("singular", message, more_care or _fractions(problem))
    if not all_finite(matrix) or (answer.x is not None and not all_finite(answer.x)):
        return failed("not-finite", f"The numbers overflowed in {title}.", more_care)
    return None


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


def judge(problem: Problem, method: Method, answer: Answer, reference: Reference | None, accuracy: Accuracy) -> Verdict:
    epsilon, said = problem.arithmetic.epsilon, claim(problem, answer)
    best = reference.best_condition if reference else 0
    ill = ("ill-conditioned",) * (epsilon > 0 and best * math.sqrt(epsilon) > 1)
    risk, remedy = (_risk(best, epsilon), _fractions(problem)) if ill else ("", None)
    if not accuracy.parts:
        if ill and problem.sides and reference and not reference.solution and 10 * best * epsilon >= 1:
            return Verdict("ok", f"{said} No digit can be trusted. {risk}", None, (*ill, "inaccurate"), remedy)
        return Verdict("ok", f"{said} {UNCHECKED} {risk}".strip(), None, (*ill, "unchecked"), remedy)
    part = worst(accuracy.parts)
    lead = _solved(problem, said, accuracy.parts) if problem.sides else _factored(problem, part)
    if part.grade not in ("round-off", "no-digit"):
        after = risk or cause_of(part) or _GIVE_B * (not problem.sides)
        return verdict_on(accuracy.parts, lead, after, warnings=ill, remedy=remedy)
    if problem.sides and part.truth and _underflows(problem, part.truth.value):
        cause = f"The true value, {part.truth_text()}, is too small for {problem.arithmetic.title} to hold."
        return verdict_on(accuracy.parts, lead, cause, warnings=ill, remedy=_fractions(problem))
    if epsilon and method.safer and (fault := _fault_of_method(problem, method, part, accuracy)):
        too = "A is nearly singular too." * bool(ill)
        return verdict_on(accuracy.parts, lead, fault, too, warnings=ill, remedy=_USE[method.safer])
    cause = risk or _cancellation(part) or cause_of(part)
    return verdict_on(accuracy.parts, lead, cause, warnings=ill, remedy=_fractions(problem))


def _is_exact(problem: Problem, part: Part) -> bool:
    return part.grade == "right" and (not problem.arithmetic.epsilon or part.error + part.uncertainty == 0)


def _error_text(part: Part) -> str:
    """Relative, unless the true value is 0."""
    if part.is_measured and part.error and part.truth and abs(part.truth.value) > 4 * part.truth.uncertainty:
        share = part.error / part.own_size
        return f"with a relative error of {pretty(share, 2 if part.error > 40 * part.uncertainty else 1)}"
    return part.error_text()


def _solved(problem: Problem, said: str, parts: tuple[Part, ...]) -> str:
    part, is_listed = worst(parts), problem.sides == 1 and problem.n <= NAMED
    found = f"x = ({', '.join(each.shown(7) for each in parts)})" if is_listed else said.removesuffix(".")
    if all(_is_exact(problem, each) for each in parts):
        return f"{found}, exactly."
    if part.grade == "right" and not (part.is_measured and part.error):
        return f"{found}, {max(parts, key=lambda each: each.uncertainty / (each.scale or 1)).error_text()}."
    if is_listed:
        return f"{found}, {_error_text(part)}" + f" in {part.name}" * (problem.n > 1) + "."
    return f"{said} The least accurate unknown, {part.name}, is {part.shown(10)}, {_error_text(part)}."


def _factored(problem: Problem, part: Part) -> str:
    if _is_exact(problem, part):
        return "A is factored, and LU gives back every entry exactly."
    if part.grade == "unchecked":
        return "A is factored, with entries so large that LU cannot be multiplied out closely."
    whose = f", which is {part.truth_text()}" * (part.grade in ("round-off", "no-digit"))
    return f"A is factored. LU gives A back, at worst {part.error_text()} in {part.name}{whose}."


def _risk(best: float, epsilon: float) -> str:
    digits = f"about {math.log10(best):.0f}" if best * epsilon < 1 else "all"
    return f"A is nearly singular, which puts {digits} of the digits at risk, whatever the scaling or the pivoting."


def _underflows(problem: Problem, true: Real) -> bool:
    held = problem.arithmetic.number(true)
    return is_finite(held) and abs(exact_value(held) - true) > abs(true) * Fraction(4 * problem.arithmetic.epsilon)


def _fault_of_method(problem: Problem, method: Method, part: Part, accuracy: Accuracy) -> str:
    """Rounding the entries explains an error of ε times what was added up. Much more is the method's doing."""
    excess = float(part.error / part.scale) / _spread(part) / problem.arithmetic.epsilon if part.scale else 0
    if excess < 4:
        return ""
    grew, swamping = f"the entries grew {pretty(accuracy.growth, 2)}-fold", "swamping the digits that mattered"
    if method.careless and accuracy.multiplier > 4:
        what = f"large multipliers, and {grew}"
        what = what if accuracy.growth > 4 else f"a multiplier of {pretty(accuracy.multiplier, 2)}"
        return f"A small pivot made {what}, {swamping}."
    if accuracy.growth > max(problem.n, 4):
        return f"{'Step by step' if method.careless else 'Even with partial pivoting'}, {grew}, {swamping}."
    rows = abs(problem.typed[0].doubles).max(axis=1)
    if 10 * rows.max() / rows.min() > max(100, excess):
        return f"The equations differ greatly in size, so a large one was added to a small one, {swamping}."
    return ""


def _spread(part: Part) -> float:
    """How many times its own size was added up for it."""
    if part.truth is None or not part.scale:
        return 1
    return max(1.0, float(precise(30).number(part.truth.size) / part.scale))


def _cancellation(part: Part) -> str:
    spread = _spread(part)
    if spread < 10 or part.error > 100 * part.arithmetic.epsilon * spread * part.own_size:
        return ""
    where = f"The true value, {part.truth_text()}, is what is left of terms {pretty(spread, 1)} times its size"
    return f"{where}, so their round-off swamps it."
