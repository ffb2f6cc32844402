"""The verdict on Newton's method. It succeeds only where the reference has found a root."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from numexplorer.model.arithmetic import TooManyDigits, doubles
from numexplorer.model.chapters.systems.nonlinear.methods import Step
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, norm
from numexplorer.model.chapters.systems.nonlinear.reference import Obstacle, Reference
from numexplorer.model.chapters.systems.nonlinear.sizes import first_sizes
from numexplorer.model.core.verdict import Remedy, Verdict, failed
from numexplorer.model.inputs import MAX_STEPS
from numexplorer.model.notation import counted, display_name, pretty
from numexplorer.model.truth import patterns
from numexplorer.model.truth.judgement import UNCHECKED, Part, Truth, cause_of, verdict_on, worst

_NAMED = 4  # unknowns are written out


def claim(problem: Problem, steps: Sequence[Step]) -> str:
    return f"{_place(problem, steps[-1])} after {counted(len(steps) - 1, 'step')}."


def unchecked(problem: Problem, steps: Sequence[Step]) -> Verdict:
    return Verdict("ok", f"{claim(problem, steps)} {UNCHECKED}", warnings=("unchecked",))


def judge(problem: Problem, steps: Sequence[Step], reference: Reference) -> Verdict:
    parts, after = _parts(problem, steps[-1], reference), f"after {counted(len(steps) - 1, 'step')}"
    if reference.crowded is not None:
        name = parts[reference.crowded].name
        why = f"This singles out no root: {name} is so large that the equations swing to and fro within its tolerance."
        return Verdict("ok", f"{claim(problem, steps)} {why} Start nearer to a root.", warnings=("inaccurate",))
    part, warnings = worst(parts), ("multiple-root",) * reference.is_singular
    most = 10 if len(parts) < 3 else 7
    found = _listed([f"{each.name} = {each.shown(most if each.grade == 'right' else 14)}" for each in parts])
    where = f" in {part.name}" * (len(parts) > 1 and (part.is_measured or part.grade != "right"))
    lead = f"{found} {after}, {part.error_text()}{where}."
    cause, remedy = _cause(problem, steps[-1], part, reference.is_rounded), None
    if cause and problem.tol > problem.arithmetic.tolerance and not reference.is_rounded:
        remedy = Remedy("Use the default tolerance", {"tol": ""})
    if reference.is_singular:
        slow = "The Jacobian is singular at this root" + ", so convergence is only linear" * bool(part.is_measured)
        return verdict_on(parts, lead, f"{slow}.", cause, warnings=warnings, remedy=remedy)
    rate = None if cause else reference.rate_of(steps, problem.arithmetic.epsilon)
    if rate and 1.5 < rate.order < 3.5:
        cause = f"Observed order {rate.order:.2f}; theory says {'2' if rate.order < 2.5 else 'at least 2'}."
    return verdict_on(parts, lead, cause, remedy=remedy)


def _cause(problem: Problem, last: Step, part: Part, is_rounded: bool) -> str:
    if is_rounded:
        is_ours = part.grade == "as-asked" or (part.grade == "missed" and not problem.tol_given)
        return f"Round-off in {problem.arithmetic.title} hides the rest." if is_ours else cause_of(part)
    if (
        part.grade in ("missed", "no-digit")
        and 10 * part.scale < norm(last.x)
        and part.error < problem.tol * norm(last.x)
    ):
        return f"The tolerance goes by the largest unknown, so {part.name} stopped short of {part.truth_text()}."
    if problem.tol_given and part.correct_digits == 0:
        return f"This tolerance leaves no digit right: the true {part.name} is {part.truth_text()}."
    return cause_of(part)


def _parts(problem: Problem, last: Step, reference: Reference) -> list[Part]:
    parts, whole = [], problem.tol * (norm(last.x) + problem.scale)
    for k, (name, size) in enumerate(zip(problem.names, reference.sizes, strict=True)):
        truth, own = Truth(reference.root[k], reference.uncertainty[k], size), 2 * problem.tol * size
        part = Part(last.x[k], truth, problem.arithmetic, display_name(name), own, problem.tol_given)
        if problem.tol_given:
            # It goes by the largest unknown. A small one is held to its own size, unless only round-off is left in it.
            harmless = reference.is_rounded * math.sqrt(problem.arithmetic.epsilon) * size / 100
            part = replace(part, allowed=min(whole, max(own, harmless)))
        elif reference.is_rounded and not reference.is_singular:  # it went as far as the arithmetic goes
            part = replace(part, allowed=None)
        parts.append(replace(part, unrounded=truth.value) if reference.is_rounded else part)
    return parts


def _listed(named: list[str]) -> str:
    return ", ".join(named[:_NAMED] + ["…"] * (len(named) > _NAMED))


def _place(problem: Problem, step: Step) -> str:
    digits = min(problem.arithmetic.digits, 7)
    return _listed(
        [f"{display_name(name)} = {pretty(x, digits)}" for name, x in zip(problem.names, step.x, strict=True)]
    )


def failure(problem: Problem, steps: Sequence[Step], ending: str, obstacle: Obstacle) -> Verdict:
    if ending == "digit-limit":
        return failed(ending, TooManyDigits().cause, TooManyDigits().remedy)
    units, where = first_sizes(steps), _place(problem, steps[-1])
    limit, title = counted(problem.max_steps, "step"), problem.arithmetic.title
    if obstacle == "on-its-way":
        more = min(10 * problem.max_steps, MAX_STEPS)
        remedy = Remedy(f"Allow {more:,} steps", {"max_steps": str(more)}) if more > problem.max_steps else None
        return failed(ending, f"Still on its way to a root at the limit of {limit}. It ends at {where}.", remedy)
    xs = [doubles(step.x) / np.where(units > 0, units, 1) for step in steps[-70:]]
    sizes, changes = list(map(norm, xs)), [norm(b - a) for a, b in pairwise(xs)]
    # An unknown that grows back towards the size of its start is not running away.
    if patterns.runs_away(sizes, changes, ending != "step-limit") and not sizes[-1] <= 1:
        return failed("diverged", "Diverged: the iterates and their steps keep growing. Start nearer to a root.")
    if ending == "step-limit" and patterns.period([float(x @ np.sqrt(np.arange(len(x)) + 2)) for x in xs]):
        ending = "cycle"
    messages = {
        "cycle": f"Caught in a cycle through {where}, which it will never leave.",
        "singular": f"The Jacobian is singular at {where}, so the linear equations give no step. Start elsewhere.",
        "not-finite": f"The equations or their derivatives have no finite value at {where}.",
        "converged": f"The steps or the values became tiny at {where}, but there is no root there.",
        "step-limit": f"No convergence in {limit}, the limit. It ends at {where}.",
    }
    if obstacle == "dependent":
        messages["singular"] = (
            f"The Jacobian is singular at {where} and all around, as when equations repeat or contradict each other. "
            "So the linear equations give no step."
        )
    elif obstacle == "arithmetic":
        messages["singular"] = f"Round-off in {title} has made the Jacobian singular at {where}, although it is not."
        messages["not-finite"] = (
            f"The equations have finite values at {where}, but {title} cannot compute them: "
            "part of a formula overflows or is rounded away."
        )
    return failed("false-root" if ending == "converged" else ending, messages[ending])
