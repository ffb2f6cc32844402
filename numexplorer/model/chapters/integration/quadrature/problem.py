"""Reading an integral: of a formula between two limits, or of a table's points."""

from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, Array, ArrayFunction, Function, Real
from numexplorer.model.core.verdict import InputError, Remedy, blaming
from numexplorer.model.core.work import Progress, Work
from numexplorer.model.formula.program import function_of, on_arrays
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import MAX_STEPS, Inputs
from numexplorer.model.tables.points import Points, chosen_columns, scene_table, select_points
from numexplorer.model.truth.enclosure import Interval, around, enclosure_of
from numexplorer.model.truth.judgement import unit_of


@dataclass(frozen=True)
class Problem:
    formula: Node
    f: Function
    f_at: ArrayFunction  # f at many nodes
    curve: ArrayFunction  # the same in double
    a: Real
    b: Real
    limits: tuple[Node, Node]  # as typed
    n: int  # 0 for a method that works to the tolerance
    tol: float
    tol_is_typed: bool
    arithmetic: Arithmetic


@dataclass(frozen=True)
class Data:
    points: Points
    x: Array
    y: Array
    typed: Array  # the points before they were rounded: fractions, or doubles if there are many
    arithmetic: Arithmetic


@dataclass(frozen=True)
class Needs:
    """What a method asks of its problem."""

    most: int = MAX_STEPS  # the largest n
    even: bool = False
    irrational: bool = False  # its nodes are, from two on
    takes_data: bool = False


def read(inputs: Inputs, needs: Needs, report: Progress) -> Problem | Work[Data]:
    if inputs.given("f") or not inputs.given("data"):
        return _read_formula(inputs, needs)
    if not needs.takes_data:
        raise InputError("Only the trapezoid rule takes data.", "data", remedy=Remedy("Use it", method="trapezoid"))
    return _read_data(inputs, report)


def _read_formula(inputs: Inputs, needs: Needs) -> Problem:
    formula, arithmetic = inputs.formula("f", ["x"]), inputs.arithmetic
    a, b = inputs.number("a"), inputs.number("b")
    with blaming("f"):
        f, f_at = function_of(formula, ["x"], arithmetic), on_arrays(formula, ["x"], arithmetic)
    n = inputs.integer("n", 1, needs.most) if inputs.uses("n") else 0
    if needs.even and n % 2:
        raise InputError("Simpson's rule needs an even n.", "n", remedy=Remedy(f"Use {n + 1}", {"n": str(n + 1)}))
    if needs.irrational and n > 1 and not arithmetic.epsilon:
        raise InputError("Gauss's nodes are irrational, so fractions cannot hold them.", "arithmetic")
    curve, limits = on_arrays(formula, ["x"], DOUBLE), (inputs.as_typed("a"), inputs.as_typed("b"))
    unit = unit_of(_rough_size(formula, float(a), float(b)), arithmetic)
    inputs.default_tolerance = max(1e-8, 10 * arithmetic.epsilon) * unit
    tol = inputs.tolerance() if inputs.uses("tol") else inputs.default_tolerance
    return Problem(formula, f, f_at, curve, a, b, limits, n, tol, inputs.given("tol"), arithmetic)


def _rough_size(formula: Node, a: float, b: float) -> float:
    """Of the integral of |f|. Where the samples fall far short of the enclosure, they may have missed a peak."""
    edges = min(a, b) + abs(b - a) * (1 - np.cos(np.pi * np.linspace(0, 1, 201))) / 2
    f, widths = enclosure_of(formula, ["x"]), np.diff(edges)
    samples, bounds = f(around(edges[:-1] + 0.4739 * widths)), f(Interval(edges[:-1], edges[1:]))
    seen, most = abs(samples.middle) * widths, (abs(bounds.middle) + bounds.radius) * widths
    return float(max(seen.sum(where=seen < np.inf), most.sum(where=most < np.inf) / 1000))


def _read_data(inputs: Inputs, report: Progress) -> Work[Data]:
    table = yield from scene_table(inputs, report)
    points = yield from select_points(inputs, table, chosen_columns(table, inputs.text("x"), inputs.text("y")))
    x, y = (yield from points.numbers.rounded(inputs, inputs.arithmetic)).T
    h = np.diff(x)
    if not len(h):
        raise InputError("At least two points are needed.", "data")
    if (h > 0).any() and (h < 0).any():  # neither rising nor falling, so the order is an accident
        points = points.sorted()
        x, y = (yield from points.numbers.rounded(inputs, inputs.arithmetic)).T
    typed = points.numbers.true(inputs) if len(x) <= 300 else points.numbers.doubles
    return Data(points, x, y, typed, inputs.arithmetic)
