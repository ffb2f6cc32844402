"""The topic `fit`: least squares on a table's points."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, all_finite, doubles, exact_value
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.fitting.fit import reference as quality
from numexplorer.model.chapters.fitting.fit.basis import Basis, Centring, read_basis
from numexplorer.model.chapters.fitting.fit.methods import METHODS, Stage, ends_of
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.run import Run
from numexplorer.model.core.table import Column, Sheet
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Remedy, Verdict, blaming, failed
from numexplorer.model.core.work import Work, quietly
from numexplorer.model.core.workers import in_thread
from numexplorer.model.formula.program import Program
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import counted, plain, pretty, subscript
from numexplorer.model.tables.points import Points, chosen_columns, data_fields, scene_table, select_points

_PRECISE_UP_TO = 40_000  # points × functions²; a larger fit is checked against LAPACK
_STAGES = {"design": "design matrix A", "gram": "form AᵀA", "moments": "form Aᵀy", "solve": "solve for c", "rho": "ρ"}


@dataclass(frozen=True)
class Accuracy:
    condition: float  # of the matrix that the method solves with
    error: float  # relative, of the coefficients; infinite if it found none


class FitRun(Run[None, Stage]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        if self.scene.method == "qr" and self.arithmetic.name == "exact":
            cause = (
                "QR takes square roots, which fractions cannot hold. In fractions the normal equations lose nothing."
            )
            raise InputError(cause, "arithmetic", remedy=Remedy("Use the normal equations", method="normal"))
        inputs.text("data")
        self.points: Points | None = None
        self.basis: Basis | None = None
        self.centring: Centring | None = None
        self.working: Any = None  # the coefficients as solved for: of powers of t, if centred
        self.coefficients: Any = None
        self.residuals: Any = None
        self.rho: Real | None = None
        self.standard_errors: Any = None
        self.accuracy: dict[str, Accuracy] = {}
        self.by_degree: tuple[list[float], list[float]] | None = None
        self.checked_precisely = True

    def normal_equations(self) -> tuple[Any, Any]:
        with np.errstate(all="ignore"):
            return self._a.T @ self._a, self._a.T @ self._y

    def sheets(self) -> dict[str, Sheet]:
        points, residuals = self.points, self.residuals
        if points is None or residuals is None:
            return super().sheets()
        columns = list(map(Column, "xyfr", (*points.labels, "fitted", "residual")))

        def row(k: int) -> dict[str, Any]:
            x, y = points.numbers.doubles[k, :2]
            return {"x": x, "y": y, "f": self._y[k] - residuals[k], "r": residuals[k]}

        return super().sheets() | {"points": Sheet(columns, len(residuals), row)}

    def _read(self) -> Work[tuple[Points, Basis]]:
        table = yield from scene_table(self.inputs, self.report)
        columns = chosen_columns(table, self.inputs.text("x"), self.inputs.text("y"))
        basis = read_basis(self.inputs, table, columns[0])
        used = list(basis.columns.values())
        columns[0] = used[0] if len(used) == 1 else columns[0]
        points = yield from select_points(self.inputs, table, columns + used, needed=[*used, columns[1]])
        if (n := len(points.rows)) < (m := len(basis.functions)):
            cause = (
                f"{counted(m, 'coefficient')} cannot be found from {counted(n, 'point')}. Add points, or "
                "fit fewer functions."
            )
            raise InputError(cause, "basis" if self.inputs.given("basis") else "degree")
        if n * m > 50_000_000:
            raise InputError("Points times functions pass the limit of 50,000,000.", "data")
        return points, basis

    def _choose_centring(self, basis: Basis, xs: Any) -> Centring | None:
        choice = self.inputs.choice("centre")
        if basis.powers is None or choice == "off" or self.arithmetic.name == "exact":
            return None
        some = np.append(xs[:: len(xs) // 200 + 1], [xs.min(), xs.max()])
        raw = (some / (abs(some).max() or 1))[:, None] ** np.array(basis.powers)
        needed = (
            quality.survey(raw, some).condition > 300 or abs(np.log10(abs(some).max() or 1)) * len(basis.powers) > 100
        )
        return Centring.of(xs) if choice == "on" or needed else None

    def _variables(self, values: Any, number: Any) -> list[Any]:
        if self.centring is None:
            return list(values.T[2:])
        return [(values[:, 2] - number(self.centring.centre)) / number(self.centring.scale)]

    def generate(self) -> Generator[Stage | None, None, Verdict]:
        self.points, self.basis = points, basis = yield from self._read()
        self.centring = self._choose_centring(basis, points.numbers.doubles[:, 2])
        with blaming("data"):
            values = yield from points.numbers.rounded(self.inputs, self.arithmetic)
        with blaming("basis"):
            self._a = a = yield from basis.design(self._variables(values, self.arithmetic.number), self.arithmetic)
        self._y = y = np.ascontiguousarray(values[:, 1])
        self.evaluations = a.size
        yield Stage("design", ends_of(a), ends_of(y))
        if not (all_finite(a) and all_finite(y) and np.isfinite(doubles(a)).all()):
            i, j = np.argwhere(~np.isfinite(doubles(np.column_stack([a, y]))))[0]
            what = [*basis.texts, "y"][j]
            return failed(
                "not-finite",
                f"{what} has no finite value at the point on line {points.line_of(i)}, in {self.arithmetic.title}.",
            )
        self.working = yield from METHODS[self.scene.method](a, y, self.arithmetic.function("sqrt"))
        self._survey = yield from in_thread(quality.survey, doubles(a), doubles(y))
        self._true, dependent = yield from self._truth(points, basis)
        if self._true is None:
            self.working = None
            return failed(
                "singular",
                (
                    f"On these points, {basis.texts[dependent]} is a combination of the other functions, "
                    "so no one fit is best."
                ),
            )
        self.accuracy[self.scene.method] = self._accuracy(self.scene.method, self.working)
        if self.working is None or not all_finite(self.working):
            reason, self.working = "singular" if self.working is None else "not-finite", None
            what = "made the equations singular" if reason == "singular" else "overflowed"
            return failed(reason, f"The fit exists, but {self.arithmetic.title} has {what}.", self._remedy())
        self._finish(a, y)
        yield from (Stage("coefficient", column=j) for j in range(a.shape[1]))
        yield Stage("rho")
        return self._judge(points)

    def _truth(self, points: Points, basis: Basis) -> Work[tuple[Any | None, int]]:
        """The true working coefficients, or None and a dependent function."""
        self.checked_precisely = len(points.rows) * len(basis.functions) ** 2 <= _PRECISE_UP_TO
        if self.checked_precisely:
            arithmetic = precise(130)
            values = yield from points.numbers.rounded(self.inputs, arithmetic)
            a = yield from basis.design(self._variables(values, arithmetic.number), arithmetic)
            if all_finite(a):
                return (yield from quality.precise_fit(a, values[:, 1]))
        survey = self._survey
        if self.arithmetic is not DOUBLE:
            values = points.numbers.doubles
            a = yield from basis.design(self._variables(values, float), DOUBLE)
            survey = yield from in_thread(quality.survey, np.nan_to_num(a), values[:, 1])
        return survey.coefficients if survey.condition < 1e14 else None, survey.weakest

    def _in_users_basis(self, working: Any) -> Any:
        """As fractions, so that leaving the centred basis costs no digits."""
        exact = np.array([exact_value(c) for c in working], object)
        return (
            exact
            if not (self.centring and self.basis and self.basis.powers)
            else self.centring.to_powers_of_x(self.basis.powers) @ exact
        )

    def _finish(self, a: Any, y: Any) -> None:
        self.coefficients = self.arithmetic.array(self._in_users_basis(self.working))
        self.residuals = y - a @ self.working
        self.rho = self.residuals @ self.residuals
        spare, inverse = len(y) - a.shape[1], self._survey.inverse_r
        if spare and inverse is not None:
            if self.centring and self.basis and self.basis.powers:
                inverse = DOUBLE.array(self.centring.to_powers_of_x(self.basis.powers)) @ inverse
            self.standard_errors = np.linalg.norm(inverse, axis=1) * math.sqrt(abs(float(self.rho)) / spare)

    def _accuracy(self, method: str, working: Any | None) -> Accuracy:
        condition = self._survey.condition
        condition = condition * condition if method == "normal" else condition
        if working is None or not all_finite(working) or not all_finite(self._true):
            return Accuracy(condition, math.inf)
        # Each coefficient weighs as much as its function does, since a true 0 has no relative error.
        weights = [Fraction(size) for size in abs(doubles(self._a)).max(axis=0)]
        true = [exact_value(c) for c in np.asarray(self._true)]
        gap = max(abs(exact_value(c) - t) * w for c, t, w in zip(working, true, weights, strict=True))
        size = max(
            *(abs(t) * w for t, w in zip(true, weights, strict=True)),
            Fraction(np.nan_to_num(abs(doubles(self._y)).max())),
        )
        return Accuracy(condition, float(DOUBLE.number(gap / (size or 1))) if self.arithmetic.epsilon else 0.0)

    def _remedy(self) -> Remedy | None:
        if self.scene.method == "normal" and self.arithmetic.epsilon:
            return Remedy("Use QR", method="qr")
        return Remedy("Centre x", {"centre": "on"}) if self.basis and self.basis.powers and not self.centring else None

    def _judge(self, points: Points) -> Verdict:
        accuracy, half = self.accuracy[self.scene.method], math.sqrt(self.arithmetic.epsilon)
        n, m = self._a.shape
        sentences = [f"Fitted {counted(m, 'coefficient')} to {counted(n, 'point')}, with ρ = {pretty(self.rho, 5)}."]
        if n == m:
            sentences.append("There are no points to spare, so the curve simply passes through them all.")
        ill, inaccurate = accuracy.condition * half > 1, accuracy.error > half or not all_finite(self.coefficients)
        if ill or inaccurate:
            matrix = "AᵀA" if self.scene.method == "normal" else "A"
            sentences.append(
                f"The condition number of {matrix} is {pretty(accuracy.condition, 2)}, and the "
                f"coefficients keep {counted(digits_kept(accuracy.error, self.arithmetic.digits), 'digit')}."
            )
        elif self.centring:
            sentences.append("To keep the digits, x was centred for the solve; the coefficients are those of x itself.")
        warnings = (*["ill-conditioned"] * ill, *["inaccurate"] * inaccurate)
        return Verdict("ok", " ".join(sentences), warnings=warnings, remedy=self._remedy() if warnings else None)

    def explore(self) -> Work[None]:
        if not (self.accuracy and self.points and self.basis):
            return
        other = "normal" if self.scene.method == "qr" else "qr"
        if self.arithmetic.epsilon:
            working = yield from quietly(METHODS[other](self._a, self._y, self.arithmetic.function("sqrt")))
            self.accuracy[other] = self._accuracy(other, working)
        if len(self.basis.columns) == 1:
            values = self.points.numbers.doubles
            self.by_degree = yield from in_thread(quality.rho_by_degree, values[:, 0], values[:, 1])

    @cached_property
    def _basis_in_doubles(self) -> Program:
        assert self.basis is not None
        return Program(self.basis.functions, list(self.basis.columns), DOUBLE)

    def curve(self, x: Any) -> Any:
        """The fit in doubles, where it has one variable."""
        t = (x - self.centring.centre) / self.centring.scale if self.centring else x
        columns = self._basis_in_doubles(t)
        return sum(c * column for c, column in zip(doubles(self.working), columns, strict=True)) + 0 * x

    def columns(self) -> list[Column]:
        return [
            Column("step", "step"),
            Column("value", "value", min(self.arithmetic.digits, 10)),
            Column("standard_error", "std. error", 2),
        ]

    def row(self, k: int) -> dict[str, Any]:
        stage = self.steps[k]
        j, value, error = stage.column, self.rho if stage.name == "rho" else None, None
        name = _STAGES.get(stage.name, f"reflect column {j + 1}")
        if stage.name == "coefficient" and self.basis:
            name, value = f"c{subscript(j + 1)} of {self.basis.texts[j]}", self.coefficients[j]
            error = None if self.standard_errors is None else self.standard_errors[j]
        return {"step": name, "value": value, "standard_error": error}

    def summary(self) -> list[str]:
        lines = [
            f"line {each['line']} skipped: {each['cause']}" for each in (self.points.skipped if self.points else [])
        ]
        return (
            lines
            if self.coefficients is None
            else [*lines, f"coefficients: {'; '.join(map(plain, self.coefficients))}"]
        )

    def result(self) -> dict[str, Any]:
        accuracy = self.accuracy.get(self.scene.method)
        return {
            "coefficients": self.coefficients,
            "standard_errors": self.standard_errors,
            "rss": self.rho,
            "points": len(self.points.rows) if self.points else 0,
            "condition": accuracy and accuracy.condition,
            "skipped": self.points.skipped if self.points else [],
        }


def digits_kept(error: float, most: int) -> int:
    return max(0, min(most, math.floor(-math.log10(min(error, 1))))) if error > 0 else most


TOPIC = Topic(
    "fit",
    "fit a combination of functions to points by least squares",
    {"qr": "QR", "normal": "Normal equations"},
    (
        *data_fields(),
        Field("degree", "Degree", "a polynomial's degree", default="1", slider=(0, 12), leads=True),
        Field(
            "basis",
            "or basis",
            "functions of x or of named columns, as in 1; x; sin(x)",
            "list",
            optional=True,
            leads=True,
        ),
        Field(
            "centre",
            "Centre x",
            "whether a polynomial is solved for about the middle of the data",
            default="auto",
            choices={"auto": "When it matters", "on": "Always", "off": "Never"},
        ),
        PARAMETERS,
    ),
)
RUN = FitRun
