"""The root finders, bare. Each yields x₀, x₁, … and returns a reason if it cannot go on.

When to stop, and whether the answer is a root, is decided elsewhere.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from numexplorer.model.arithmetic import is_finite, sign
from numexplorer.model.chapters.roots.roots import theory
from numexplorer.model.chapters.roots.roots.problem import Needs, Problem
from numexplorer.model.chapters.roots.roots.theory import Shape
from numexplorer.model.core.numbers import Real
from numexplorer.model.truth.rates import Rate


class Point(NamedTuple):
    x: Real
    y: Real


@dataclass(frozen=True, slots=True)
class Step:
    """An iterate, with the construction that gave it."""

    x: Real
    fx: Real
    kind: Literal["start", "midpoint", "tangent", "chord", "parabola", "nudge", "cobweb"] = "start"
    through: tuple[Point, ...] = ()  # the earlier points that it was built from
    slope: Real | None = None
    bracket: tuple[Point, Point] | None = None  # after this step

    @property
    def point(self) -> Point:
        return Point(self.x, self.fx)


@dataclass(frozen=True)
class Answer:
    ending: str  # why the iteration stopped
    steps: Sequence[Step]
    best: int = -1  # the step that the method offers as the root

    @property
    def x(self) -> Real:
        return self.steps[self.best].x

    def recent(self) -> list[float]:
        return [float(step.x) for step in self.steps[-70:]]


Steps = Generator[Step, None, str]


def two_starts(problem: Problem, bracket: bool) -> Generator[Step, None, tuple[Point, Point]]:
    x0, x1 = problem.starts
    a = Point(x0, problem.f(x0))
    yield Step(*a)
    b = Point(x1, problem.f(x1))
    yield Step(*b, bracket=(a, b) if bracket and sign(a.y) != sign(b.y) else None)
    return a, b


def keep_sign_change(a: Point, b: Point, new: Point) -> tuple[Point, Point]:
    return (new, b) if sign(new.y) == sign(a.y) else (a, new)


def chord_zero(a: Point, b: Point) -> Real:
    """Where the line through a and b meets the axis. The ratio first, so that tiny values survive."""
    return b.x - (b.x - a.x) * (b.y / (b.y - a.y))


def bisection(problem: Problem) -> Steps:
    """Halve the bracket. Order 1 with k = ½; one evaluation a step."""
    a, b = yield from two_starts(problem, bracket=True)
    if sign(a.y) == sign(b.y):
        return "no-bracket"
    while True:
        x = a.x + (b.x - a.x) / 2
        new, ends = Point(x, problem.f(x)), (a, b)
        a, b = keep_sign_change(a, b, new)
        yield Step(*new, "midpoint", ends, bracket=(a, b))


def newton(problem: Problem) -> Steps:
    """Follow the tangent. Order 2 with k = |f″/2f′|; f and f′ once a step."""
    x, fx = problem.x0, problem.f(problem.x0)
    yield Step(x, fx)
    while True:
        slope = problem.df(x)
        if slope == 0:
            return "zero-slope"
        if not is_finite(slope):
            return "no-slope"
        touch = Point(x, fx)
        x = x - fx / slope
        fx = problem.f(x)
        yield Step(x, fx, "tangent", (touch,), slope)


def secant(problem: Problem) -> Steps:
    """Follow the line through the last two points. Order 1.618; one evaluation a step."""
    a, b = yield from two_starts(problem, bracket=False)
    while a.y != b.y:
        x = chord_zero(a, b)
        new = Point(x, problem.f(x))
        yield Step(*new, "chord", (a, b))
        a, b = b, new
    return "zero-slope"


def false_position(problem: Problem) -> Steps:
    """Cut the bracket where its chord meets the axis. Order 1, because one end stays put."""
    a, b = yield from two_starts(problem, bracket=True)
    if sign(a.y) == sign(b.y):
        return "no-bracket"
    while True:
        # The correction is added to the end nearer the axis, where it is the smaller.
        ends = (a, b) if abs(b.y) <= abs(a.y) else (b, a)
        x = chord_zero(*ends)
        new = Point(x, problem.f(x))
        a, b = keep_sign_change(a, b, new)
        yield Step(*new, "chord", ends, bracket=(a, b))


def fixed_point(problem: Problem) -> Steps:
    """Put f(x) back in as x, to solve x = f(x). Order 1 with k = |f′|."""
    x, fx = problem.x0, problem.f(problem.x0)
    yield Step(x, fx)
    while True:
        before = Point(x, fx)
        x, fx = fx, problem.f(fx)
        yield Step(x, fx, "cobweb", (before,))


def parabola_zero(a: Point, b: Point, c: Point) -> Real:
    """Inverse quadratic interpolation: x as a parabola in y through three points, at y = 0."""
    weight_a = b.y / (b.y - a.y) * (c.y / (c.y - a.y))
    weight_c = a.y / (a.y - c.y) * (b.y / (b.y - c.y))
    return b.x + weight_a * (a.x - b.x) + weight_c * (c.x - b.x)


def brent(problem: Problem) -> Steps:
    """Interpolate while that makes good progress, else bisect. It ends when the bracket is small.

    b is the best point so far, a the one before it, and the root lies between b and c.
    """
    a, b = yield from two_starts(problem, bracket=True)
    if sign(a.y) == sign(b.y):
        return "no-bracket"
    c = a
    step = step_before = b.x - a.x
    while True:
        if abs(c.y) < abs(b.y):
            a, b, c = b, c, b
        half, least = (c.x - b.x) / 2, problem.tolerance(b.x) / 2
        if abs(half) <= least or b.x + half in (b.x, c.x):
            return "converged"
        through: tuple[Point, ...] = (a, b) if a.y == c.y else (a, b, c)
        trial = (chord_zero(a, b) if len(through) == 2 else parabola_zero(a, b, c)) - b.x
        kind: Literal["midpoint", "chord", "parabola", "nudge"] = "chord" if len(through) == 2 else "parabola"
        # Trust it if it stays within ¾ of the bracket and is under half the step before last.
        promising = abs(b.y) < abs(a.y) and abs(step_before) >= least and is_finite(a.y) and is_finite(c.y)
        if promising and 0 <= trial / half < 1.5 and abs(trial) < abs(step_before) / 2:
            step, step_before = trial, step
        else:
            step, step_before, kind, through = half, half, "midpoint", (b, c)
        x = b.x + step
        if abs(step) < least:  # step over the root, so that the bracket closes on it
            x, kind, through = b.x + sign(half) * least, "nudge", (b,)
        a, b = b, Point(x, problem.f(x))
        if sign(b.y) == sign(c.y):
            c = a
            step = step_before = b.x - a.x
        yield Step(*b, kind, through, bracket=(b, c))


@dataclass(frozen=True)
class Method:
    title: str
    steps: Callable[[Problem], Steps]
    rate: Callable[[Shape], Rate | None] | None = None  # what theory says
    needs: Needs = field(default_factory=Needs)
    # The kind of step that it repeats, so that Check can go on from a student's own numbers.
    by_hand: Literal["midpoint", "tangent", "chord", "cobweb"] | None = None
    needs_only_signs: bool = False  # so an infinite value of f is no obstacle
    erratic: bool = False  # its error is, so its order is measured on its bracket
    stops_itself: bool = False


_BRACKET = Needs(starts=2, bracket=True)

METHODS = {
    "bisection": Method(
        "Bisection", bisection, theory.bisection, _BRACKET, "midpoint", needs_only_signs=True, erratic=True
    ),
    "newton": Method("Newton", newton, theory.newton, Needs(slope=True), "tangent"),
    "secant": Method("Secant", secant, theory.secant, Needs(starts=2), "chord"),
    "false-position": Method("False position", false_position, theory.false_position, _BRACKET, "chord"),
    "fixed-point": Method("Fixed point", fixed_point, theory.fixed_point, Needs(fixed_point=True), "cobweb"),
    "brent": Method("Brent", brent, needs=_BRACKET, needs_only_signs=True, stops_itself=True),
}
