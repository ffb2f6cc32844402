"""The topic `interpolate`: a curve through points from a table or from a function."""

import math
from collections.abc import Callable, Generator
from functools import partial
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.interpolation.interpolate import methods as piecewise
from numexplorer.model.chapters.interpolation.interpolate import polynomials
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column, Sheet
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Remedy, Verdict, blaming, failed
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.inputs import MAX_STEPS, Inputs, items
from numexplorer.model.notation import counted, plain, pretty
from numexplorer.model.tables.matrix import MAX_SIDE
from numexplorer.model.tables.points import Points, chosen_columns, data_fields, scene_table, select_points
from numexplorer.model.truth.matrices import condition_of

POLYNOMIAL = ("vandermonde", "lagrange", "newton")
_METHODS: dict[str, Callable[..., Work[Any]]] = {
    "vandermonde": polynomials.vandermonde,
    "lagrange": polynomials.lagrange,
    "newton": polynomials.newton,
    "linear": piecewise.linear,
    "spline": piecewise.spline,
    "pchip": piecewise.pchip,
}
_CHECKED_PRECISELY = 260  # points
_USE_SPLINE = Remedy("Use a spline", method="spline")


def nodes_between(a: Any, b: Any, n: int, kind: str, arithmetic: Arithmetic) -> Any:
    """n + 1 nodes, ascending. Chebyshev's are the roots of Tₙ₊₁."""
    k = arithmetic.array(np.arange(n + 1) if arithmetic is DOUBLE else list(range(n + 1)))
    if kind == "even":
        return np.append(a + (b - a) * k[:-1] / n, b)
    sine = arithmetic.function("sin")
    angles = (2 * k - n) * arithmetic.constant("pi") / (2 * n + 2)
    return (sine if arithmetic is DOUBLE else np.frompyfunc(sine, 1, 1))(angles) * ((b - a) / 2) + (a + b) / 2


class InterpolationRun(Run[None, int]):
    """Its steps are the terms of a polynomial, or the pieces."""

    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        self.is_polynomial = self.scene.method in POLYNOMIAL
        self.formula = inputs.formula("f", ["x"]) if inputs.given("f") else None
        if self.formula is None and not inputs.given("data"):
            raise InputError("Give the points as data, or a function f with a, b and n.", "data")
        with blaming("at"):
            self.at = self.arithmetic.array([inputs.value(text) for text in items(inputs.text("at"))])
        self.ends = inputs.choice("ends") if self.scene.method == "spline" else ""
        self.slopes = None
        if self.ends == "clamped":
            with blaming("slopes"):
                self.slopes = [inputs.value(text) for text in items(inputs.text("slopes"))]
                if len(self.slopes) != 2:
                    raise InputError("A clamped spline needs its slopes at both ends, as in 0; 1.")
        self.points: Points | None = None
        self.x: Any = None
        self.y: Any = None
        self.domain = (0.0, 0.0)
        self.interpolant: Any = None
        self.curve: Any = None  # the same, in doubles
        self.values: Any = None
        self.error_by_n: dict[int, float] = {}

    def _construct(self, x: Any, y: Any, slopes: Any) -> Work[Any]:
        method = _METHODS[self.scene.method]
        return (partial(method, ends=self.ends, slopes=slopes) if self.ends else method)(x, y)

    def _read(self) -> Work[None]:
        inputs = self.inputs
        if self.formula is None:
            table = yield from scene_table(inputs, self.report)
            columns = chosen_columns(table, inputs.text("x"), inputs.text("y"))
            points = yield from select_points(inputs, table, columns)
            self.points = yield from in_thread(lambda _: points.sorted(), points.rows)
            with blaming("data"):
                x, y = np.array((yield from self.points.numbers.rounded(inputs, self.arithmetic)).T)
            self.domain = float(x[0]), float(x[-1])
        else:
            a, b = sorted([inputs.number("a"), inputs.number("b")])
            n = inputs.integer("n", 1, MAX_SIDE - 1 if self.is_polynomial else MAX_STEPS)
            with blaming("nodes"):
                x = nodes_between(a, b, n, inputs.choice("nodes"), self.arithmetic)
            with blaming("f"):
                y = np.array(on_arrays(self.formula, ["x"], self.arithmetic)(x))
            self.domain, self.evaluations = (float(a), float(b)), n + 1
        self._require_usable(x, y)
        self.x, self.y = x, y

    def _require_usable(self, x: Any, y: Any) -> None:
        field = "data" if self.points else "n"
        if self.is_polynomial and len(x) > MAX_SIDE:
            raise InputError(
                f"A polynomial through {len(x):,} points passes the limit of {MAX_SIDE:,}.", field, remedy=_USE_SPLINE
            )
        if len(x) < 2 and not self.is_polynomial:
            raise InputError("At least two points are needed.", field)
        if len(same := np.flatnonzero(x[1:] == x[:-1])):
            k = int(same[0])
            where = f"Lines {self.points.line_of(k)} and {self.points.line_of(k + 1)}" if self.points else "Two nodes"
            raise InputError(
                f"{where} both have x = {pretty(x[k], 12)} in {self.arithmetic.title}. Each x may come only once.",
                field,
            )
        if self.ends == "periodic" and all_finite(y):
            slack = 0 if self.points else 16 * self.arithmetic.epsilon * abs(doubles(y)).max()
            if abs(float(y[-1] - y[0])) > slack:
                raise InputError(
                    f"A periodic spline needs equal end values, and these are {pretty(y[0])} and {pretty(y[-1])}.",
                    "ends",
                )
            y[-1] = y[0]

    def generate(self) -> Generator[int | None, None, Verdict]:
        yield from self._read()
        x, y = self.x, self.y
        if not (all_finite(x) and all_finite(y)):
            k = int(np.flatnonzero(~np.isfinite(doubles(x) + doubles(y)))[0])
            return failed("not-finite", f"There is no finite value at the node x = {pretty(x[k])}.")
        interpolant = yield from self._construct(x, y, self.slopes)
        if interpolant is None:
            return failed("singular", f"The equations have become singular in {self.arithmetic.title}.", self._remedy())
        self.values = interpolant(self.at)  # first, as it can pass the limit of digits
        self.interpolant, self.curve = interpolant, interpolant.in_doubles()
        for first in range(0, count := len(interpolant.coefficients), 100_000):
            self.steps.extend(range(first, min(count, first + 100_000)))
            yield None
        if not (all_finite(interpolant.coefficients) and all_finite(self.values)):
            return failed("not-finite", f"The numbers overflowed in {self.arithmetic.title}.", self._remedy())
        condition = 0.0
        if self.scene.method == "vandermonde":
            condition = yield from in_thread(condition_of, doubles(interpolant.matrix))
        return self._judge((yield from self._round_off()), condition)

    def _round_off(self) -> Work[float]:
        """The worst relative error at the points asked for and at a few between the nodes."""
        x, y, n = self.x, self.y, len(self.x) - 1
        if not self.arithmetic.epsilon or n == 0:
            return 0.0
        gaps = np.unique([0, n // 2, n - 1])
        probes = np.concatenate([self.at[:20], (x[gaps] + x[gaps + 1]) / 2])
        got, size = doubles(self.interpolant(probes)), abs(doubles(y)).max()
        if n <= _CHECKED_PRECISELY:
            fine = precise(self.arithmetic.digits + 40 + n // 2)
            if self.points:
                nodes, values = (yield from self.points.numbers.rounded(self.inputs, fine)).T
            else:
                assert self.formula is not None
                values = on_arrays(self.formula, ["x"], fine)(nodes := fine.array(x))
            build = (
                polynomials.newton(nodes, values)
                if self.is_polynomial
                else self._construct(nodes, values, fine.array(self.slopes or []))
            )
            true = doubles((yield from build)(fine.array(probes)))
        elif self.is_polynomial:
            # Σ|Lᵢ| is how much the data's own rounding is magnified.
            other = yield from polynomials.lagrange(doubles(x), doubles(y))
            true = other(doubles(probes))
            swing = polynomials.Lagrange(other.x, (-1.0) ** np.arange(n + 1), other.log_products)(doubles(probes))
            got = got + np.sign(got - true + 1e-300) * abs(swing) * size * self.arithmetic.epsilon
        else:  # each piece must arrive at the next point
            got, true = np.zeros(n), doubles(y)[1:]
            for c in self.curve.coefficients.T:
                got = got * np.diff(self.curve.x) + c
                yield
        error = float((abs(got - true) / np.maximum(abs(true), size or 1)).max())
        return error if error == error else math.inf

    def _remedy(self) -> Remedy | None:
        if self.scene.method in ("vandermonde", "newton"):
            return Remedy("Use Lagrange's form", method="lagrange")
        return _USE_SPLINE if self.is_polynomial else None

    def largest_error(self, curve: Any = None) -> float:
        """Against f, on a fine grid."""
        assert self.formula is not None
        grid = np.linspace(*self.domain, 701)
        return float(np.fmax.reduce(abs((curve or self.curve)(grid) - on_arrays(self.formula, ["x"], DOUBLE)(grid))))

    def _judge(self, round_off: float, condition: float) -> Verdict:
        n, half = len(self.x) - 1, math.sqrt(self.arithmetic.epsilon)
        shape = (
            f"A polynomial of degree at most {n:,}"
            if self.is_polynomial
            else counted(n, "line" if self.scene.method == "linear" else "cubic")
        )
        sentences, warnings, remedy = [f"{shape} through {counted(n + 1, 'point')}."], [], None
        if len(self.at):
            digits = min(self.arithmetic.digits, 7)
            values = [f"g({pretty(t)}) = {pretty(v, digits)}" for t, v in zip(self.at[:3], self.values, strict=False)]
            sentences.append(", ".join(values) + (", …" if len(self.at) > 3 else "."))
        if self.formula:
            sentences.append(f"The largest error is {pretty(self.largest_error(), 2)}.")
        if condition * half > 1:
            warnings.append("ill-conditioned")
            sentences.append(f"The matrix's condition number is {pretty(condition, 2)}.")
        if round_off > half:
            warnings.append("inaccurate")
            sentences.append(f"Round-off has moved the curve by {pretty(round_off, 2)} of its size.")
        if warnings:
            remedy = self._remedy()
        elif self.is_polynomial and n > 4 and self._overshoots():
            sentences.append("It swings far beyond the data near the ends, which is Runge's phenomenon.")
            even = self.formula is not None and self.inputs.choice("nodes") == "even" and self.arithmetic.epsilon > 0
            remedy = Remedy("Use Chebyshev nodes", {"nodes": "chebyshev"}) if even else _USE_SPLINE
        if outside := [t for t in self.at if not self.domain[0] <= float(t) <= self.domain[1]]:
            warnings.append("extrapolation")
            sentences.append(
                f"x = {pretty(outside[0])} lies outside the points, where nothing holds the curve to the truth."
            )
        return Verdict("ok", " ".join(sentences), warnings=tuple(warnings), remedy=remedy)

    def _overshoots(self) -> bool:
        x, y = doubles(self.x), doubles(self.y)
        near_ends = self.curve(np.array([0.7 * x[0] + 0.3 * x[1], 0.3 * x[-2] + 0.7 * x[-1]]))
        return bool(abs(near_ends - (y.max() + y.min()) / 2).max() > np.ptp(y) > 0)

    def build_on(self, earlier: AnyRun) -> None:
        if isinstance(earlier, InterpolationRun) and self.shares_with(earlier, but=("n", "at")):
            self.error_by_n = earlier.error_by_n

    def explore(self) -> Work[None]:
        if self.formula is None or self.interpolant is None:
            return
        f = on_arrays(self.formula, ["x"], DOUBLE)
        for n in range(1, 61) if self.is_polynomial else np.unique(np.geomspace(2, 1000, 28).astype(int)).tolist():
            if n not in self.error_by_n:
                x = nodes_between(*self.domain, n, self.inputs.choice("nodes"), DOUBLE)
                curve = yield from self._construct(x, np.array(f(x)), doubles(self.slopes or []))
                self.error_by_n[n] = math.nan if curve is None else self.largest_error(curve)

    def _letters(self) -> str:
        return {"lagrange": "y", "linear": "ab", "spline": "abcd", "pchip": "abcd"}.get(self.scene.method, "c")

    def columns(self) -> list[Column]:
        digits = min(self.arithmetic.digits, 10 if self.is_polynomial else 4)
        nodes = [] if self.scene.method == "vandermonde" else [Column("x", "xᵢ", digits, minor=True)]
        return [Column("i", "i"), *nodes, *(Column(letter, f"{letter}ᵢ", digits) for letter in self._letters())]

    def row(self, k: int) -> dict[str, Any]:
        coefficients = self.interpolant.coefficients[k : k + 1].ravel()
        return {"i": k, "x": self.x[k], **dict(zip(self._letters(), coefficients, strict=True))}

    def summary(self) -> list[str]:
        return (
            []
            if self.values is None
            else [f"g({plain(t)}) = {plain(v)}" for t, v in zip(self.at, self.values, strict=True)]
        )

    def sheets(self) -> dict[str, Sheet]:
        if not (self.points and self.steps):
            return super().sheets()
        columns = list(map(Column, "xy", self.points.labels))
        return super().sheets() | {"points": Sheet(columns, len(self.x), lambda k: {"x": self.x[k], "y": self.y[k]})}

    def result(self) -> dict[str, Any]:
        return {
            "values": self.values,
            "coefficients": self.interpolant.coefficients if self.interpolant else None,
            "points": 0 if self.x is None else len(self.x),
            "skipped": self.points.skipped if self.points else [],
        }


TOPIC = Topic(
    "interpolate",
    "a curve through points from data, or from f on n + 1 nodes",
    {
        "vandermonde": "Vandermonde",
        "lagrange": "Lagrange",
        "newton": "Newton",
        "linear": "Linear pieces",
        "spline": "Cubic spline",
        "pchip": "pchip",
    },
    (
        *data_fields(optional=True),
        Field(
            "f", "f(x)", "a function to take the points from, in place of data", "formula", optional=True, leads=True
        ),
        Field("a", "a", "the left end", default="-1", leads=True),
        Field("b", "b", "the right end", default="1", leads=True),
        Field("n", "n", "the number of intervals", default="8", slider=(1, 40), leads=True),
        Field(
            "nodes",
            "Nodes",
            "how the nodes are spaced",
            default="even",
            choices={"even": "Even", "chebyshev": "Chebyshev"},
            leads=True,
        ),
        Field("ends", "Ends", "the end condition", default="not-a-knot", methods=("spline",), choices=piecewise.ENDS),
        Field(
            "slopes", "End slopes", "a clamped spline's slopes, as in 0; 1", "list", methods=("spline",), optional=True
        ),
        Field("at", "Evaluate at", "values of x", "list", optional=True),
        PARAMETERS,
    ),
)
RUN = InterpolationRun
