"""The topic `surface`: interpolation on a grid, along y and then along x."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.arrays import values_at
from numexplorer.model.arithmetic.precise import Precise
from numexplorer.model.chapters.interpolation.interpolate.methods import Interpolant, lagrange, linear, spline
from numexplorer.model.chapters.interpolation.interpolate.problem import USE_SPLINE
from numexplorer.model.chapters.interpolation.interpolate.true_curve import (
    agreed,
    basis_at,
    nodes_near,
    two_precisions,
    weights_of,
)
from numexplorer.model.chapters.interpolation.interpolate.values import Value
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic, Array, ArrayFunction, Doubles, Indices, Wide
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, failed
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import constant_value, function_of, on_arrays
from numexplorer.model.formula.tree import Node, post_order, rational
from numexplorer.model.inputs import Inputs, items
from numexplorer.model.notation import counted, pretty, subscript
from numexplorer.model.tables.matrix import read_matrix
from numexplorer.model.tables.numbers import Numbers
from numexplorer.model.truth.judgement import Part, Truth, cause_of, verdict_on

_PICTURE = 240  # samples a side
_MOST_WIDE = 40_000  # values that a reference takes with many digits
_SHARES = np.arange(1, 10) * (5**0.5 - 1) / 2 % 1  # of a side: places that keep time with no grid


@dataclass(frozen=True)
class Typed:
    """The grid and the point before they were rounded, in the problem's order."""

    xs: Numbers
    ys: Numbers
    z: Numbers | None
    at: list[Node]
    rounded: Callable[[Numbers, Arithmetic], Work[Array]]


@dataclass(frozen=True)
class Problem:
    formula: Node | None
    xs: Doubles  # ascending, as are the ys
    ys: Doubles
    z: Doubles  # a row for each x
    at: tuple[float, float]
    typed: Typed


def read(inputs: Inputs) -> Work[Problem]:
    formula = inputs.formula("f", ["x", "y"]) if inputs.given("f") else None
    if formula is None and not inputs.given("z"):
        raise InputError("Give the values as a matrix z, or a function f of x and y.", "z")
    if len(at := inputs.doubles("at")) != 2:
        raise InputError("This takes the point as x; y.", "at")
    return _read_grid(inputs, formula, (at[0], at[1]))


def _read_grid(inputs: Inputs, formula: Node | None, at: tuple[float, float]) -> Work[Problem]:
    (xs, rows), (ys, columns) = (yield from _read_line(inputs, "xs")), (yield from _read_line(inputs, "ys"))
    if formula:
        given, z = None, on_arrays(formula, ["x", "y"], DOUBLE)(xs.doubles[:, None], ys.doubles)
    else:
        given = yield from read_matrix(inputs, "z")
        if (shape := given.doubles.shape) != (len(rows), len(columns)):
            wanted = f"a row for each x and a column for each y, so {len(rows)} × {len(columns)}"
            raise InputError(f"This needs {wanted}; it is {shape[0]} × {shape[1]}.", "z")
        given = given[rows].transposed()[columns].transposed()
        z = given.doubles
    point = [inputs.constant(text) for text in items(inputs.text("at"))]
    typed = Typed(xs, ys, given, point, lambda numbers, to: numbers.rounded(inputs, to))
    return Problem(formula, xs.doubles, ys.doubles, z, at, typed)


def _read_line(inputs: Inputs, name: str) -> Work[tuple[Numbers, Indices]]:
    """Ascending, with the place that each was typed in."""
    line = yield from read_matrix(inputs, name, is_vector=True)
    values = line.doubles
    if 1 not in values.shape or len(np.unique(values)) < max(2, values.size):
        raise InputError("This takes a list of at least two values, all different.", name)
    order = np.argsort(values.ravel())
    return (line[0, :] if len(values) == 1 else line[:, 0])[order], order


@dataclass(frozen=True)
class Cut:
    """One interpolation in one dimension."""

    nodes: Doubles
    values: Doubles
    curve: ArrayFunction
    result: float


@dataclass(frozen=True)
class Method:
    title: str
    build: Callable[[Doubles, Doubles], Work[Interpolant | None]]
    reach: tuple[int, int] | None = None  # the nodes on each side that a rough reference takes, and a fine one

    def cut(self, nodes: Doubles, values: Doubles, at: float) -> Work[Cut]:
        curve = (yield from self.build(nodes, values)) or (lambda t: t * math.nan)
        return Cut(nodes, values, curve, float(curve(np.array([at]))[0]))

    def steps(self, problem: Problem) -> Generator[Cut | None, None, float]:
        (x, y), results = problem.at, []
        for row in problem.z:
            yield (cut := (yield from self.cut(problem.ys, row, y)))
            results.append(cut.result)
        yield (cut := (yield from self.cut(problem.xs, np.array(results), x)))
        return cut.result


METHODS = {
    "linear": Method("Linear", linear, (1, 1)),
    "spline": Method("Cubic spline", spline, (20, 26)),
    "polynomial": Method("Polynomial", lagrange),
}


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


def _origin(problem: Problem) -> str:
    return f"from {counted(len(problem.xs), 'interpolation')} along y and one along x"


def claim(problem: Problem, answer: float) -> str:
    return f"{Value(answer, DOUBLE, problem.at).shown()}, {_origin(problem)}."


def judge(problem: Problem, method: Method, answer: float, reference: Reference | None) -> Verdict:
    (x, y), xs, ys = problem.at, problem.xs, problem.ys
    value = reference.value if reference else Value(answer, DOUBLE, problem.at)
    stated = value.error if problem.formula else value.rounding
    lead, cause, remedy = f"{value.shown()}, {stated.error_text()}, {_origin(problem)}.", cause_of(value.rounding), None
    is_outside = not (xs[0] <= x <= xs[-1] and ys[0] <= y <= ys[-1])
    if cause:
        remedy = USE_SPLINE if method.reach is None and max(problem.z.shape) > 5 else None
    elif method.reach is None and not is_outside and _swings(problem, value):
        cause, remedy = "It swings far beyond the data, which is Runge's phenomenon.", USE_SPLINE
    elif problem.formula is None:
        cause = "That is round-off alone: between the points nothing is known."
    elif value.f is None:
        cause = "f has no finite value there."
    elif reference and reference.reproduces:
        cause = "It reproduces f."
    outside = "The point lies outside the grid, so this is extrapolation." * is_outside
    verdict = verdict_on([value.rounding], lead, cause, outside, remedy=remedy)
    return replace(
        verdict,
        warnings=verdict.warnings + ("extrapolation",) * is_outside,
        is_right=bool(verdict.is_right and reference and reference.reproduces),
        correct_digits=stated.correct_digits,
    )


def _swings(problem: Problem, value: Value) -> bool:
    """Is a polynomial of high degree far beyond the data, and far from f?"""
    low, high = problem.z.min(), problem.z.max()
    beyond = max(low - value.number, value.number - high)
    is_off = value.f is None or 2 * value.error.error > beyond
    return bool(max(problem.z.shape) > 5 and beyond > (high - low) / 2 > 0 and is_off)


def on_grid(problem: Problem, method: Method, along_y: Sequence[Cut], xs: Doubles, ys: Doubles) -> Work[Doubles]:
    """The surface at these places, with a row for each x."""
    rows, values = [], np.empty((len(xs), len(ys)))
    for cut in along_y:
        rows.append(cut.curve(ys))
        yield
    for j, column in enumerate(np.array(rows).T):
        values[:, j] = (yield from method.cut(problem.xs, column, 0)).curve(xs)
    return values


def explore(problem: Problem, method: Method, along_y: Sequence[Cut]) -> Work[Doubles]:
    """The whole surface, with a row for each x."""
    fine_x, fine_y = (v[0] + (np.arange(_PICTURE) + 0.5) / _PICTURE * (v[-1] - v[0]) for v in (problem.xs, problem.ys))
    return (yield from on_grid(problem, method, along_y, fine_x, fine_y))


TOPIC = Topic(
    "surface",
    "interpolate on a grid in two dimensions",
    {name: method.title for name, method in METHODS.items()},
    (
        Field("xs", "Grid in x", "the grid's values of x", "list", leads=True),
        Field("ys", "Grid in y", "the grid's values of y", "list", leads=True),
        Field(
            "f", "f(x, y)", "a function to take the values from, in place of z", "formula", optional=True, leads=True
        ),
        Field("z", "or z", "the values, with a row for each x", "matrix", optional=True, leads=True),
        Field("at", "Point", "where to interpolate, as x; y", "list"),
        PARAMETERS,
    ),
    has_arithmetic=False,
)


class SurfaceRun(Run[Problem, Cut]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, read(inputs))
        self.method = METHODS[inputs.scene.method]
        self.answer: float | None = None
        self.picture = np.empty(0)

    def generate(self) -> Generator[Cut | None, None, Verdict]:
        problem = self.problem
        self.evaluations = problem.z.size if problem.formula else 0
        if len(bad := np.argwhere(~np.isfinite(problem.z))):
            i, j = bad[0]
            return failed("not-finite", f"f has no finite value at ({pretty(problem.xs[i])}, {pretty(problem.ys[j])}).")
        self.answer = answer = yield from self.method.steps(problem)
        if not math.isfinite(answer):
            return failed("not-finite", "The numbers overflowed.")
        reference = yield from self.checking(claim(problem, answer), find_reference(problem, self.method, self.steps))
        return judge(problem, self.method, answer, reference)

    def columns(self) -> list[Column]:
        return [Column("step", "interpolate"), Column("value", "result", 10)]

    def row(self, k: int) -> Row:
        xs = self.problem.xs
        name = f"along y at x{subscript(k)} = {pretty(xs[k], 4)}" if k < len(xs) else "along x"
        return {"step": name, "value": self.steps[k].result}

    def result(self) -> Result:
        return {"value": self.answer}

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, SurfaceRun) and self.shares_with(earlier, but=("at",)):
            self.picture = earlier.picture

    def explore(self) -> Work[None]:
        if self.answer is not None and not self.picture.size:
            self.picture = yield from explore(self.problem, self.method, self.steps[:-1])


RUN = SurfaceRun
