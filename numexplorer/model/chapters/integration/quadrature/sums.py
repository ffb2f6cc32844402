"""A rule's weighted sum, and the panels that it is made of. Both stay quick at a million nodes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from numexplorer.model.core.numbers import Array, Real
from numexplorer.model.core.steps import OnDemand
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread


@dataclass(frozen=True)
class Sum:
    """factor × Σ weightᵢ f(nodeᵢ)."""

    nodes: Array
    weights: Array
    factor: Real


class Panel(NamedTuple):
    xs: Array
    ys: Array
    width: Real  # of one subinterval; for a lone node, its share of the whole
    area: Real


def added_up(rule: Sum, values: Array) -> Work[Real]:
    """Doubles are added pairwise. Other arithmetics go from left to right, as by hand."""
    if values.dtype != object:
        return (yield from in_thread(lambda w, y: (w * y).sum(), rule.weights, values)) * rule.factor
    total: Real = 0
    for k, (weight, value) in enumerate(zip(rule.weights.tolist(), values, strict=True)):
        total = total + value * weight
        if k % 200 == 199:
            yield
    return total * rule.factor


def lone_nodes(rule: Sum, values: Array) -> Sequence[Panel]:
    def panel(k: int) -> Panel:
        width = rule.factor * rule.weights[k : k + 1].tolist()[0]
        return Panel(rule.nodes[k : k + 1], values[k : k + 1], width, width * values[k])

    return OnDemand(len(values), panel)


def chords(nodes: Array, values: Array) -> Sequence[Panel]:
    def panel(k: int) -> Panel:
        xs, ys = nodes[k : k + 2], values[k : k + 2]
        return Panel(xs, ys, xs[1] - xs[0], (xs[1] - xs[0]) / 2 * (ys[0] + ys[1]))

    return OnDemand(len(values) - 1, panel)


def parabolas(rule: Sum, values: Array) -> Sequence[Panel]:
    def panel(k: int) -> Panel:
        xs, ys = rule.nodes[2 * k : 2 * k + 3], values[2 * k : 2 * k + 3]
        return Panel(xs, ys, xs[1] - xs[0], rule.factor * (ys[0] + 4 * ys[1] + ys[2]))

    return OnDemand(len(values) // 2, panel)
