"""Reading the points to interpolate: from a table, or from a function at its nodes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles
from numexplorer.model.core.numbers import Arithmetic, Array, ArrayFunction, Real
from numexplorer.model.core.verdict import InputError, Remedy, blaming
from numexplorer.model.core.work import Progress, Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import MAX_STEPS, Inputs, items
from numexplorer.model.notation import pretty
from numexplorer.model.tables.matrix import MAX_SIDE
from numexplorer.model.tables.numbers import Numbers
from numexplorer.model.tables.points import Points, chosen_columns, scene_table, select_points

SPACINGS = {"even": "Even", "chebyshev": "Chebyshev"}
USE_SPLINE = Remedy("Use a spline", method="spline")
_MOST_CHECKED = 100  # values


@dataclass(frozen=True)
class Data:
    points: Points
    rounded: Callable[[Numbers, Arithmetic], Work[Array]]  # numbers, from their text


@dataclass(frozen=True)
class Sampled:
    formula: Node
    curve: ArrayFunction  # in double
    a: float
    b: float  # which may be the smaller
    spacing: str
    limits: tuple[Node, Node]  # a and b as typed


@dataclass(frozen=True)
class Problem:
    source: Data | Sampled
    x: Array  # ascending
    y: Array
    at: Array
    ends: str  # a spline's end condition, else empty
    slopes: list[Real]  # of a clamped one
    arithmetic: Arithmetic
    at_typed: list[Node]  # as many as are checked
    slopes_typed: list[Node]

    @property
    def points(self) -> Points | None:
        return self.source.points if isinstance(self.source, Data) else None

    @property
    def f(self) -> Sampled | None:
        return self.source if isinstance(self.source, Sampled) else None

    @property
    def domain(self) -> tuple[float, float]:
        a, b = (self.f.a, self.f.b) if self.f else (float(self.x[0]), float(self.x[-1]))
        return min(a, b), max(a, b)


def nodes_between(a: Real, b: Real, n: int, spacing: str, arithmetic: Arithmetic) -> Array:
    """n + 1 nodes, ascending. Chebyshev's are the roots of Tₙ₊₁."""
    k = arithmetic.array(np.arange(n + 1) if arithmetic is DOUBLE else list(range(n + 1)))
    if spacing == "even":
        return np.append(k[:-1] * (b - a) / n + a, np.array([b]))
    sine = arithmetic.function("sin")
    angles = (2 * k - n) * arithmetic.constant("pi") / (2 * n + 2)
    return (sine if arithmetic is DOUBLE else np.frompyfunc(sine, 1, 1))(angles) * ((b - a) / 2) + (a + b) / 2


def read(inputs: Inputs, is_polynomial: bool, report: Progress) -> Work[Problem]:
    formula = inputs.formula("f", ["x"]) if inputs.given("f") else None
    if formula is None and not inputs.given("data"):
        raise InputError("Give the points as data, or a function f with a, b and n.", "data")
    at = inputs.arithmetic.array(_values(inputs, "at"))
    ends = inputs.choice("ends") if inputs.uses("ends") else ""
    slopes = _values(inputs, "slopes") if ends == "clamped" else []
    if ends == "clamped" and len(slopes) != 2:
        raise InputError("A clamped spline needs its slopes at both ends, as in 0; 1.", "slopes")
    typed = _typed(inputs, "at"), _typed(inputs, "slopes") if slopes else []

    def with_points() -> Work[Problem]:
        source, x, y = _sample(inputs, formula, is_polynomial) if formula else (yield from _read_data(inputs, report))
        return _usable(Problem(source, x, y, at, ends, slopes, inputs.arithmetic, *typed), is_polynomial)

    return with_points()


def _values(inputs: Inputs, name: str) -> list[Real]:
    with blaming(name):
        return [inputs.value(text) for text in items(inputs.text(name))]


def _typed(inputs: Inputs, name: str) -> list[Node]:
    return [inputs.constant(text) for text in items(inputs.text(name))[:_MOST_CHECKED]]


def _read_data(inputs: Inputs, report: Progress) -> Work[tuple[Data, Array, Array]]:
    table = yield from scene_table(inputs, report)
    typed = yield from select_points(inputs, table, chosen_columns(table, inputs.text("x"), inputs.text("y")))
    points = yield from in_thread(lambda _: typed.sorted(), typed.rows)
    data = Data(points, lambda numbers, to: numbers.rounded(inputs, to))
    with blaming("data"):
        x, y = np.array((yield from data.rounded(points.numbers, inputs.arithmetic)).T)
    return data, x, y


def _sample(inputs: Inputs, formula: Node, is_polynomial: bool) -> tuple[Sampled, Array, Array]:
    a, b = inputs.number("a"), inputs.number("b")
    n, spacing = inputs.integer("n", 1, MAX_SIDE - 1 if is_polynomial else MAX_STEPS), inputs.choice("nodes")
    with blaming("nodes"):
        x = nodes_between(min(a, b), max(a, b), n, spacing, inputs.arithmetic)
    with blaming("f"):
        y = np.array(on_arrays(formula, ["x"], inputs.arithmetic)(x))
    limits = inputs.as_typed("a"), inputs.as_typed("b")
    return Sampled(formula, on_arrays(formula, ["x"], DOUBLE), float(a), float(b), spacing, limits), x, y


def _usable(problem: Problem, is_polynomial: bool) -> Problem:
    x, y, points = problem.x, problem.y, problem.points
    field = "data" if points else "n"
    if is_polynomial and len(x) > MAX_SIDE:
        cause = f"A polynomial through {len(x):,} points passes the limit of {MAX_SIDE:,}."
        raise InputError(cause, field, remedy=USE_SPLINE)
    if len(x) < 2 and not is_polynomial:
        raise InputError("At least two points are needed.", field)
    if len(same := np.flatnonzero(x[1:] == x[:-1])):
        k = int(same[0])
        where = f"Lines {points.line_of(k)} and {points.line_of(k + 1)}" if points else "Two nodes"
        cause = f"{where} both have x = {pretty(x[k], 12)} in {problem.arithmetic.title}. Each x may come only once."
        raise InputError(cause, field)
    if problem.ends == "periodic" and all_finite(y):
        slack = 0 if points else 16 * problem.arithmetic.epsilon * abs(doubles(y)).max()
        if abs(float(y[-1] - y[0])) > slack:
            cause = f"A periodic spline needs equal end values, and these are {pretty(y[0])} and {pretty(y[-1])}."
            raise InputError(cause, "ends")
        y[-1] = y[0]
    return problem
