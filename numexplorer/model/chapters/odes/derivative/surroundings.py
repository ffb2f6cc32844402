"""What f does around x: how soon it bends, and where it breaks among the points."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from numexplorer.model.arithmetic import is_finite, sign
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import Function, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import function_of, operations
from numexplorer.model.formula.tree import Node, is_e, post_order
from numexplorer.model.truth.enclosure import INTERVALS, around
from numexplorer.model.truth.judgement import Truth
from numexplorer.model.truth.survey import survey
from numexplorer.model.truth.switches import switches_of, zero_between

_STRAIGHT = {"+", "-", "=", "*", "neg", "parameter", "min", "max", "abs", "sign"}
_RELATIVE = {"/", "^", "sqrt", "cbrt", "log", "log2", "log10"}  # these bend as their argument nears 0
_MOST_BREAKS = 4
_DIGITS = 200


@dataclass(frozen=True)
class Reach:
    """How far from x is still nearby. It is 0 for a formula that looks the same at every scale, as x² does at 0."""

    length: float = 0.0
    is_bend: bool = False  # f changes its ways beyond it; else it is only the size of x, or where f has grown by half


def reach_of(formula: Node, truths: Mapping[Node, Truth], x: float, h: float) -> Work[Reach]:
    """f has bent once the argument of a wave has moved by about 1, or that of a power by half itself."""
    distances = abs(h) * 2.0 ** np.arange(-1000, 1000)
    xs = around(x + np.outer([-1, 1], distances))
    bounds = {node: xs for node in post_order([formula]) if node.op == "variable"}

    def distance(part: Node, is_relative: bool) -> float:
        value = float(truths[part].value)
        move = abs(value) / 2 if is_relative else 1.5
        moved = (bounds[part].low > value + move) | (bounds[part].high < value - move)
        return float(distances[moved.any(axis=0)].min(initial=math.inf)) / 2 if move and moved.ndim else math.inf

    reach = math.inf
    for node, function, arguments in operations([formula], INTERVALS):
        bounds[node] = function(*(bounds[argument] for argument in arguments))
        if arguments and node.op not in _STRAIGHT:
            is_exponential = node.op == "^" and (is_e(node.args[0]) or not bounds[arguments[0]].low.ndim)
            part = arguments[-1] if node.op == "/" or is_exponential else arguments[0]
            reach = min(reach, distance(part, node.op in _RELATIVE and not is_exponential))
        yield
    if reach < math.inf:
        return Reach(reach, is_bend=True)
    return Reach(max(filter(math.isfinite, (abs(x), distance(formula, True)))))


@dataclass(frozen=True)
class Flaw:
    kind: Literal["corner", "jump", "pole", "swings", "gap"]
    x: Wide
    effect: Wide  # the most that it can do to a first difference


def worst_flaw(formula: Node, low: float, high: float) -> Work[Flaw | None]:
    """f can only break where one of its switches is 0. Whether it does is seen from both sides."""
    switches, width = switches_of("x", [formula]), high - low
    if not switches or not 1e-12 * max(abs(low), abs(high)) < width < math.inf:
        return None
    breaks = (yield from survey([formula], "x", low - width / 1000, high + width / 1000)).breaks
    f, flaws = function_of(formula, ["x"], precise(_DIGITS)), []
    for each in sorted(breaks, key=lambda each: abs(each.low - (low + high) / 2))[:_MOST_BREAKS]:
        for switch in switches:
            zero = yield from zero_between(switch, "x", each.low, each.high, 50)
            if zero is not None and (flaw := _flaw_at(f, precise(_DIGITS).number(zero), width)):
                margin = min(zero - low, high - zero) / width
                # A corner at the last point does no harm, but a jump there does.
                flaws += [flaw] * (margin > (1e-4 if flaw.kind in ("corner", "gap") else -1e-4))
                break
    return max(flaws, key=lambda flaw: flaw.effect, default=None)


def _flaw_at(f: Function, x: Wide, width: float) -> Flaw | None:
    """By what fails to shrink as the two sides close in."""
    rises, jumps, turns = [], [], []
    for d in (precise(_DIGITS).number(width) / 10**digits for digits in (8, 16)):
        far_left, left, right, far_right = (f(x + k * d) for k in (-2, -1, 1, 2))
        if not is_finite(far_left + left + right + far_right):
            return Flaw("gap", x, math.inf)
        noise = (abs(left) + abs(right)) / 10 ** (_DIGITS // 3)
        rises.append(max(abs(far_right - right) + abs(left - far_left) - noise, 0))
        jumps.append(abs(right - left))
        turns.append(abs((far_right - right) - (left - far_left)) / d)
    if rises[1] > rises[0] / 20 > 0:
        return Flaw("pole" if _climbs(f, x, width) or _climbs(f, x, -width) else "swings", x, math.inf)
    if jumps[1] > max(jumps[0] / 2, rises[1] + noise):
        return Flaw("jump", x, 2 * jumps[1] / width)
    return Flaw("corner", x, turns[1]) if turns[1] > turns[0] / 2 > 0 else None


def _climbs(f: Function, x: Wide, width: float) -> bool:
    """Does f go steadily one way as it nears x from this side?"""
    heights = [f(x + precise(_DIGITS).number(width) / 10**digits) for digits in range(8, 20)]
    return {sign(b - a) for a, b in pairwise(heights)} in ({1}, {-1})
