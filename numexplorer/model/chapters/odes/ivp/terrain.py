"""Where samples of the equations can be trusted: along time, and along each unknown."""

import math
from bisect import bisect_right
from dataclasses import dataclass, field

import numpy as np

from numexplorer.model.chapters.odes.equations import System
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import Node, post_order, rational
from numexplorer.model.truth.survey import survey
from numexplorer.model.truth.switches import parts_in


@dataclass(frozen=True)
class Forcing:
    """The survey of what depends on time alone. Its times are multiplied by `way`, so that they rise."""

    way: float
    edges: list[float]
    breaks: set[float]  # the edges at which one begins
    limit: float  # the survey cannot vouch for what lies beyond

    def breaks_near(self, t: float, reach: float) -> bool:
        return any(abs(edge - t * self.way) <= reach for edge in (*self.breaks, self.limit))

    def step_from(self, t: float, size: float, pieces: float) -> tuple[float, bool]:
        """The end of a step that is at most so many times as long as any piece it touches; and is it a break?"""
        edges, t = self.edges, t * self.way
        k, end = bisect_right(edges, t) - 1, t + size
        if edges[k] in self.breaks:
            return edges[k + 1] * self.way, True
        while edges[k] < end:
            if k + 1 == len(edges) or edges[k] in self.breaks:
                end = edges[k]
            else:
                end, k = max(edges[k], min(end, t + pieces * (edges[k + 1] - edges[k]))), k + 1
        return end * self.way, False


def forcing_of(system: System, t0: float, t1: float) -> Work[Forcing]:
    way = math.copysign(1, t1 - t0)
    if t0 == t1 or not parts_in(system.variable, system.slopes):
        return Forcing(way, [t0 * way, t1 * way], set(), math.inf)
    found = yield from survey(system.slopes, system.variable, min(t0, t1), max(t0, t1))
    breaks = {min(low * way, high * way) for low, high in found.breaks}
    return Forcing(way, np.sort(found.edges * way).tolist(), breaks, (found.rough * way).min(initial=math.inf))


@dataclass(frozen=True)
class Terrain:
    """The survey of what depends on one unknown alone, such as a narrow bump in a potential."""

    ranges: dict[int, tuple[float, float]] = field(default_factory=dict)  # by unknown, as far as it was surveyed
    edges: dict[int, Doubles] = field(default_factory=dict)  # within those; a break counts as one

    @property
    def count(self) -> int:
        return sum(map(len, self.edges.values()))

    def is_leapt(self, xs: Doubles) -> bool:
        """Does a whole piece lie between two of these states?"""
        return any((abs(np.diff(np.searchsorted(edges, xs[:, i]))) > 1).any() for i, edges in self.edges.items())


def widened(terrain: Terrain, system: System, xs: Doubles) -> Work[Terrain]:
    """To the range of these states."""
    ranges, edges = dict(terrain.ranges), dict(terrain.edges)
    for i, name in enumerate(system.names):
        low, high = float(xs[:, i].min()), float(xs[:, i].max())
        if all(map(_is_plain, parts_in(name, system.slopes))):
            continue
        bottom, top = ranges.get(i, (low, low))
        for start, end in ((low, bottom), (top, high)):
            if end - start > 1e-9 * max(-low, high):
                found = yield from survey(system.slopes, name, start, end)
                inner = np.setdiff1d(found.edges, [start, end, *(each.high for each in found.breaks)])
                edges[i] = np.union1d(edges.get(i, []), inner)
        ranges[i] = min(low, bottom), max(high, top)
        yield
    return Terrain(ranges, edges)


def _is_plain(node: Node) -> bool:
    """A power of one unknown, or a sum or product, hides nothing between samples."""
    if node.op == "^":
        return node.args[0].op == "variable" and rational(node.args[1]) is not None
    if node.op == "/":
        return all(each.op != "variable" for each in post_order(node.args[1:]))
    return node.op in ("variable", "+", "-", "*", "neg")
