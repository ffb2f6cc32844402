"""The topic `quadrature`."""

import math
from collections.abc import Generator
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, Arithmetic, Number, Real, all_finite, doubles, is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.attempt import Worksheet, attempt_field
from numexplorer.model.formula.program import function_of, on_arrays
from numexplorer.model.inputs import MAX_STEPS, Inputs
from numexplorer.model.notation import counted, pretty
from numexplorer.model.quadrature import adaptive, rules
from numexplorer.model.quadrature.judge import judge
from numexplorer.model.quadrature.reference import Truth, gauss_panels, true_integral
from numexplorer.model.quadrature.rules import MAX_GAUSS_POINTS, RULES, Sum
from numexplorer.model.quadrature.worksheet import worksheet
from numexplorer.model.run import Column, Returning, Run, Work
from numexplorer.model.tables.points import Points, chosen_columns, data_fields, scene_table, select_points
from numexplorer.model.topic import PARAMETERS, Field, Topic
from numexplorer.model.verdict import InputError, Remedy, Verdict, failed


class QuadratureRun(Run[Any]):
    """Its steps are panel numbers, attempts, or rows of Romberg's table."""

    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs)
        method = self.scene.method
        self.rule = RULES.get(method)
        self.formula = None if inputs.given("data") and not inputs.given("f") else inputs.formula("f", ["x"])
        self.n = 0
        if self.formula is None and method != "trapezoid":
            raise InputError("Only the trapezoid rule takes data.", "data", remedy=Remedy("Use it", method="trapezoid"))
        if self.formula:
            self.a, self.b = inputs.number("a"), inputs.number("b")
            self.curve = on_arrays(self.formula, ["x"], DOUBLE)
            with inputs.reading("f"):
                self._f = on_arrays(self.formula, ["x"], self.arithmetic)
            if self.rule:
                self.n = inputs.integer("n", 1, MAX_GAUSS_POINTS if method == "gauss" else MAX_STEPS)
        if method == "simpson" and self.n % 2:
            raise InputError(
                "Simpson's rule needs an even n.", "n", remedy=Remedy(f"Use {self.n + 1}", {"n": str(self.n + 1)})
            )
        if method == "gauss" and self.n > 1 and not self.arithmetic.epsilon:
            raise InputError("Gauss's nodes are irrational, so fractions cannot hold them.", "arithmetic")
        inputs.default_tolerance = max(1e-8, 10 * self.arithmetic.epsilon)
        self.tol = inputs.default_tolerance if self.rule else inputs.tolerance()
        self.points: Points | None = None
        self.sum: Sum | None = None
        self.values: Any = None  # of f at the rule's nodes
        self.value: Real | None = None
        self.estimate: float | None = None
        self.extrapolated: Real | None = None
        self.truth: Truth | None = None
        self.round_off = 0.0  # relative
        self.bad_sample: Real | None = None
        self.global_errors: dict[float, float] = {}  # by h, or by n for Gauss
        self.local_errors: dict[float, float] = {}

    def f(self, xs: Any) -> Any:
        values = self._f(xs)
        self.evaluations += len(xs)
        if self.bad_sample is None and not all_finite(values):
            self.bad_sample = next(x for x, value in zip(xs, values, strict=True) if not is_finite(value))
        return values

    def generate(self) -> Generator[Any, None, Verdict]:
        if self.formula is None:
            return (yield from self._on_data())
        with self.inputs.reading("f"):
            ending = yield from (
                self._fixed() if self.rule else self._romberg() if self.scene.method == "romberg" else self._simpson()
            )
        self.truth = yield from true_integral(self.formula, float(self.a), float(self.b))
        return judge(self, ending)

    def _on_data(self) -> Work[Verdict]:
        table = yield from scene_table(self.inputs, self.report)
        columns = chosen_columns(table, self.inputs.text("x"), self.inputs.text("y"))
        self.points = points = yield from select_points(self.inputs, table, columns)
        x, self.values = (yield from points.numbers.rounded(self.inputs, self.arithmetic)).T
        h = np.diff(x)
        if not len(h):
            raise InputError("At least two points are needed.", "data")
        if (h > 0).any() and (h < 0).any():  # neither rising nor falling, so the order is an accident
            self.points = points = points.sorted()
            x, self.values = (yield from points.numbers.rounded(self.inputs, self.arithmetic)).T
            h = np.diff(x)
        self.a, self.b, self.n = x[0], x[-1], len(h)
        self.sum = Sum(x, None, None)
        self.value = (h * (self.values[:-1] + self.values[1:]) / 2).sum()
        self.steps.extend(range(self.n))
        if not is_finite(self.value):
            return failed("not-finite", f"The sum overflows in {self.arithmetic.title}.")
        xs, ys = points.numbers.doubles.T
        lost = abs(np.trapezoid(ys, xs) - float(self.value)) > math.sqrt(self.arithmetic.epsilon or 1) * abs(
            np.trapezoid(abs(ys), xs)
        )
        message = (
            f"The {counted(self.n, 'trapezoid')} from {pretty(self.a)} to {pretty(self.b)} add up to "
            f"{pretty(self.value, 10)}. "
        )
        message += (
            "Round-off has taken half the digits."
            if lost
            else "Between the points nothing is known, so the error cannot be measured."
        )
        return Verdict("ok", message, warnings=("inaccurate",) * bool(lost))

    def _fixed(self) -> Work[str]:
        assert self.rule is not None and self.formula is not None
        self.sum = yield from self.rule.build(self.a, self.b, self.n, self.arithmetic)
        self.values = yield from rules.values_at(self.f, self.sum.nodes)
        self.steps.extend(range(self.n // self.rule.width))
        value = yield from rules.added_up(self.sum, self.values)
        if not is_finite(value):
            return "not-finite"
        self.value, ends = value, (np.float64(float(self.a)), np.float64(float(self.b)))
        same = []
        for n in (self.n, 2 * self.n):
            same.append((yield from rules.integrate(self.rule, self.curve, *ends, n, DOUBLE)))
        finer = abs(same[1] - same[0]) / (1 - 2.0 ** -(self.rule.order or 50))  # Richardson's estimate
        self.estimate = float(finer) if is_finite(finer) else None
        if self.arithmetic.epsilon:
            if self.n <= 200 and self.scene.method != "gauss":
                fine = precise(self.arithmetic.digits + 40)
                f = on_arrays(self.formula, ["x"], fine)
                same[0] = yield from rules.integrate(
                    self.rule, f, fine.number(self.a), fine.number(self.b), self.n, fine
                )
            size = abs(doubles(self.values)).mean() * abs(ends[1] - ends[0])
            self.round_off = abs(float(same[0]) - float(value)) / (max(size, abs(float(same[0]))) or 1)
        return "done"

    def _simpson(self) -> Generator[adaptive.Attempt, None, str]:
        assert self.formula is not None
        plain = function_of(self.formula, ["x"], self.arithmetic)

        def f(x: Real) -> Real:
            self.evaluations += 1
            if not is_finite(value := plain(x)) and self.bad_sample is None:
                self.bad_sample = x
            return value

        value = correction = self.arithmetic.number(0)
        estimate = 0.0
        for attempt in (
            attempts := Returning(adaptive.adaptive_simpson(f, self.a, self.b, self.tol, self.arithmetic.epsilon))
        ):
            if attempt.accepted:
                value, correction, estimate = (
                    value + attempt.fine,
                    correction + attempt.estimate,
                    estimate + abs(float(attempt.estimate)),
                )
            yield attempt
        if attempts.value == "done":
            self.value, self.extrapolated, self.estimate = value, value + correction, estimate
        return str(attempts.value)

    def _romberg(self) -> Generator[list[Real] | None, None, str]:
        ending = yield from adaptive.romberg(self.f, self.a, self.b, self.tol, self.arithmetic)
        if ending == "done":
            self.value, self.estimate = self.steps[-1][-1], abs(float(self.steps[-1][-1] - self.steps[-2][-1]))
        return ending

    def build_on(self, earlier: Run[Any]) -> None:
        if isinstance(earlier, QuadratureRun) and self.shares_with(earlier, but=("n",)):
            self.global_errors, self.local_errors = earlier.global_errors, earlier.local_errors

    def explore(self) -> Work[None]:
        if not (self.rule and self.truth and self.truth.kind == "finite" and self.a != self.b):
            return
        arithmetic = self.arithmetic if self.arithmetic.epsilon else DOUBLE
        f, (a, b) = (
            self._f if self.arithmetic.epsilon else self.curve,
            (arithmetic.number(end.raw if isinstance(end, Number) else end) for end in (self.a, self.b)),
        )
        is_gauss = self.rule.order is None
        for n in range(1, 33) if is_gauss else (2**k for k in range(1, 20 if arithmetic is DOUBLE else 12)):
            key = n if is_gauss else abs(float(b) - float(a)) / n
            if key not in self.global_errors:
                error = abs(float((yield from rules.integrate(self.rule, f, a, b, n, arithmetic))) - self.truth.value)
                if not is_gauss:  # one panel, about a place of no special symmetry
                    left = a + (b - a) * 3 / 8 * (1 - self.rule.width / arithmetic.number(n))
                    right = left + (b - a) / n * self.rule.width
                    edges = np.linspace(float(left), float(right), 9)
                    panel = yield from rules.integrate(self.rule, f, left, right, self.rule.width, arithmetic)
                    self.local_errors[key] = abs(float(panel) - gauss_panels(self.curve, edges[:-1], edges[1:]).sum())
                self.global_errors[key] = error

    def panel(self, k: int) -> tuple[Any, Any]:
        """The nodes of a fixed rule's panel, and f there."""
        assert self.rule is not None and self.sum is not None
        count = {"trapezoid": 2, "simpson": 3}.get(self.scene.method, 1)
        part = slice(k * self.rule.width, k * self.rule.width + count)
        return self.sum.nodes[part], self.values[part]

    def area(self, k: int) -> Real:
        assert self.sum is not None
        xs, ys = self.panel(k)
        if len(xs) == 1:
            return self.sum.factor * self.sum.weights[k : k + 1].tolist()[0] * ys[0]
        return (xs[1] - xs[0]) / 2 * (ys[0] + ys[1]) if len(xs) == 2 else self.sum.factor * (ys[0] + 4 * ys[1] + ys[2])

    def columns(self) -> list[Column]:
        digits = min(self.arithmetic.digits, 7)
        if self.rule:
            return [
                Column("i", "panel"),
                Column("x", "x", digits),
                Column("f", "f(x)", digits, minor=True),
                Column("area", "area", digits),
            ]
        if self.scene.method == "romberg":
            return [
                Column("n", "n"),
                Column("trapezoid", "trapezoid", digits),
                Column("best", "extrapolated", None, "error"),
                Column("error", "error", 2, minor=True),
            ]
        return [
            Column("a", "a", 5),
            Column("b", "b", 5),
            Column("S2", "S₂", 6, minor=True),
            Column("estimate", "E₂", 2),
            Column("tol", "tol", 2, minor=True),
            Column("fate", ""),
        ]

    def row(self, k: int) -> dict[str, Any]:
        step = self.steps[k]
        if self.rule:
            xs, ys = self.panel(k)
            return {"i": k + 1, "x": xs[0], "f": ys[0], "area": self.area(k)}
        if self.scene.method == "romberg":
            error = abs(float(step[-1]) - self.truth.value) if self.truth and self.truth.kind == "finite" else None
            return {"n": 2**k, "trapezoid": step[0], "best": step[-1], "error": error, "row": step}
        sums = {"S1": step.coarse, "S2": step.fine, "estimate": step.estimate, "tol": step.tol}
        return {
            "a": step.xs[0],
            "b": step.xs[4],
            "depth": step.depth,
            **sums,
            "fate": "accept" if step.accepted else "halve",
        }

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        return worksheet(self, arithmetic)

    def result(self) -> dict[str, Any]:
        return {
            "value": self.value,
            "error_estimate": self.estimate,
            "extrapolated": self.extrapolated,
            "reference": self.truth.value if self.truth and self.truth.kind == "finite" else None,
            "skipped": self.points.skipped if self.points else [],
        }


TOPIC = Topic(
    "quadrature",
    "integrate f from a to b, or data by the trapezoid rule",
    {
        "midpoint": "Midpoint",
        "trapezoid": "Trapezoid",
        "simpson": "Simpson",
        "adaptive-simpson": "Adaptive Simpson",
        "romberg": "Romberg",
        "gauss": "Gauss",
    },
    (
        Field("f", "f(x)", "a formula in x, such as exp(-x^2)", "formula", leads=True),
        Field("a", "a", "the lower limit", leads=True),
        Field("b", "b", "the upper limit", leads=True),
        *data_fields(optional=True, methods=("trapezoid",)),
        Field(
            "n",
            "n",
            "the number of subintervals, or of Gauss points",
            default="4",
            methods=tuple(RULES),
            slider=(1, 40),
        ),
        Field(
            "tol",
            "Tolerance",
            "the absolute error allowed; 1e-8 in double",
            methods=("adaptive-simpson", "romberg"),
            optional=True,
        ),
        PARAMETERS,
        attempt_field("values of f at the nodes, then the integral", tuple(RULES)),
    ),
    QuadratureRun,
)
