"""What the iterates really came to, and whether they reached it."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from numexplorer.model.arithmetic import is_finite, sign
from numexplorer.model.chapters.roots.roots.convergence import rate_in_theory, rate_observed
from numexplorer.model.chapters.roots.roots.equation import Equation, Finding
from numexplorer.model.chapters.roots.roots.methods import Answer, Method
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.core.numbers import Arithmetic, Real, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import post_order
from numexplorer.model.truth import patterns
from numexplorer.model.truth.judgement import MISS
from numexplorer.model.truth.rates import Rate

# From −1 to 1, and uneven, so that no wave keeps time with them.
_PROBES = [(k + 0.8 * (k * k * math.sqrt(2) % 1)) / 16 - 1 for k in range(32)]


@dataclass(frozen=True)
class Reference:
    found: Finding | None = None  # near the answer, or else in the last bracket
    root: Finding | None = None  # the same, if it is a root that the iterates approach
    reached: bool = False
    is_swamped: bool = False  # round-off in f decided the last step
    blur: Wide | None = None  # the answer's last digit or tolerance, if many roots lie within reach of that
    start_is_rounded: bool = False  # as typed, the tangent there is flat, or the bracket holds a root
    theory: Rate | None = None
    observed: Rate | None = None


def find_reference(problem: Problem, method: Method, equation: Equation, answer: Answer) -> Work[Reference]:
    if any(node.op == "gamma" for node in post_order([problem.formula])):
        yield from equation.arithmetic.prepare_gamma()
    if not answer.steps:
        return Reference()
    if answer.ending == "no-bracket":
        a, b = equation.typed_starts()
        holds_root = equation.vanishes_at(a) or equation.vanishes_at(b) or equation.f(a) * equation.f(b) < 0
        return Reference(start_is_rounded=holds_root)
    reference = yield from _destination(problem, equation, answer)
    reference = replace(reference, start_is_rounded=_starts_flat(equation, answer))
    if (root := reference.root) is None:
        return reference
    if reference.reached and (blur := (yield from _blur(problem, answer.x, root))):
        if not problem.tol_is_typed or blur == _spacing(answer.x, problem.arithmetic, equation):
            return Reference(blur=blur, start_is_rounded=reference.start_is_rounded)
        return replace(reference, blur=blur)
    theory = rate_in_theory(method, answer.steps[-1], root)
    return replace(reference, theory=theory, observed=(yield from rate_observed(method, answer.steps, root, theory)))


def _destination(problem: Problem, equation: Equation, answer: Answer) -> Work[Reference]:
    best = answer.steps[answer.best]
    ends = sorted(equation.number(end.x) for end in answer.steps[-1].bracket or ())
    found = None
    if is_finite(answer.x):
        found = yield from equation.locate(equation.number(answer.x), _search_radius(problem, equation, answer))
    if found and ends and not ends[0] - found.uncertainty <= found.x <= ends[1] + found.uncertainty:
        found = (yield from equation.between(*ends)) or found  # a neighbour is not what the bracket closed on
    root = found if found and found.kind == "root" and answer.ending not in ("not-finite", "digit-limit") else None
    # Where round-off swamps f it is as near as this arithmetic can tell, however the iteration ended.
    if root and (equation.noise(*best.point) > 0.1 or _is_near(problem, answer, root)):
        is_swamped = any(equation.noise(*point) > 0.25 for point in (best.point, *(best.bracket or best.through)))
        return Reference(root, root, reached=True, is_swamped=is_swamped)
    if ends and not (found and found.kind != "root" and ends[0] <= found.x <= ends[1]):
        found = yield from equation.between(*ends)
    return Reference(found, found if found and found.kind == "root" and _approaches(answer, found) else None)


def _search_radius(problem: Problem, equation: Equation, answer: Answer) -> Wide:
    x = abs(equation.number(answer.x))
    size = x + problem.start_size or equation.scale
    radius = max(size / 2, 2 * max(problem.tol, problem.arithmetic.epsilon) * size)
    if answer.ending == "converged" and problem.residual(*answer.steps[answer.best].point) != 0:
        radius = max(radius, min(MISS * problem.tol, 2) * size)  # a slow method stops many steps' lengths short
    return max(radius, 2 * x) if x < equation.scale / 10 and problem.may_vanish_at_zero else radius


def _is_near(problem: Problem, answer: Answer, root: Finding) -> bool:
    error, step = root.distance(answer.x), problem.loose_step(answer.x)
    if answer.ending in ("cycle", "zero-slope"):
        return bool(error <= max(step, 4 * problem.arithmetic.epsilon * root.size))
    if answer.ending != "converged":
        return False
    size = abs(root.x) + problem.start_size
    if error <= max(min(1e5 * problem.tol, 0.02), 2 * problem.tol) * size:
        return True
    # A slow method stops some way short. If it is far short and has hardly moved, it has merely stalled.
    is_closing = answer.steps[-1].bracket or all(root.distance(each.x) > error for each in answer.steps[-2:-1])
    has_moved = 2 * error <= min(map(root.distance, problem.starts))
    is_short = 2 * error <= abs(root.x) and error <= MISS * step
    return bool(is_closing and (is_short or (has_moved and 2 * error <= max(size, root.size))))


def _approaches(answer: Answer, root: Finding) -> bool:
    """Cut short by the step limit, the iterates must be closing in on the root or circling it."""
    if answer.ending != "step-limit":
        return answer.ending in ("converged", "digit-limit")
    errors = [root.distance(step.x) for step in answer.steps[-8:]]
    return bool(answer.steps[-1].bracket or all(b < a for a, b in pairwise(errors)) or patterns.period(answer.recent()))


def _starts_flat(equation: Equation, answer: Answer) -> bool:
    """Does the first tangent owe its slope to rounding alone, as that of sin x at π/2 does?"""
    slope = answer.steps[1].slope if len(answer.steps) > 1 else None
    if slope is None:
        return False
    return bool(abs(equation.derivative(equation.typed_starts()[0], 1)) * 10**10 < abs(equation.number(slope)))


def _spacing(x: Real, arithmetic: Arithmetic, equation: Equation) -> Wide:
    """From x to the next number of its arithmetic."""
    size = abs(x)
    tries = (size + arithmetic.number(arithmetic.epsilon * 2.0**k) * size for k in range(-4, 2))
    return next((equation.number(above - size) for above in tries if above != size and is_finite(above)), 0)


def _blur(problem: Problem, x: Real, root: Finding) -> Work[Wide | None]:
    """Any number near 10¹⁶ is within its last digit of a root of sin x, and so it singles out none."""
    equation, spacing, step = root.equation, _spacing(x, problem.arithmetic, root.equation), problem.small_step(x)
    if not root.x:
        return None
    if spacing and (yield from _is_crowded(root, 8 * spacing)):
        return spacing
    radius = min(step, 16 * root.distance(x))
    return equation.number(step) if radius > 8 * spacing and (yield from _is_crowded(root, radius)) else None


def _is_crowded(root: Finding, radius: Wide) -> Work[bool]:
    """Are there four roots or more within this radius?"""
    values = []
    for probe in _PROBES:
        values.append(root.equation.f(root.x + probe * radius))
        yield
    values = list(filter(is_finite, values))
    if root.power % 2 == 0:  # such roots show only as turns
        return _sign_changes([b - a for a, b in pairwise(values)]) >= 7
    return _sign_changes(values) >= 4


def _sign_changes(values: list[Wide]) -> int:
    return sum(sign(a) != sign(b) for a, b in pairwise(filter(None, values)))
