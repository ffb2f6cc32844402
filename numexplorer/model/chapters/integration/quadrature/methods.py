"""The integration rules, bare. Whether an answer is right is decided elsewhere."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, exact_value, is_finite
from numexplorer.model.arithmetic.arrays import counting, values_at
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.integration.quadrature.problem import Data, Needs, Problem
from numexplorer.model.chapters.integration.quadrature.sums import Panel, Sum, added_up, chords, lone_nodes, parabolas
from numexplorer.model.core.numbers import Arithmetic, Array, ArrayFunction, Real
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread

MAX_DEPTH = 100


def most_attempts(arithmetic: Arithmetic) -> int:
    """Here and in `last_level`, the arithmetics that the processor lacks get less, as they are far slower."""
    return 100_000 if arithmetic is DOUBLE else 20_000


def last_level(arithmetic: Arithmetic) -> int:
    return 19 if arithmetic is DOUBLE else 15


@dataclass(frozen=True, slots=True)
class Attempt:
    xs: tuple[Real, ...]  # five, evenly spaced
    ys: tuple[Real, ...]
    coarse: Real  # S₁
    fine: Real  # S₂
    estimate: Real  # E₂
    tol: float
    depth: int
    accepted: bool


class Level(NamedTuple):
    """A row of Romberg's table."""

    sums: list[Real]


Step = Panel | Attempt | Level


@dataclass(frozen=True)
class Answer:
    ending: str
    value: Real | None = None
    estimate: float | None = None  # of its error: the method's own, or from doubling n
    extrapolated: Real | None = None
    sum: Sum | None = None  # of a fixed rule, with f at its nodes
    values: Array = field(default_factory=lambda: np.empty(0))
    panels: Sequence[Panel] = ()


Steps = Generator[Step | None, None, Answer]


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


def legendre(n: int, x: Array) -> Work[tuple[Array, Array]]:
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
    """A method with a fixed number of nodes."""

    title: str
    build: Callable[[Real, Real, int, Arithmetic], Work[Sum]]
    panels: Callable[[Sum, Array], Sequence[Panel]]
    order: int | None  # of the global error
    written: str  # the whole sum, in LaTeX
    weights: str = ""  # in words, where they follow a pattern
    width: int = 1  # subintervals in a panel
    needs: Needs = field(default_factory=Needs)

    def integrate(self, f: ArrayFunction, a: Real, b: Real, n: int, arithmetic: Arithmetic) -> Work[Real]:
        made = yield from self.build(a, b, n, arithmetic)
        return (yield from added_up(made, (yield from values_at(f, made.nodes))))

    def steps(self, problem: Problem) -> Steps:
        made = yield from self.build(problem.a, problem.b, problem.n, problem.arithmetic)
        values = yield from values_at(problem.f_at, made.nodes)
        value = yield from added_up(made, values)
        ending, found = ("done", value) if is_finite(value) else ("not-finite", None)
        return Answer(ending, found, sum=made, values=values, panels=self.panels(made, values))


def trapezoids(data: Data) -> Answer:
    """The trapezoid rule where the spacing need not be even."""
    value = (np.diff(data.x) * (data.y[:-1] + data.y[1:]) / 2).sum()
    return Answer("done" if is_finite(value) else "not-finite", value, panels=chords(data.x, data.y))


def adaptive_simpson(problem: Problem) -> Steps:
    """Accept an interval if |S₂ − S₁|/15 is below its tolerance. Else halve both it and the tolerance."""
    f, a, b, epsilon = problem.f, problem.a, problem.b, problem.arithmetic.epsilon
    c = (a + b) / 2
    waiting = [(a, c, b, f(a), f(c), f(b), 0)]
    total = correction = problem.arithmetic.number(0)
    error = 0.0
    for _ in range(most_attempts(problem.arithmetic)):
        a, c, b, fa, fc, fb, depth = waiting.pop()
        d, e, h = (a + c) / 2, (c + b) / 2, (b - a) / 2
        fd, fe = f(d), f(e)
        coarse = h / 3 * (fa + 4 * fc + fb)
        fine = h / 6 * (fa + 4 * fd + 2 * fc + 4 * fe + fb)
        estimate, allowed = (fine - coarse) / 15, problem.tol / 2**depth
        size = abs(float(estimate))
        # Halving cannot help once the estimate is round-off, or there are no numbers left between the ends.
        hopeless = size <= epsilon / 4 * abs(float(fine)) or len({a, d, c, e, b}) < 5 or depth == MAX_DEPTH
        accepted = is_finite(estimate) and (size < allowed or hopeless)
        if accepted:
            total, correction, error = total + fine, correction + estimate, error + size
        else:
            waiting += [(c, e, b, fc, fe, fb, depth + 1), (a, d, c, fa, fd, fc, depth + 1)]
        yield Attempt((a, d, c, e, b), (fa, fd, fc, fe, fb), coarse, fine, estimate, allowed, depth, accepted)
        if not is_finite(estimate):
            return Answer("not-finite")
        if not waiting:
            return Answer("done", total, error, total + correction)
    return Answer("step-limit")


def romberg(problem: Problem) -> Steps:
    """Rows of trapezoid sums, each extrapolated as far as the row above allows."""
    f, a, b, arithmetic = problem.f_at, problem.a, problem.b, problem.arithmetic
    row = [(yield from RULES["trapezoid"].integrate(f, a, b, 1, arithmetic))]
    yield Level(row)
    for level in range(1, last_level(arithmetic) + 1):
        if not is_finite(row[-1]):
            return Answer("not-finite")
        # Only the new midpoints need evaluating.
        midpoints = yield from RULES["midpoint"].integrate(f, a, b, 2 ** (level - 1), arithmetic)
        above, row = row, [(row[0] + midpoints) / 2]
        for j in range(1, level + 1):
            row.append(row[-1] + (row[-1] - above[j - 1]) / (4**j - 1))
        yield Level(row)
        change = abs(float(row[-1] - above[-1]))
        if level > 1 and is_finite(row[-1]) and change <= max(problem.tol, arithmetic.epsilon * abs(float(row[-1]))):
            return Answer("done", row[-1], change)
    return Answer("step-limit")


@dataclass(frozen=True)
class Refinement:
    """A method that works to a tolerance."""

    title: str
    steps: Callable[[Problem], Steps]
    step: type[Attempt | Level]
    limit: Callable[[Arithmetic], str]
    needs: Needs = field(default_factory=Needs)


Method = Rule | Refinement

METHODS: dict[str, Method] = {
    "midpoint": Rule("Midpoint", midpoint, lone_nodes, 2, r"h\left(f_{1/2}+f_{3/2}+\cdots+f_{n-1/2}\right)"),
    "trapezoid": Rule(
        "Trapezoid",
        trapezoid,
        lambda made, values: chords(made.nodes, values),
        2,
        r"\frac{h}{2}\left(f_0+2f_1+\cdots+2f_{n-1}+f_n\right)",
        "1, 2, 2, …, 2, 1 times h/2",
        needs=Needs(takes_data=True),
    ),
    "simpson": Rule(
        "Simpson",
        simpson,
        parabolas,
        4,
        r"\frac{h}{3}\left(f_0+4f_1+2f_2+\cdots+4f_{n-1}+f_n\right)",
        "1, 4, 2, 4, …, 4, 1 times h/3",
        width=2,
        needs=Needs(even=True),
    ),
    "adaptive-simpson": Refinement(
        "Adaptive Simpson", adaptive_simpson, Attempt, lambda each: f"{most_attempts(each):,} attempts"
    ),
    "romberg": Refinement("Romberg", romberg, Level, lambda each: f"{2 ** last_level(each):,} subintervals"),
    "gauss": Rule(
        "Gauss", gauss, lone_nodes, None, r"\frac{b-a}{2}\sum_i w_i\,f(x_i)", needs=Needs(2000, irrational=True)
    ),
}
RULES = {name: method for name, method in METHODS.items() if isinstance(method, Rule)}
