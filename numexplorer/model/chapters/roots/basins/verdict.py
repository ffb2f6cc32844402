"""The verdict on a picture, and on the orbit in it."""

from collections.abc import Sequence
from dataclasses import replace

from numexplorer.model.chapters.roots.basins.dynamics import Dynamics
from numexplorer.model.chapters.roots.basins.methods import Answer
from numexplorer.model.chapters.roots.basins.picture import Shares
from numexplorer.model.chapters.roots.basins.polynomial import Root
from numexplorer.model.chapters.roots.basins.problem import Problem
from numexplorer.model.core.verdict import Remedy, Verdict
from numexplorer.model.notation import counted, pretty
from numexplorer.model.truth.judgement import Part, verdict_on, worst


def claim(problem: Problem, orbit: Sequence[complex], answer: Answer, shares: Shares) -> str:
    roots, listed, lost = shares
    reached = sum(share > 0 for share in listed.values())
    within = f"within {counted(problem.max_steps, 'step')}"
    if lost == 1:
        sentences = [f"No start in this window reaches a root {within}."]
    else:
        share = f"{pretty(100 * lost, 2)}%" if lost >= 0.0005 else "under 0.1%"
        rest = f"{share} reach none {within}" if lost else f"all arrive {within}"
        sentences = [f"The starts in this window reach {counted(reached, 'root')}; {rest}."]
    if problem.start is not None:
        sentences.append(_orbit_sentence(problem, orbit, answer, roots))
    return " ".join(sentences)


def judge(problem: Problem, dynamics: Dynamics, shares: Shares, said: str, parts: list[Part] | None) -> Verdict:
    """The roots are checked, and the pixels are not. So a picture never gets the tick."""
    roots, listed, _ = shares
    sentences, warnings, remedy = [said, _accuracy(parts, len(listed))], ["unchecked"] * (parts is None), None
    if problem.tol and problem.tol > dynamics.loosest:
        warnings.append("inaccurate")
        sentences.append("The tolerance is too large to tell the roots apart, so the colours cannot be trusted.")
        remedy = Remedy("Use the default tolerance", {"tol": ""})
    if multiple := next((roots[k] for k in listed if roots[k].multiplicity > 1), None):
        warnings.append("multiple-root")
        sentences.append(f"The root {pretty(multiple.z)} is multiple, so it is approached slowly.")
    if problem.at_precision_limit:
        warnings.append("precision-limit")
        sentences.append("This is the limit of double precision: pixels are only a few doubles apart.")
    if not parts:
        return Verdict("ok", " ".join(filter(None, sentences)), warnings=tuple(warnings), remedy=remedy)
    return replace(verdict_on(parts, *sentences, warnings=warnings, remedy=remedy), is_right=False)


def _accuracy(parts: list[Part] | None, listed: int) -> str:
    if parts == []:
        return ""
    if parts is None or worst(parts).grade == "unchecked":
        return "Not every root could be checked."
    if not (digits := min(part.correct_digits or 0 for part in parts)):
        return "A listed root has no digit right."
    which = "The root is" if listed == 1 else "The roots are"
    if len(parts) < listed:
        which = f"The {len(parts):,} commonest roots are"
    return f"{which} right to {counted(digits, 'digit')}."


def _orbit_sentence(problem: Problem, orbit: Sequence[complex], answer: Answer, roots: list[Root]) -> str:
    start, taken = f"From z₀ = {pretty(orbit[0], 4)}", len(orbit) - 1
    if answer.reaches is not None:
        return f"{start} it reaches {pretty(roots[answer.reaches].z, 4)} in {counted(taken, 'step')}."
    if answer.converged:
        return f"{start} it stalls at {pretty(orbit[-1], 4)}, which is no root."
    if taken < problem.max_steps:
        return f"{start} it stops at {pretty(orbit[-1], 4)}, where f/f′ is not finite."
    return f"{start} it never settles."
