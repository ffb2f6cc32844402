"""How many digits a formula lost, where, and whether its rewrite does better."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from numexplorer.model.arithmetic import is_finite, is_nan
from numexplorer.model.chapters.floats.roundoff.methods import Step
from numexplorer.model.chapters.floats.roundoff.problem import Problem
from numexplorer.model.chapters.floats.roundoff.reference import Reference
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.verdict import Verdict, failed
from numexplorer.model.notation import pretty
from numexplorer.model.truth.judgement import UNCHECKED, Part, Truth, known_digits, verdict_on


def claim(steps: Sequence[Step]) -> str:
    return f"f gives {pretty(steps[-1].value)}."


def judge(problem: Problem, listings: Mapping[str, Sequence[Step]], references: Mapping[str, Reference]) -> Verdict:
    steps, reference = listings["formula"], references.get("formula")
    if reference is None or reference.truth is None:
        why = f"Even {reference.digits:,} digits do not settle the true value." if reference else UNCHECKED
        return verdict_on([Part(steps[-1].value, None, problem.arithmetic)], claim(steps), why)
    if not is_finite(reference.truth.value):
        lacks = "real" if is_nan(reference.truth.value) else "finite"
        given = f" Only rounding lets it give {pretty(steps[-1].value, 3)}." * is_finite(steps[-1].value)
        return failed("not-finite", f"f has no {lacks} value at x = {pretty(problem.x)}.{given}")
    f = _part(steps, reference.truth, problem.arithmetic)
    parts, sentences, warnings = [f], [_lead(f), _cause(f, steps, reference)], []
    if "rewritten" in listings:
        truth = references["rewritten"].truth
        if truth and _is_another(truth, reference.truth, problem.arithmetic):
            sentences.append(f"g is another function: {_other_value(truth, reference.truth)}.")
            warnings.append("not-equivalent")
        else:
            parts.append(g := _part(listings["rewritten"], truth, problem.arithmetic))
            gives = f"gives {g.shown()}" if not is_finite(g.value) else f"has {_error_text(g).removeprefix('with ')}"
            sentences.append(f"The rewrite g {gives}.")
    if not all(is_finite(part.value) for part in parts):
        message = " ".join(filter(None, sentences))
        return Verdict("ok", message, warnings=("inaccurate", *warnings), correct_digits=0)
    verdict = verdict_on(parts, *sentences, warnings=warnings)
    # What is left over where 0 is due has no digit of its own right, so it earns no tick.
    is_right = verdict.is_right and reference.culprit is None and not any(map(_is_left_over, parts))
    return replace(verdict, is_right=is_right, warnings=tuple(sorted(verdict.warnings)))


def _part(steps: Sequence[Step], truth: Truth | None, arithmetic: Arithmetic) -> Part:
    """The formula is its own method, so all of its error is round-off."""
    return Part(steps[-1].value, truth, arithmetic, unrounded=truth.value if truth else None)


def _lead(part: Part) -> str:
    if not is_finite(part.value):
        return f"f gives {pretty(part.value)}, but the true value is {part.truth_text()}."
    true = f": the true value is {part.truth_text()}" if part.correct_digits == 0 or _is_left_over(part) else ""
    return f"f gives {part.shown()}, {_error_text(part)}{true}."


def _is_left_over(part: Part) -> bool:
    """Is the true value 0, and the answer not?"""
    return bool(part.truth and not part.truth.value and part.value)


def _error_text(part: Part) -> str:
    if part.truth and part.truth.value and part.error and part.is_measured:
        return f"with a relative error of {pretty(part.error / part.own_size, 2)}"
    return part.error_text()


def _cause(part: Part, steps: Sequence[Step], reference: Reference) -> str:
    if reference.culprit is None:
        return f"Beside terms of size {pretty(part.own_size, 2)}, that is ordinary rounding." * _is_left_over(part)
    step = steps[reference.culprit]
    name, truth = f"“{step.name}”", reference.truths[step.node]
    before = max((reference.errors.get(argument, 0) for argument in step.used), default=0)
    if is_nan(step.value):
        return f"{name} has no value for the rounded numbers, and the rest cannot recover."
    if not is_finite(step.value):
        fate = "is given a 0 that rounding made" if 0 in step.operands else "overflows"
        return f"{name} {fate}, and the rest cannot recover."
    terms = [abs(reference.truths[argument].value) for argument in step.used if argument in reference.truths]
    if step.node.op in ("+", "-", "=") and 2 * abs(truth.value) < max(terms, default=0):
        return f"Cancellation in {name}: {_cancelling(step, part.arithmetic.digits)}."
    if step.value == 0 and before < 0.1 and step.node.op in ("*", "/", "^", "exp", "variable", "number"):
        return f"{name} underflows to 0."
    error, epsilon = reference.errors[step.node], part.arithmetic.epsilon
    if error < 4 * max(before, epsilon):
        return "Many small errors add up, and no one operation is to blame."
    return f"{name} magnifies the error that it is given." if before else f"{name} loses the digits."


def _cancelling(step: Step, most: int) -> str:
    if not step.value:
        return f"both numbers have been rounded to {pretty(abs(step.operands[0]))}, so nothing is left"
    for digits in range(4, max(most, 4) + 1):  # enough to tell them apart
        a, b = (pretty(operand, digits) for operand in step.operands)
        if a.lstrip("−") != b.lstrip("−"):
            break
    return f"the leading digits of {a} and {b} cancel, leaving their rounding errors"


def _is_another(g: Truth, f: Truth, arithmetic: Arithmetic) -> bool:
    """A rewrite may be a series cut short, so it need agree to only half the digits."""
    gap = Part(g.value, f, arithmetic)
    return not gap.error <= gap.own_size * max(math.sqrt(arithmetic.epsilon), 1e-12)


def _other_value(g: Truth, f: Truth) -> str:
    if not is_finite(g.value):
        return "it has no finite value here"
    digits = next((count for count in range(6, 14) if known_digits(g, count) != known_digits(f, count)), 14)
    return f"its true value is {known_digits(g, digits + (digits > 6))}"
