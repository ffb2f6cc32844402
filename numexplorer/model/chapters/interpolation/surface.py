"""The topic `surface`: interpolation on a grid, along y and then along x."""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.interpolation.interpolate.methods import Interpolant, lagrange, linear, spline
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import ArrayFunction, Doubles
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Result, Row
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, failed
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import counted, pretty, subscript
from numexplorer.model.tables.matrix import read_matrix

_PICTURE = 240  # samples a side


@dataclass(frozen=True)
class Problem:
    formula: Node | None
    xs: Doubles  # ascending, as are the ys
    ys: Doubles
    z: Doubles  # a row for each x
    at: tuple[float, float]


def read(inputs: Inputs) -> Work[Problem]:
    formula = inputs.formula("f", ["x", "y"]) if inputs.given("f") else None
    if formula is None and not inputs.given("z"):
        raise InputError("Give the values as a matrix z, or a function f of x and y.", "z")
    if len(at := inputs.doubles("at")) != 2:
        raise InputError("This takes the point as x; y.", "at")
    return _read_grid(inputs, formula, (at[0], at[1]))


def _read_grid(inputs: Inputs, formula: Node | None, at: tuple[float, float]) -> Work[Problem]:
    xs, ys = (yield from _read_line(inputs, "xs")), (yield from _read_line(inputs, "ys"))
    if formula:
        z = on_arrays(formula, ["x", "y"], DOUBLE)(xs[:, None], ys)
    elif (z := (yield from read_matrix(inputs, "z")).doubles).shape != (len(xs), len(ys)):
        wanted = f"a row for each x and a column for each y, so {len(xs)} × {len(ys)}"
        raise InputError(f"This needs {wanted}; it is {len(z)} × {z.shape[1]}.", "z")
    return Problem(formula, np.sort(xs), np.sort(ys), z[np.argsort(xs)][:, np.argsort(ys)], at)


def _read_line(inputs: Inputs, name: str) -> Work[Doubles]:
    values = (yield from read_matrix(inputs, name, is_vector=True)).doubles
    if 1 not in values.shape or len(np.unique(values)) < max(2, values.size):
        raise InputError("This takes a list of at least two values, all different.", name)
    return values.ravel()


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
    is_polynomial: bool = False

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
    "linear": Method("Linear", linear),
    "spline": Method("Cubic spline", spline),
    "polynomial": Method("Polynomial", lagrange, is_polynomial=True),
}


@dataclass(frozen=True)
class Reference:
    value: float  # of f; not finite where it is unknown
    round_off: float  # the data's own, as the method magnifies it


def find_reference(problem: Problem, method: Method) -> Work[Reference]:
    true = on_arrays(problem.formula, ["x", "y"], DOUBLE)(*np.array(problem.at)) if problem.formula else math.nan
    round_off = DOUBLE.epsilon * abs(problem.z).max()
    for nodes, at in zip((problem.xs, problem.ys), problem.at, strict=True) if method.is_polynomial else ():
        # Values that alternate outwards from the point make every term of Lagrange's sum add up.
        signs = (-1.0) ** np.arange(len(nodes)) * np.where(nodes < at, 1, -1)
        round_off *= abs((yield from method.cut(nodes, signs, at)).result)
    return Reference(float(true), round_off)


def judge(problem: Problem, value: float, reference: Reference) -> Verdict:
    (x, y), xs, ys = problem.at, problem.xs, problem.ys
    how = f"from {counted(len(xs), 'interpolation')} along y and one along x"
    sentences, warnings = [f"g({pretty(x)}, {pretty(y)}) = {pretty(value, 8)}, {how}."], []
    if math.isfinite(reference.value):
        sentences.append(f"The error is {pretty(abs(reference.value - value), 2)}.")
    if not reference.round_off <= math.sqrt(DOUBLE.epsilon) * max(abs(value), abs(problem.z).max()):
        warnings.append("inaccurate")
        sentences.append("At so high a degree, round-off may have taken half the digits.")
    if not (xs[0] <= x <= xs[-1] and ys[0] <= y <= ys[-1]):
        warnings.append("extrapolation")
        sentences.append("The point lies outside the grid, so this is extrapolation.")
    return Verdict("ok", " ".join(sentences), warnings=tuple(warnings))


def explore(problem: Problem, method: Method, along_y: Sequence[Cut]) -> Work[Doubles]:
    """The whole surface, with a row for each x."""
    fine_x, fine_y = (v[0] + (np.arange(_PICTURE) + 0.5) / _PICTURE * (v[-1] - v[0]) for v in (problem.xs, problem.ys))
    rows, picture = [], np.empty((_PICTURE, _PICTURE))
    for cut in along_y:
        rows.append(cut.curve(fine_y))
        yield
    for j, column in enumerate(np.array(rows).T):
        picture[:, j] = (yield from method.cut(problem.xs, column, 0)).curve(fine_x)
    return picture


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
        return judge(problem, answer, (yield from find_reference(problem, self.method)))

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
