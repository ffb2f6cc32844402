"""The true interpolant of the grid as typed, and f itself, at the point."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.arrays import values_at
from numexplorer.model.arithmetic.precise import Precise
from numexplorer.model.chapters.interpolation.interpolate.true_curve import (
    agreed,
    basis_at,
    nodes_near,
    two_precisions,
    weights_of,
)
from numexplorer.model.chapters.interpolation.interpolate.values import Value
from numexplorer.model.chapters.interpolation.surface.methods import Cut, Method, on_grid
from numexplorer.model.chapters.interpolation.surface.problem import Problem
from numexplorer.model.core.numbers import Array, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import constant_value, function_of, on_arrays
from numexplorer.model.formula.tree import Node, post_order, rational
from numexplorer.model.truth.judgement import Part, Truth

_MOST_WIDE = 40_000  # values that a reference takes with many digits
_SHARES = np.arange(1, 10) * (5**0.5 - 1) / 2 % 1  # of a side: places that keep time with no grid


@dataclass(frozen=True)
class Reference:
    value: Value
    reproduces: bool = False  # f, everywhere


def find_reference(problem: Problem, method: Method, cuts: Sequence[Cut]) -> Work[Reference | None]:
    if method.reach is None and problem.z.size > _MOST_WIDE:
        return None
    precisions = two_precisions(DOUBLE.digits, 0 if method.reach else sum(problem.z.shape))
    tries = []
    for wide, reach in zip(precisions, method.reach or (None, None), strict=True):
        tries.append((yield from _with_many_digits(problem, method, reach, wide)))
    coarse, fine = tries
    size, xs, ys = abs(problem.z).max(), *(v[0] + _SHARES * (v[-1] - v[0]) for v in (problem.xs, problem.ys))
    if problem.formula is None:
        true = agreed(coarse, fine, wide.number(size), wide)
        return Reference(Value(cuts[-1].result, DOUBLE, problem.at, true))
    elsewhere = on_arrays(problem.formula, ["x", "y"], DOUBLE)(xs[:, None], ys)
    size = wide.number(max(size, abs(elsewhere).max(initial=0, where=np.isfinite(elsewhere))))
    f = [
        function_of(problem.formula, ["x", "y"], each)(*(constant_value(t, each) for t in problem.typed.at))
        for each in precisions
    ]
    value = Value(cuts[-1].result, DOUBLE, problem.at, agreed(coarse, fine, size, wide), agreed(f[0], f[1], size, wide))
    if not (value.is_of_f and _is_polynomial(problem.formula)):
        return Reference(value)
    gap = abs((yield from on_grid(problem, method, cuts[:-1], xs, ys)) - elsewhere).max()
    return Reference(value, Part(size + gap, Truth(size), DOUBLE).grade == "right")


def _is_polynomial(formula: Node) -> bool:
    """A few samples can vouch for a polynomial. Any other formula could hide a peak between them."""
    varying: set[Node] = set()
    for node in post_order([formula]):
        if node.op == "variable" or varying.intersection(node.args):
            varying.add(node)
            power = rational(node.args[1]) if node.op == "^" else None
            is_power = power is not None and power >= 0 and power.denominator == 1
            is_share = node.op == "/" and node.args[1] not in varying
            if not (is_power or is_share or node.op in ("variable", "+", "-", "*", "neg")):
                return False
    return True


def _with_many_digits(problem: Problem, method: Method, reach: int | None, wide: Precise) -> Work[Wide]:
    """The true interpolant at the point, taken the other way round: along x first."""
    typed, (x, y) = problem.typed, (constant_value(t, wide) for t in problem.typed.at)
    lines = zip((problem.xs, problem.ys), problem.at, strict=True)
    rows, columns = (nodes_near(nodes, at, reach or len(nodes)) for nodes, at in lines)
    xs, ys = (yield from typed.rounded(typed.xs[rows], wide)), (yield from typed.rounded(typed.ys[columns], wide))
    along_x, along_y = (yield from _cutter(method, xs, x, wide)), (yield from _cutter(method, ys, y, wide))
    results, f = [], on_arrays(problem.formula, ["x", "y"], wide) if problem.formula else None
    for j, node in zip(columns.tolist(), ys, strict=True):
        if f:
            column = yield from values_at(partial(lambda y, x: f(x, y), node), xs)
        elif typed.z:
            column = yield from typed.rounded(typed.z[:, j][rows], wide)
        results.append((yield from along_x(column)))
    return (yield from along_y(np.array(results, object)))


def _cutter(method: Method, nodes: Array, at: Wide, wide: Precise) -> Work[Callable[[Array], Work[Wide]]]:
    """From values at these nodes to the value at the point."""
    basis = None if method.reach else (yield from basis_at(nodes, (yield from weights_of(nodes, wide)), at, wide))

    def cut(values: Array) -> Work[Wide]:
        if basis:
            return wide.mp.fdot(basis, values)
        curve = yield from method.build(nodes, values)
        return curve(np.array([at], object))[0] if curve else wide.mp.nan

    return cut
