"""What the iterates really came to, and whether they reached it."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from numexplorer.model.arithmetic import is_finite, sign
from numexplorer.model.chapters.roots.roots.convergence import rate_in_theory, rate_observed
from numexplorer.model.chapters.roots.roots.equation import Equation, Finding
from numexplorer.model.chapters.roots.roots.methods import Answer, Method
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.core.numbers import Real, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import post_order
from numexplorer.model.truth import patterns
from numexplorer.model.truth.judgement import MISS
from numexplorer.model.truth.rates import Rate
from numexplorer.model.truth.steadiness import is_steady

# From −1 to 1, and uneven, so that no wave keeps time with them.
_PROBES = [(k + 0.8 * (k * k * math.sqrt(2) % 1)) / 16 - 1 for k in range(32)]


@dataclass(frozen=True)
class Reference:
    found: Finding | None = None  # near the answer, or else in the last bracket
    root: Finding | None = None  # the same, if it is a root that the iterates approach
    reached: bool = False
    is_swamped: bool = False  # the arithmetic's error in f decided the last step
    is_blurred: bool = False  # many roots lie within the answer's last digits, or within its tolerance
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
    root = reference.root
    is_lost = answer.ending == "converged" and not reference.reached  # roots may be too dense for the search
    if is_lost or (root and root.x and reference.reached):
        # Any number near 10¹⁶ is within its last digit of a root of sin x, and so it singles out none.
        last_digits = _last_digits(problem, answer.x, equation, reference.start_is_rounded)
        if (yield from _is_crowded(equation, answer.x, last_digits, root)):
            return Reference(is_blurred=True, start_is_rounded=reference.start_is_rounded)
        radius = _doubt(problem, method, answer, root) if root and not is_lost else 0
        if radius > last_digits and (yield from _is_crowded(equation, answer.x, radius, root)):
            return replace(reference if problem.tol_is_typed else Reference(), is_blurred=True)
    if root is None:
        return reference
    theory = rate_in_theory(method, answer.steps[-1], root)
    return replace(reference, theory=theory, observed=(yield from rate_observed(method, answer.steps, root, theory)))


def _destination(problem: Problem, equation: Equation, answer: Answer) -> Work[Reference]:
    best = answer.steps[answer.best]
    ends = sorted(equation.number(end.x) for end in answer.steps[-1].bracket or ())
    found = None
    if is_finite(answer.x):
        found = yield from equation.locate(equation.number(answer.x), _search_radius(problem, equation, answer))
    if found and ends and not ends[0] - found.uncertainty <= found.x <= ends[1] + found.uncertainty:
        # The nearest root is no excuse if the bracket has closed on a pole, or if the starts left it out.
        held, (low, high) = (yield from equation.between(*ends)), sorted(map(equation.number, problem.starts))
        if held and not (held.kind == found.kind == "root" and low <= found.x <= high):
            found = held
    root = found if found and found.kind == "root" and answer.ending not in ("not-finite", "digit-limit") else None
    # Where round-off swamps f it is as near as this arithmetic can tell, however the iteration ended.
    if root and (equation.noise(*best.point) > 0.1 or _is_near(problem, answer, root)):
        # Noise at an earlier point does not explain an error that the user's tolerance allows anyway.
        is_allowed = problem.tol_is_typed and root.distance(answer.x) <= problem.loose_step(answer.x)
        earlier = () if is_allowed else best.bracket or best.through
        is_swamped = any(equation.noise(*point) > 0.25 for point in (best.point, *earlier))
        return Reference(root, root, reached=True, is_swamped=is_swamped)
    if ends and not (found and found.kind != "root" and ends[0] <= found.x <= ends[1]):
        found = yield from equation.between(*ends)
    if not (found or ends) and answer.ending == "step-limit":
        found = yield from _root_ahead(equation, answer)
    root = found if found and found.kind == "root" and _approaches(answer, found) else None
    return Reference(found, root, is_swamped=_is_spoilt(problem, equation, answer, found))


def _is_spoilt(problem: Problem, equation: Equation, answer: Answer, found: Finding | None) -> bool:
    """Is the arithmetic to blame for a failure?"""
    last, epsilon = answer.steps[-1], problem.arithmetic.epsilon
    if not (epsilon and is_finite(last.x)):
        return False
    if not is_finite(last.fx):
        x = equation.number(last.x)
        h = 4 * epsilon * (abs(x) or equation.scale)
        return is_steady(equation.f(x - h), equation.f(x), equation.f(x + h))
    if answer.ending == "cycle" and problem.seeks_fixed_point and found and found.kind == "root":
        # A fixed point that attracts only weakly gains less in a step than one rounding loses.
        pull = 1 - abs(equation.derivative(found.x, 1) + 1)
        return bool(pull > epsilon and pull * found.distance(last.x) <= 4 * epsilon * found.size)
    return any(equation.noise(*step.point) > 0.25 for step in answer.steps[-2:])


def _root_ahead(equation: Equation, answer: Answer) -> Work[Finding | None]:
    """Iterates that march one way while f falls may just have far to go."""
    xs = [equation.number(step.x) for step in answer.steps[-4:]]
    values = list(map(equation.f, xs))
    ways = {sign(b - a) for a, b in pairwise(xs)}
    if len(ways) != 1 or not all(a and 0 < b / a < 1 for a, b in pairwise(values)):
        return None
    shares = [equation.number(2) ** 2**doublings for doublings in range(11)]
    places = [xs[-1] * share for share in shares]
    if ways != {sign(xs[-1])}:  # towards 0, and perhaps beyond
        places = [*(xs[-1] / share for share in shares), *(-place for place in places)]
    for ahead in places:
        if equation.f(ahead) * values[-1] < 0:
            return (yield from equation.between(xs[-1], ahead))
        yield
    return None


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


def _last_digits(problem: Problem, x: Real, equation: Equation, is_by_chance: bool) -> Wide:
    """Some gaps between the arithmetic's numbers at x. More of them, if a wild step may have led there."""
    size, arithmetic = abs(x), problem.arithmetic
    tries = (size + size * arithmetic.number(2.0**k) * arithmetic.number(arithmetic.epsilon) for k in range(-4, 2))
    gap = next((equation.number(above - size) for above in tries if above != size and is_finite(above)), 0)
    return gap * (1000 if is_by_chance else 24 if equation.number(size) > 100 * equation.scale else 8)


def _doubt(problem: Problem, method: Method, answer: Answer, root: Finding) -> Wide:
    """How much of its tolerance the answer leaves open. A midpoint is near a root only by luck."""
    step = problem.small_step(answer.x)
    is_by_luck = method.erratic and answer.steps[-1].fx != 0
    return step if is_by_luck else min(step, 16 * root.distance(answer.x))


def _is_crowded(equation: Equation, x: Real, radius: Wide, root: Finding | None) -> Work[bool]:
    """Are there four roots or more within this radius of x?"""
    values = []
    for probe in _PROBES if radius else ():
        values.append(equation.f(equation.number(x) + probe * radius))
        yield
    values = list(filter(is_finite, values))
    if root and root.power % 2 == 0:  # such roots show only as turns
        return _sign_changes([b - a for a, b in pairwise(values)]) >= 7
    return _sign_changes(values) >= 4


def _sign_changes(values: list[Wide]) -> int:
    return sum(sign(a) != sign(b) for a, b in pairwise(filter(None, values)))
