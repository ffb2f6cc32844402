"""How many digits a formula lost, where, and whether its rewrite does better."""

import math

from numexplorer.model.arithmetic import is_finite, is_nan
from numexplorer.model.chapters.floats.roundoff.listing import Listing, Step
from numexplorer.model.chapters.floats.roundoff.problem import Problem
from numexplorer.model.chapters.floats.roundoff.reference import relative_error
from numexplorer.model.core.verdict import Verdict, failed
from numexplorer.model.notation import pretty


def judge(problem: Problem, f: Listing, g: Listing | None) -> Verdict:
    last, half, digits = f.steps[-1], math.sqrt(problem.arithmetic.epsilon), min(problem.arithmetic.digits, 10)
    if is_nan(last.true):
        return failed("not-finite", f"f has no real value at x = {pretty(problem.x)}, in any precision.")
    if not f.reference.trusted:
        return failed("no-reference", f"Even {f.reference.digits:,} digits do not settle the true value.")
    message, warnings = f"f gives {pretty(last.value, digits)}", ("inaccurate",) * (last.error > half)
    if last.error == 0:
        message += ", with no error at all."
    elif f.culprit is None:
        message += f", with a relative error of only {pretty(last.error, 2)}."
    else:
        message += f" in place of {pretty(last.true, digits)}. {_blame(f.steps[f.culprit])}"
    if g and relative_error(g.steps[-1].true, last.true) > max(half, 1e-12):
        message += f" g is another function: its true value is {pretty(g.steps[-1].true)}."
        warnings += ("not-equivalent",)
    elif g:
        message += f" The rewrite g has a relative error of {pretty(g.steps[-1].error, 2)}."
    return Verdict("ok", message, warnings=warnings)


def _blame(step: Step) -> str:
    operands = [pretty(operand, 4) for operand in step.operands]
    for digits in range(5, 18):  # enough to tell them apart, if they differ
        if step.value and len(operands) == 2 and operands[0].lstrip("−") == operands[1].lstrip("−"):
            operands = [pretty(operand, digits) for operand in step.operands]
    if not is_finite(step.value):
        return f"“{step.name}” {'has no value' if is_nan(step.value) else 'overflows'}, and the rest cannot recover."
    if step.node.op in ("+", "-", "="):
        a, b = operands
        return (
            f"Cancellation in “{step.name}”: the leading digits of {a} and {b} cancel, leaving their rounding errors."
        )
    if step.value == 0 and step.error_before < 0.1 and step.node.op in ("*", "/", "^", "exp", "variable", "number"):
        return f"“{step.name}” underflows to 0."
    return f"“{step.name}” magnifies the error that it is given." if operands else f"“{step.name}” loses the digits."
