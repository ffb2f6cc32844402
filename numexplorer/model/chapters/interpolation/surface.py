"""The topic `surface`: interpolation on a grid, along y and then along x."""

import math
from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.interpolation.interpolate import methods as piecewise
from numexplorer.model.chapters.interpolation.interpolate import polynomials
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, failed
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import counted, pretty, subscript
from numexplorer.model.tables.matrix import read_matrix

_METHODS: dict[str, Callable[[Any, Any], Work[Any]]] = {
    "linear": piecewise.linear,
    "spline": piecewise.spline,
    "polynomial": polynomials.lagrange,
}
_PICTURE = 240  # samples a side


@dataclass(frozen=True)
class Cut:
    """One interpolation in one dimension."""

    nodes: Any
    values: Any
    curve: Any
    result: float


class SurfaceRun(Run[None, Cut]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        self.formula = inputs.formula("f", ["x", "y"]) if inputs.given("f") else None
        if self.formula is None and not inputs.given("z"):
            raise InputError("Give the values as a matrix z, or a function f of x and y.", "z")
        self.at = inputs.doubles("at")
        if len(self.at) != 2:
            raise InputError("This takes the point as x; y.", "at")
        self.method = _METHODS[self.scene.method]
        self.xs = self.ys = self.z = np.empty(0)
        self.picture: Any = np.empty(0)  # a row for each x

    def _grid_line(self, name: str) -> Work[Any]:
        values = (yield from read_matrix(self.inputs, name, is_vector=True)).doubles
        if 1 not in values.shape or len(np.unique(values)) < max(2, values.size):
            raise InputError("This takes a list of at least two values, all different.", name)
        return values.ravel()

    def generate(self) -> Generator[Cut | None, None, Verdict]:
        xs, ys = (yield from self._grid_line("xs")), (yield from self._grid_line("ys"))
        if self.formula:
            z = on_arrays(self.formula, ["x", "y"], DOUBLE)(xs[:, None], ys)
            self.evaluations = z.size
        elif (z := (yield from read_matrix(self.inputs, "z")).doubles).shape != (len(xs), len(ys)):
            wanted = f"a row for each x and a column for each y, so {len(xs)} × {len(ys)}"
            raise InputError(f"This needs {wanted}; it is {len(z)} × {z.shape[1]}.", "z")
        self.xs, self.ys, self.z = np.sort(xs), np.sort(ys), z[np.argsort(xs)][:, np.argsort(ys)]
        if len(bad := np.argwhere(~np.isfinite(self.z))):
            return failed(
                "not-finite", f"f has no finite value at ({pretty(self.xs[bad[0, 0]])}, {pretty(self.ys[bad[0, 1]])})."
            )
        for row in self.z:
            yield (yield from self._cut(self.ys, row, self.at[1]))
        yield (last := (yield from self._cut(self.xs, np.array([cut.result for cut in self.steps]), self.at[0])))
        if not math.isfinite(last.result):
            return failed("not-finite", "The numbers overflowed.")
        return (yield from self._judge(last.result))

    def _cut(self, nodes: Any, values: Any, at: float) -> Work[Cut]:
        curve = (yield from self.method(nodes, values)) or (lambda t: t * math.nan)
        return Cut(nodes, values, curve, float(curve(np.array([at]))[0]))

    def _judge(self, value: float) -> Work[Verdict]:
        x, y = self.at
        sentences = [
            (
                f"g({pretty(x)}, {pretty(y)}) = {pretty(value, 8)}, from "
                f"{counted(len(self.xs), 'interpolation')} along y and one along x."
            )
        ]
        if self.formula and math.isfinite(
            true := float(on_arrays(self.formula, ["x", "y"], DOUBLE)(np.float64(x), np.float64(y)))
        ):
            sentences.append(f"The error is {pretty(abs(true - value), 2)}.")
        warnings = []
        magnified = DOUBLE.epsilon * abs(self.z).max()
        for nodes, at in ((self.xs, x), (self.ys, y)) if self.scene.method == "polynomial" else ():
            # Values that alternate outwards from the point make every term of Lagrange's sum add up.
            signs = (-1.0) ** np.arange(len(nodes)) * np.where(nodes < at, 1, -1)
            magnified *= abs((yield from self._cut(nodes, signs, at)).result)
        if not magnified <= math.sqrt(DOUBLE.epsilon) * max(abs(value), abs(self.z).max()):
            warnings.append("inaccurate")
            sentences.append("At so high a degree, round-off may have taken half the digits.")
        if not (self.xs[0] <= x <= self.xs[-1] and self.ys[0] <= y <= self.ys[-1]):
            warnings.append("extrapolation")
            sentences.append("The point lies outside the grid, so this is extrapolation.")
        return Verdict("ok", " ".join(sentences), warnings=tuple(warnings))

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, SurfaceRun) and self.shares_with(earlier, but=("at",)):
            self.picture = earlier.picture

    def explore(self) -> Work[None]:
        if self.picture.size or len(self.steps) <= len(self.xs):
            return
        fine_x, fine_y = (v[0] + (np.arange(_PICTURE) + 0.5) / _PICTURE * (v[-1] - v[0]) for v in (self.xs, self.ys))
        rows, picture = [], np.empty((_PICTURE, _PICTURE))
        for cut in self.steps[:-1]:
            rows.append(cut.curve(fine_y))
            yield
        for j, column in enumerate(np.array(rows).T):
            picture[:, j] = (yield from self._cut(self.xs, column, 0)).curve(fine_x)
        self.picture = picture

    def columns(self) -> list[Column]:
        return [Column("step", "interpolate"), Column("value", "result", 10)]

    def row(self, k: int) -> dict[str, Any]:
        name = f"along y at x{subscript(k)} = {pretty(self.xs[k], 4)}" if k < len(self.xs) else "along x"
        return {"step": name, "value": self.steps[k].result}

    def result(self) -> dict[str, Any]:
        return {"value": self.steps[-1].result if len(self.steps) > len(self.xs) else None}


TOPIC = Topic(
    "surface",
    "interpolate on a grid in two dimensions",
    {"linear": "Linear", "spline": "Cubic spline", "polynomial": "Polynomial"},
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
RUN = SurfaceRun
