"""Gauss collocation for y″ = p·y′ + q·y + r, an element at a time. The references of `bvp` and `eigen` are built on it.

On each element y″ is a polynomial, and the equation holds at Gauss's nodes. These never include an element's ends.
"""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from numexplorer.model.arithmetic import DOUBLE, is_nan
from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import Doubles, Flags
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import function_of
from numexplorer.model.formula.tree import Node
from numexplorer.model.truth.enclosure import Interval, around, enclosure_of
from numexplorer.model.truth.survey import survey

MOST_ELEMENTS = 6000
_MOST_WIDE = 3000  # evaluations with many digits, in one call


class Rule(NamedTuple):
    """On [0, 1]. Each matrix acts on a polynomial's values at the nodes."""

    nodes: Doubles
    series: Doubles  # gives its Legendre coefficients
    once: Doubles  # gives its integral from 0 to each node, and then to 1
    twice: Doubles


@cache
def gauss(m: int) -> Rule:
    nodes = legendre.leggauss(m)[0]
    series = np.linalg.inv(legendre.legvander(nodes, m - 1)).astype(float)
    once, twice = (
        legendre.legvander(np.append(nodes, 1), m - 1 + k) @ legendre.legint(series, k, lbnd=-1, scl=0.5)
        for k in (1, 2)
    )
    return Rule((nodes + 1) / 2, series, once, twice)


@dataclass(frozen=True)
class Mesh:
    """At a break the formula may jump or be singular. The innermost elements beside it are tiny, and are never cut."""

    edges: Doubles
    breaks: Doubles
    reaches: Doubles  # for each break, the width of its innermost elements

    @property
    def widths(self) -> Doubles:
        return np.diff(self.edges)

    @property
    def innermost(self) -> Flags:
        at_break = np.isin(self.edges, self.breaks)
        return at_break[:-1] | at_break[1:]

    @property
    def can_be_cut(self) -> Flags:
        return ~self.innermost & (self.widths > 1000 * DOUBLE.epsilon * abs(self.edges[1:]))

    @property
    def blur(self) -> float:
        """The share of the length that rounding the ends may change."""
        return float(DOUBLE.epsilon * abs(self.edges).max() / (self.edges[-1] - self.edges[0]))

    def nodes(self, rule: Rule) -> Doubles:
        return self.edges[:-1, None] + self.widths[:, None] * rule.nodes

    def halved(self, which: Flags) -> "Mesh":
        return replace(self, edges=np.union1d(self.edges, (self.edges[:-1] + self.widths / 2)[which]))

    def backed_off(self, factor: float = 1000) -> "Mesh":
        """With wider innermost elements. What that changes shows how much they hide."""
        edges, reaches = self.edges, self.reaches * factor
        for place, reach in zip(self.breaks, reaches, strict=True):
            edges = edges[abs(edges - place) > 1.2 * reach]
        edges = np.concatenate([edges, self.edges[[0, -1]], self.breaks, self.breaks - reaches, self.breaks + reaches])
        return Mesh(np.unique(edges.clip(self.edges[0], self.edges[-1])), self.breaks, reaches)


def first_mesh(formula: Node, variable: str, a: float, b: float) -> Work[Mesh | None]:
    """Elements that step over nothing. None if there would be too many, or doubles cannot tell them apart."""
    if not b - a > 1e-12 * max(abs(a), abs(b)):
        return None
    found = yield from survey([formula], variable, a, b)
    if len(found.rough) or len(found.pieces) + 2 * len(found.breaks) > MOST_ELEMENTS:
        return None
    breaks = np.array(
        [next((x for x in (a, b, 0) if low <= x <= high), (low + high) / 2) for low, high in found.breaks]
    )
    reaches = np.clip(1e-11 * abs(breaks), 1e-22 * (b - a), 1e-7 * (b - a))
    even = np.linspace(a, b, 9)
    edges = np.union1d(found.edges, even[abs(even[:, None] - found.edges).min(axis=1) > (b - a) / 64])
    return Mesh(edges, breaks, reaches).backed_off(1)


class NoValue(Exception):
    """The formula has no real value at x."""

    def __init__(self, x: float) -> None:
        self.x = x


class Sampler:
    """A formula's values in double, each with a bound on its round-off. Its first variable is x."""

    def __init__(self, formula: Node, variables: list[str]) -> None:
        self._quick, self._enclosed = function_of(formula, variables, DOUBLE), enclosure_of(formula, variables)
        self._formula, self._variables = formula, variables

    def rough(self, x: Doubles, *rest: Doubles) -> Doubles:
        return self._quick(x, *rest) + np.zeros(x.shape)

    def __call__(self, x: Doubles, *rest: Doubles) -> Work[tuple[Doubles, Doubles]]:
        """Where double overflows or cancels, as in (1 − cos x)/x², it takes many digits."""
        values, noise = self.rough(x, *rest), self._enclosed(*map(around, (x, *rest))).radius + np.zeros(x.shape)
        yield
        lost, usual = ~np.isfinite(values + noise), np.maximum(abs(values), np.median(abs(np.nan_to_num(values))))
        if 0 < (doubtful := noise > 1e-11 * usual).sum() <= _MOST_WIDE and not any(each.any() for each in rest):
            own = self._enclosed(*(Interval(each, each) for each in (x, *rest))).radius
            lost |= doubtful & (own > 0.9 * noise)  # many digits cannot undo the rounding of x itself
        if lost.any():
            wide = precise(120)
            f = function_of(self._formula, self._variables, wide)
            for at in map(tuple, np.argwhere(lost)[:_MOST_WIDE]):
                if is_nan(value := f(*(wide.number(each[at]) for each in (x, *rest)))):
                    raise NoValue(float(x[at]))
                left = 1e-100 * noise[at] if noise[at] < np.inf else 0  # of the cancellation
                values[at], noise[at] = float(value), 4 * DOUBLE.epsilon * abs(float(value)) + left
                yield
        return values, noise


def crossings(rule: Rule, h: Doubles, p: Doubles, q: Doubles, r: Doubles) -> Work[tuple[Doubles, Doubles]]:
    """For each element, y″ at its nodes and (y, y′) at its end, as matrices that act on (y, y′, 1) at its start."""
    bends = np.empty((*q.shape, 3))
    for part in slices(0, len(h), 300):
        w, pp, qq = h[part, None], p[part], q[part]
        matrix = (
            np.eye(len(rule.nodes)) - (w * pp)[..., None] * rule.once[:-1] - (w * w * qq)[..., None] * rule.twice[:-1]
        )
        try:
            bends[part] = np.linalg.solve(matrix, np.stack([qq, pp + qq * w * rule.nodes, r[part]], axis=-1))
        except np.linalg.LinAlgError:
            bends[part] = np.nan
        yield
    w = h[:, None]
    across = np.stack([w * w * (rule.twice[-1] @ bends), w * (rule.once[-1] @ bends)], axis=1) + np.eye(2, 3)
    across[:, 0, 1] += h
    return bends, across
