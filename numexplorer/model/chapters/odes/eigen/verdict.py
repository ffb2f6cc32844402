"""The verdict on an eigenvalue problem."""

import math
from collections.abc import Sequence

from numexplorer.model.chapters.odes.boundary import MAX_SHOTS
from numexplorer.model.chapters.odes.eigen.methods import Answer, Method, Step, eigenvalues
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.chapters.odes.eigen.reference import Reference
from numexplorer.model.core.verdict import Verdict, failed
from numexplorer.model.notation import counted, pretty

_FAILURES = {  # by ending: the reason and the message
    "bad-q": ("not-finite", "q is too large or has no value at x = {}."),
    "singular": ("not-finite", "A shot could not cross the interval: q is singular or too large somewhere in it."),
    "lost": ("not-finite", "The shot with λ = {} could not cross the interval. Try other guesses."),
    "false-root": ("false-root", "The secant method stalls at λ = {}, which is no eigenvalue."),
    "zero-slope": ("zero-slope", "F(λ) is the same for two guesses, so the secant is flat."),
    "step-limit": ("step-limit", f"The secant method did not settle within {MAX_SHOTS} shots. Try other guesses."),
}


def judge(problem: Problem, method: Method, steps: Sequence[Step], answer: Answer, reference: Reference) -> Verdict:
    if answer.ending != "done":
        reason, message = _FAILURES[answer.ending]
        return failed(reason, message.format(pretty(answer.at)))
    found, count = eigenvalues(problem, steps, answer), problem.count
    if problem.guesses:
        mode = f"Its mode has {counted(answer.zeros, 'zero')} inside, so it is eigenvalue number {answer.zeros + 1}."
        return Verdict("ok", f"λ = {pretty(math.sqrt(found[0]), 10)}, after {counted(len(steps), 'shot')}. {mode}")
    values = ", ".join(pretty(math.sqrt(mu), 7) if mu >= 0 else f"√({pretty(mu)})" for mu in found[:4])
    message = f"λ = {values}{', …' * (count > 4)}."
    if method.shoots:
        zeros = "The mode has no zero" if count == 1 else f"The modes have 0 to {count - 1} zeros"
        return Verdict("ok", f"{message} {zeros} inside, so no eigenvalue was skipped.")
    if math.isnan(reference[0]):
        return Verdict("ok", f"{message} q is singular, so shooting cannot check these.", warnings=("unchecked",))
    return Verdict("ok", f"{message} The first λ² is off by {pretty(abs(found[0] - reference[0]), 2)}.")
