"""Where a curve is furthest from f. The survey says where to look, so a narrow peak or a pole is not missed."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import ArrayFunction, Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.formula.program import function_of
from numexplorer.model.formula.tree import Node
from numexplorer.model.truth.enclosure import Interval, around, enclosure_of
from numexplorer.model.truth.survey import Break, survey

_MOST_GAPS = 2000  # between nodes, that are sampled
_MOST_BREAKS = 30  # that are tried for a pole
_PEAKS = 6  # that are climbed


@dataclass(frozen=True)
class Furthest:
    x: float
    size: float  # of f: its largest, or its usual size if it has a pole
    trouble: Literal["pole", "no-value", "rough", ""] = ""  # a rough f may be further off somewhere else


def find_furthest(
    formula: Node, curve: ArrayFunction, nodes: Doubles, low: float, high: float, cost: int
) -> Work[Furthest]:
    """`cost` is the curve's, in operations a point."""
    found = yield from survey([formula], "x", low, high)
    enclose = enclosure_of(formula, ["x"])
    gaps = _some_gaps(nodes, low, high)
    pieces = np.vstack([found.pieces, found.rough])
    pieces = pieces[:: len(pieces) * cost // 2_000_000 + 1]
    is_rough = len(found.rough) > 0 or len(pieces) < len(found.pieces)
    yield
    xs = yield from in_thread(lambda a, b: np.unique(np.append(_across(a, 7), _across(b, 9))), gaps, pieces)

    def measure(xs: Doubles) -> Work[tuple[Doubles, Doubles]]:
        """The error and |f|, each as large as it surely is in spite of the formula's own round-off."""
        errors, sizes = np.empty(len(xs)), np.empty(len(xs))
        for part in slices(0, len(xs), min(4000, 100_000 // cost)):
            f = enclose(around(xs[part]))
            errors[part] = np.fmax(abs(curve(xs[part]) - f.middle) - f.radius, 0)
            sizes[part] = np.where(np.isnan(f.low), np.nan, np.fmax(abs(f.middle) - f.radius, 0))
            yield
        return errors, sizes

    errors, sizes = yield from measure(xs)
    usual = float(np.median(np.nan_to_num(sizes[np.searchsorted(xs, np.linspace(low, high, 101)[:-1])])))
    for each in found.breaks[:_MOST_BREAKS]:
        if (yield from _is_pole(formula, enclose, each, low, high)):
            return Furthest(0.0 if each.low <= 0 <= each.high else each.low / 2 + each.high / 2, usual, "pole")
    size = float(np.fmax.reduce(sizes, initial=0))
    if (empty := np.flatnonzero(np.isnan(sizes[:-1] * 0) & np.isnan(sizes[1:] * 0))).size:
        k = empty[np.argmax(xs[empty + 1] - xs[empty])]
        if precise(60).mp.isnan(function_of(formula, ["x"], precise(60))(precise(60).number(xs[k]))):
            return Furthest(float(xs[k]), size, "no-value")
    padded = np.concatenate([[-1], errors, [-1]])
    peaks = np.flatnonzero((errors > padded[:-2]) & (errors >= padded[2:]))
    peaks = peaks[np.argsort(-errors[peaks], kind="stable")[:_PEAKS]]
    ranges = np.column_stack([xs[np.maximum(peaks - 1, 0)], xs[np.minimum(peaks + 1, len(xs) - 1)]])
    closer = np.append(xs[peaks], _across(ranges, 41))
    errors, _ = yield from measure(closer)
    return Furthest(float(closer[np.argmax(errors)]), size, "rough" if is_rough else "")


def _some_gaps(nodes: Doubles, low: float, high: float) -> Doubles:
    """From end to end, with the two that lie outside Chebyshev's nodes."""
    k = np.unique(np.linspace(0, len(nodes) - 2, min(len(nodes) - 1, _MOST_GAPS)).round().astype(np.intp))
    return np.vstack([[low, nodes[0]], np.column_stack([nodes[k], nodes[k + 1]]), [nodes[-1], high]]).clip(low, high)


def _across(ranges: Doubles, count: int) -> Doubles:
    """Points from end to end of each range."""
    return np.minimum(ranges[:, :1] + np.diff(ranges) * np.linspace(0, 1, count), ranges[:, 1:])


def _is_pole(formula: Node, enclose: Callable[..., Interval], gap: Break, low: float, high: float) -> Work[bool]:
    """Does |f| rise at least as a logarithm does, on the way in from either side?"""
    if enclose(Interval(np.array(gap.low), np.array(gap.high))).radius < math.inf:
        return False
    wide = precise(120)
    f, width = function_of(formula, ["x"], wide), wide.number(gap.high - gap.low)
    for edge, side in ((gap.low, -1), (gap.high, 1)):
        xs = [edge + side * width * 30**k for k in (4, 3, 2, 1)]
        a, b, c, d = (abs(f(x)) for x in xs)
        if low <= xs[0] <= high and b > a and c - b > 0.9 * (b - a) and d - c > 0.9 * (c - b):
            return True
        yield
    return False
