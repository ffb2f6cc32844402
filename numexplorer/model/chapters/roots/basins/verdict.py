"""The verdict on a picture, and on the orbit in it."""

from collections.abc import Sequence

from numexplorer.model.chapters.roots.basins.methods import Answer
from numexplorer.model.chapters.roots.basins.picture import Shares
from numexplorer.model.chapters.roots.basins.polynomial import Root
from numexplorer.model.chapters.roots.basins.problem import Problem
from numexplorer.model.core.verdict import Verdict
from numexplorer.model.notation import counted, pretty


def judge(problem: Problem, orbit: Sequence[complex], answer: Answer, shares: Shares) -> Verdict:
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
    warnings = []
    if multiple := next((roots[k] for k in listed if roots[k].multiplicity > 1), None):
        warnings.append("multiple-root")
        sentences.append(f"The root {pretty(multiple.z)} is multiple, so it is approached slowly.")
    if problem.at_precision_limit:
        warnings.append("precision-limit")
        sentences.append("This is the limit of double precision: pixels are only a few doubles apart.")
    return Verdict("ok", " ".join(sentences), warnings=tuple(warnings))


def _orbit_sentence(problem: Problem, orbit: Sequence[complex], answer: Answer, roots: list[Root]) -> str:
    start, taken = f"From z₀ = {pretty(orbit[0], 4)}", len(orbit) - 1
    if answer.reaches is not None:
        return f"{start} it reaches {pretty(roots[answer.reaches].z, 4)} in {counted(taken, 'step')}."
    if answer.converged:
        return f"{start} it stalls at {pretty(orbit[-1], 4)}, which is no root."
    if taken < problem.max_steps:
        return f"{start} it stops at {pretty(orbit[-1], 4)}, where f/f′ is not finite."
    return f"{start} it never settles."
