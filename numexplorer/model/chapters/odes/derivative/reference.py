"""The true derivative at x as typed, and what the formula gives without round-off."""

from dataclasses import dataclass, replace
from typing import Literal

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.odes.derivative.methods import Method
from numexplorer.model.chapters.odes.derivative.problem import Problem
from numexplorer.model.chapters.odes.derivative.quotients import ONE_SIDED, Quotients
from numexplorer.model.chapters.odes.derivative.surroundings import Flaw, Reach, reach_of, worst_flaw
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.notation import plain
from numexplorer.model.truth.judgement import Truth
from numexplorer.model.truth.settling import is_settled, true_values
from numexplorer.model.truth.switches import switches_of

_ONCE_ONLY = {"gamma", "min", "max"}  # the formula language cannot write their second derivatives


@dataclass(frozen=True)
class Absence:
    """Why there is no derivative."""

    kind: Literal["no-value", "isolated", "infinite", "sides-differ"]
    derivative: int = 1  # the first that fails
    sides: tuple[Truth, ...] = ()  # left and right


@dataclass(frozen=True)
class Reference:
    truth: Truth
    unrounded: Truth | None
    reach: Reach
    flaw: Flaw | None  # among the points


def find_reference(problem: Problem, method: Method) -> Work[Reference | Absence | None]:
    formula, wanted = problem.formula, problem.arithmetic.digits + 13
    switches = switches_of("x", [formula])
    truths = (yield from true_values([formula, *switches], wanted, problem.typed_x)).of
    if not is_finite(truths[formula].uncertainty):
        return None
    if not is_finite(truths[formula].value):
        return Absence("no-value")
    x, h = float(problem.x), float(problem.h)
    fits = bool(h and is_finite(x) and is_finite(2 * h))  # a decimal may lie beyond the range of doubles
    reach = (yield from reach_of(formula, truths, x, h)) if fits else Reach()
    quotients = Quotients(formula, problem.typed_x, wanted)
    is_smooth = all(abs(truths[switch].value) > truths[switch].uncertainty for switch in switches)
    truth: Truth | Absence | None = (yield from _by_the_rules(problem, method, wanted)) if is_smooth else None
    if truth is None:
        truth = yield from _by_limits(quotients, method, reach.length if 0 < reach.length < abs(h) else abs(problem.h))
    if not isinstance(truth, Truth):
        return truth
    if truth.value == 0:
        truth = replace(truth, size=(yield from _size_nearby(problem, quotients, method, reach, truth.size)))
    unrounded = yield from quotients.true(method, problem.typed_h)
    ends = [x + offset * h for offset in method.weights]
    flaw = (yield from worst_flaw(formula, min(ends), max(ends))) if fits else None
    return Reference(truth, unrounded if is_finite(unrounded.value + unrounded.uncertainty) else None, reach, flaw)


def _by_the_rules(problem: Problem, method: Method, wanted: int) -> Work[Truth | None]:
    if method.derivative > 1 and any(node.op in _ONCE_ONLY for node in post_order([problem.formula])):
        return None
    slope = problem.formula
    for _ in range(method.derivative):
        slope = derivative(slope, "x")
        yield
    truth = (yield from true_values([slope], wanted, problem.typed_x)).of[slope]
    return truth if is_finite(truth.value) and is_settled(truth, wanted) else None


def _by_limits(quotients: Quotients, method: Method, start: Real) -> Work[Truth | Absence | None]:
    """From both sides, or from the one where f is defined. A second derivative needs a first."""
    for order in range(1, method.derivative + 1):
        sides = []
        for step in (-start, start):
            sides.append((yield from quotients.limit(order, _number(step))))
        limits = tuple(side for side in sides if isinstance(side, Truth))
        if "infinite" in sides:
            return Absence("infinite", order)
        if "unknown" in sides:
            return None
        if not limits:
            return Absence("isolated")
        left, right = limits[0], limits[-1]
        if abs(left.value - right.value) > 2 * (left.uncertainty + right.uncertainty):
            return Absence("sides-differ", order, limits)
    return max(limits, key=lambda limit: precise(20).number(limit.uncertainty))


def _size_nearby(problem: Problem, quotients: Quotients, method: Method, reach: Reach, terms: Real) -> Work[Real]:
    """What a derivative of 0 is judged against: the terms that cancel in it, or its size a little way off."""
    wide, order = precise(20), method.derivative
    length = wide.number(reach.length)
    if not (reach.is_bend and length):
        length = max(length, 2 * abs(wide.number(problem.h)))
    slopes = []
    for way in (-length, length):
        chord = yield from quotients.true(ONE_SIDED[order], _number(way / order))
        if abs(chord.value) > chord.uncertainty and is_finite(chord.value):
            slopes.append(2 * abs(chord.value))  # a chord from a vertex has half the slope that it ends on
    if size := max(wide.number(terms), min(slopes, default=0)):
        return size
    # It is 0 all around, so only the values that were differenced have a size.
    heights = []
    for way in (-length, length):
        found = yield from true_values([problem.formula], 3, Node("+", (problem.typed_x, _number(way))))
        heights.append(found.of[problem.formula].size)
    return min(filter(lambda height: 0 < height < wide.mp.inf, heights), default=0) / length**order


def _number(value: Real) -> Node:
    size = Node("number", text=plain(abs(value), 3))
    return Node("neg", (size,)) if value < 0 else size
