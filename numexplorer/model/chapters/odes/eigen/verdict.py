"""The verdict on an eigenvalue problem."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.boundary import MAX_SHOTS
from numexplorer.model.chapters.odes.eigen.methods import Answer, Method, Step
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.chapters.odes.eigen.reference import Reference
from numexplorer.model.core.verdict import Verdict, failed
from numexplorer.model.notation import counted, pretty, subscript
from numexplorer.model.truth.judgement import Part, cause_of, verdict_on, worst

_SHOOTING_ERROR = 1e-8  # that shooting is held to, as a share of an eigenvalue's size
_FAILURES = {  # by ending: the reason and the message
    "bad-q": ("not-finite", "q is too large or has no value at x = {}."),
    "singular": ("not-finite", "A shot could not cross the interval: q is singular or too large somewhere in it."),
    "lost": ("not-finite", "The shot with λ = {} could not cross the interval. Try other guesses."),
    "false-root": ("false-root", "The secant method stalls at λ = {}, which is no eigenvalue."),
    "zero-slope": ("zero-slope", "F(λ) is the same for two guesses, so the secant is flat."),
    "step-limit": ("step-limit", f"The secant method did not settle within {MAX_SHOTS} shots. Try other guesses."),
}


def failure(answer: Answer) -> Verdict:
    reason, message = _FAILURES[answer.ending]
    return failed(reason, message.format(pretty(answer.at)))


def _root(mu: float, digits: int) -> str:
    return pretty(math.sqrt(mu), digits) if mu >= 0 else f"√({pretty(mu, digits)})"


def _listed(roots: list[str]) -> str:
    return f"λ = {', '.join(roots[:4])}{', …' * (len(roots) > 4)}."


def claim(found: Mapping[int, float]) -> str:
    return _listed([_root(mu, 7) for mu in found.values()])


def judge(
    problem: Problem, method: Method, steps: Sequence[Step], found: Mapping[int, float], reference: Reference
) -> Verdict:
    parts = {k: _part(problem, method, k, mu, reference) for k, mu in found.items()}
    every = list(parts.values())
    digits = [7 if part.correct_digits is None else min(max(part.correct_digits + 2, 3), 10) for part in every]
    lead, poorest = _listed(list(map(_root, found.values(), digits))), worst(every)
    if poorest.truth is None:
        is_hopeless = any(reference.get(k, True) is None for k in found)
        which = "these" if poorest is every[0] else f"those from λ{subscript(every.index(poorest) + 1)} on"
        why = "q is too singular or too rough" if is_hopeless else "There was no time"
        return verdict_on(every, lead, f"{why} to check {which if len(every) > 1 else 'this'}.")
    error = f"{poorest.name} = {poorest.shown(12)}, {poorest.error_text()}."
    error = f"For its size, the least accurate is {error}" if len(every) > 1 else f"So {error}"
    cause = cause_of(poorest)
    if poorest.grade == "missed":
        cause = f"The shots missed something: the true {poorest.name} is {poorest.truth_text()}."
    elif poorest.grade == "no-digit" and not method.shoots:
        cause = f"The grid is too coarse for it: the true {poorest.name} is {poorest.truth_text()}."
    elif problem.guesses and not cause:
        zeros = next(iter(found))
        lead = f"{lead[:-1]}, after {counted(len(steps), 'shot')}."
        cause = f"Its mode has {counted(zeros, 'zero')} inside, so it is eigenvalue number {zeros + 1}."
    elif method.shoots and not cause:
        modes = "The mode has no zero" if len(every) == 1 else f"The modes have 0 to {len(every) - 1} zeros"
        cause = f"{modes} inside, so no eigenvalue was skipped."
    return verdict_on(every, lead, error, cause)


def _part(problem: Problem, method: Method, k: int, mu: float, reference: Reference) -> Part:
    part = Part(mu, reference.get(k), DOUBLE, f"λ{subscript(k + 1)}²")
    if not (method.shoots and part.truth):
        return part
    return replace(part, allowed=_SHOOTING_ERROR * problem.size_of(float(part.truth.value)))
