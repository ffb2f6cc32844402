"""What the iterates really came to, and whether they reached it."""

from dataclasses import dataclass
from itertools import pairwise

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.chapters.roots.roots.equation import Equation, Finding
from numexplorer.model.chapters.roots.roots.methods import Answer
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import post_order
from numexplorer.model.truth import patterns


@dataclass(frozen=True)
class Reference:
    found: Finding | None = None  # near the answer, or else in the last bracket
    root: Finding | None = None  # the same, if it is a root that the iterates approach
    reached: bool = False


def find_reference(problem: Problem, equation: Equation, answer: Answer) -> Work[Reference]:
    ending = answer.ending
    if any(node.op == "gamma" for node in post_order([problem.formula])):
        yield from equation.arithmetic.prepare_gamma()
    if ending == "no-bracket" or not answer.steps:
        return Reference()
    found = None
    if is_finite(answer.x):
        x = equation.number(answer.x)
        size = abs(x) + equation.scale
        near = 2 * max(problem.tol, problem.arithmetic.epsilon) * size
        found = yield from equation.locate(x, near, max(near, size / 2))
    if found and found.kind == "root" and ending not in ("not-finite", "digit-limit"):
        # Where round-off swamps f it is as near as this arithmetic can tell, however the iteration ended.
        swamped = equation.lost_in_round_off(*answer.steps[answer.best].point)
        if swamped or _is_near(problem, answer, found):
            return Reference(found, found, reached=True)
    if ends := answer.steps[-1].bracket:
        found = yield from equation.between(*(equation.number(end.x) for end in ends))
    return Reference(found, found if found and found.kind == "root" and _approaches(answer, found) else None)


def _is_near(problem: Problem, answer: Answer, root: Finding) -> bool:
    error, tol = root.distance(answer.x), problem.tol
    if answer.ending in ("cycle", "zero-slope"):
        return error <= max(problem.small_step(answer.x), 4 * problem.arithmetic.epsilon * abs(root.x))
    # A slow method stops some way short. Far short, it has merely stalled.
    return answer.ending == "converged" and error <= max(min(1e5 * tol, 0.02), 2 * tol) * root.size


def _approaches(answer: Answer, root: Finding) -> bool:
    """Cut short by the step limit, the iterates must be closing in on the root or circling it."""
    if answer.ending != "step-limit":
        return answer.ending in ("converged", "digit-limit")
    errors = [root.distance(step.x) for step in answer.steps[-8:]]
    return bool(answer.steps[-1].bracket or all(b < a for a, b in pairwise(errors)) or patterns.period(answer.recent()))
