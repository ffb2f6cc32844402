"""The rules with a fixed number of points: each is nodes, whole-number weights and a common factor."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, Arithmetic, Real, exact_value
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.run import Work
from numexplorer.model.workers import in_thread

MAX_GAUSS_POINTS = 2000


@dataclass(frozen=True)
class Sum:
    """factor × Σ weightᵢ f(nodeᵢ)."""

    nodes: Any
    weights: Any
    factor: Real


def counting(n: int, arithmetic: Arithmetic) -> Any:
    """0, 1, …, n − 1."""
    return np.arange(n, dtype=float) if arithmetic is DOUBLE else np.arange(n).astype(object)


def midpoint(a: Real, b: Real, n: int, arithmetic: Arithmetic) -> Work[Sum]:
    """Rectangles. The error is h³f″/24 a panel, so O(h²) in all."""
    h = (b - a) / n
    yield
    return Sum((2 * counting(n, arithmetic) + 1) * (h / 2) + a, np.ones(n, int), h)


def trapezoid(a: Real, b: Real, n: int, arithmetic: Arithmetic) -> Work[Sum]:
    """Chords. The error is −h³f″/12 a panel, so O(h²) in all."""
    h = (b - a) / n
    weights = np.full(n + 1, 2)
    weights[[0, n]] = 1
    yield
    k = counting(n + 1, arithmetic)
    yield
    nodes = yield from in_thread(lambda k: k * h + a, k)
    nodes[n] = b
    yield
    return Sum(nodes, weights, h / 2)


def simpson(a: Real, b: Real, n: int, arithmetic: Arithmetic) -> Work[Sum]:
    """A parabola over each two subintervals. The error is −h⁵f⁗/90 a pair, so O(h⁴) in all."""
    ends = yield from trapezoid(a, b, n, arithmetic)
    ends.weights[1::2] = 4
    return Sum(ends.nodes, ends.weights, (b - a) / n / 3)


def legendre(n: int, x: Any) -> Work[tuple[Any, Any]]:
    """Pₙ and its slope."""
    before, value = x - x + 1, x
    for k in range(2, n + 1):
        before, value = value, ((2 * k - 1) * x * value - (k - 1) * before) / k
        if k % 50 == 0 or x.dtype == object:
            yield
    return value, n * (x * value - before) / (x * x - 1)


def gauss(a: Real, b: Real, n: int, arithmetic: Arithmetic) -> Work[Sum]:
    """Nodes at the roots of Pₙ, which makes it exact up to degree 2n − 1."""
    x = np.sin(np.pi * (2 * np.arange(n) + 1 - n) / (2 * n + 1))
    for count in range(9 if arithmetic.digits > DOUBLE.digits else 5):  # Newton's method
        x = precise(arithmetic.digits + 20).array(x) if count == 5 else x
        value, slope = yield from legendre(n, x)
        x = x - value / slope
    slope = (yield from legendre(n, x))[1]
    nodes, weights = (
        arithmetic.array([exact_value(v) for v in part]) for part in (x, 2 / ((1 - x * x) * slope * slope))
    )
    return Sum(nodes * ((b - a) / 2) + (a + b) / 2, weights, (b - a) / 2)


@dataclass(frozen=True)
class Rule:
    build: Callable[[Real, Real, int, Arithmetic], Work[Sum]]
    order: int | None  # of the global error
    width: int = 1  # subintervals in a panel


RULES = {
    "midpoint": Rule(midpoint, 2),
    "trapezoid": Rule(trapezoid, 2),
    "simpson": Rule(simpson, 4, 2),
    "gauss": Rule(gauss, None),
}


def values_at(f: Callable[[Any], Any], nodes: Any) -> Work[Any]:
    values, size = np.empty_like(nodes), 100 if nodes.dtype == object else 40_000
    for first in range(0, len(nodes), size):
        values[first : first + size] = f(nodes[first : first + size])
        yield
    return values


def added_up(rule: Sum, values: Any) -> Work[Real]:
    """Doubles are added pairwise. Other arithmetics go from left to right, as by hand."""
    if values.dtype != object:
        return (yield from in_thread(lambda w, y: (w * y).sum(), rule.weights, values)) * rule.factor
    total = 0
    for k, (weight, value) in enumerate(zip(rule.weights.tolist(), values, strict=True)):
        total = total + value * weight
        if k % 200 == 199:
            yield
    return total * rule.factor


def integrate(rule: Rule, f: Callable[[Any], Any], a: Real, b: Real, n: int, arithmetic: Arithmetic) -> Work[Real]:
    made = yield from rule.build(a, b, n, arithmetic)
    return (yield from added_up(made, (yield from values_at(f, made.nodes))))
