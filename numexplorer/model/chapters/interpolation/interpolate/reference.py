"""The true interpolant of the points as typed, and f itself, at the points asked for and at a few others."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles, exact_value, is_finite
from numexplorer.model.arithmetic.precise import Precise, precise
from numexplorer.model.chapters.interpolation.interpolate.forms import Monomial
from numexplorer.model.chapters.interpolation.interpolate.largest_error import Furthest, find_furthest
from numexplorer.model.chapters.interpolation.interpolate.methods import Answer, Method, lagrange
from numexplorer.model.chapters.interpolation.interpolate.problem import Data, Problem
from numexplorer.model.chapters.interpolation.interpolate.true_curve import (
    agreed,
    basis_at,
    nodes_near,
    two_precisions,
    weights_of,
)
from numexplorer.model.chapters.interpolation.interpolate.values import Value
from numexplorer.model.core.numbers import Array, Doubles, Indices, Real, Wide
from numexplorer.model.core.work import Work, completed
from numexplorer.model.core.workers import in_thread
from numexplorer.model.formula.program import constant_value, function_of
from numexplorer.model.formula.tree import Node, rational
from numexplorer.model.truth.matrices import best_condition

_FEW = 40  # points; with more, fewer values are checked


@dataclass(frozen=True)
class Reference:
    condition: float  # of Vandermonde's matrix, else 0
    asked: list[Value]  # the first of them, if there are very many
    between: list[Value]  # a few that stand for the whole curve
    furthest: Furthest | None  # from f, if there is one

    @property
    def worst(self) -> Value | None:
        """Where the error against f is largest, if it can be measured."""
        measured = [value for value in self.between if value.f and value.error.is_measured]
        return max(measured, key=lambda value: value.error.error, default=None)

    @property
    def largest_error(self) -> float | None:
        return float(self.worst.error.error) if self.worst else None


def find_reference(problem: Problem, method: Method, answer: Answer) -> Work[Reference]:
    made, arithmetic, nodes = answer.interpolant, problem.arithmetic, doubles(problem.x)
    condition = (yield from in_thread(_least_condition, nodes)) if isinstance(made, Monomial) else 0.0
    furthest = yield from _furthest(problem, method, answer)
    probes = yield from _probes(problem, nodes, furthest)
    typed = problem.at_typed[: None if len(nodes) <= _FEW else 20]
    numbers = list(answer.values[: len(typed)])
    for k in range(len(probes)):
        numbers.append(made(probes[k : k + 1])[0])
        yield
    tries, degree = [], len(nodes) - 1 if method.is_polynomial else 0
    for k, wide in enumerate(two_precisions(arithmetic.digits, degree)):
        at = [*(constant_value(each, wide) for each in typed), *wide.array(probes)]
        points = _Points(problem, wide)
        reach = method.reach or 2 * arithmetic.digits + 10 * k + 6  # a spline's pull halves, at least, at each node
        g = yield from (_polynomial(points, at) if method.is_polynomial else _pieces(points, method, at, reach))
        f = []
        for t in at if problem.f else ():
            f.append(points.f(t))
            yield
        tries.append((g, f))
    height = yield from in_thread(lambda y: abs(doubles(y)).max(), problem.y)
    size, values = wide.number(max(height, furthest.size) if furthest else height), []
    (coarse_g, coarse_f), (fine_g, fine_f) = tries
    for k, (t, number) in enumerate(zip([*problem.at[: len(typed)], *probes], numbers, strict=True)):
        true_g = agreed(coarse_g[k], fine_g[k], size, wide)
        true_f = agreed(coarse_f[k], fine_f[k], size, wide) if problem.f else None
        values.append(Value(number, arithmetic, (t,), true_g, true_f, is_asked=k < len(typed)))
        yield
    return Reference(condition, values[: len(typed)], values[len(typed) :], furthest)


def _least_condition(x: Doubles) -> float:
    """Of Vandermonde's matrix, under the best scaling of its rows and columns."""
    matrix = np.vander(x / (abs(x).max() or 1))
    try:
        return completed(best_condition(abs(matrix), abs(np.linalg.inv(matrix))))[0]
    except np.linalg.LinAlgError:
        return np.inf


def _furthest(problem: Problem, method: Method, answer: Answer) -> Work[Furthest | None]:
    if problem.f is None:
        return None
    nodes, curve = doubles(problem.x), answer.curve
    if method.is_polynomial and problem.arithmetic.epsilon < DOUBLE.epsilon:  # its own form may not survive in double
        curve = yield from lagrange(nodes, doubles(problem.y))
    cost = len(nodes) if method.is_polynomial else 1
    return (yield from find_furthest(problem.f.formula, curve, nodes, *problem.domain, cost))


def _probes(problem: Problem, nodes: Doubles, furthest: Furthest | None) -> Work[Array]:
    """Between nodes: at the ends and inside, where rounding x tells most, and where the curve is furthest from f."""
    x, n, number = problem.x, len(nodes) - 1, problem.arithmetic.number
    if n == 0:
        return x

    def steepest(x: Doubles, y: Doubles) -> int:
        return int(np.argmax(abs(np.diff(y) / np.diff(x) * x[1:])))

    k = yield from in_thread(steepest, nodes, doubles(problem.y))
    gaps = np.unique([k, *np.linspace(0, n - 1, 7 if n <= 12 else 3).astype(int)])
    probes = [x[k] + (x[k + 1] - x[k]) * number(Fraction(2 if 2 * k < n else 3, 5)) for k in gaps]
    if furthest and furthest.trouble in ("", "rough"):
        probes.append(number(furthest.x))
    return np.array([t for t in probes if is_finite(t)], x.dtype)


class _Points:
    """The points as typed, with many digits. Only those that are asked for are worked out."""

    def __init__(self, problem: Problem, wide: Precise) -> None:
        self.problem, self.wide, self.n = problem, wide, len(problem.x) - 1
        if sampled := problem.f:
            self._f = function_of(sampled.formula, ["x"], wide)
            self._a, self._b = sorted(map(self._fraction, sampled.limits))

    def _fraction(self, limit: Node) -> Fraction:
        short = rational(limit)
        return exact_value(constant_value(limit, precise(2 * self.wide.digits))) if short is None else short

    def f(self, x: Wide) -> Wide:
        """At a 0/0, the value close by. At a pole, two precisions will then disagree."""
        if is_finite(value := self._f(x)):
            return value
        return self._f(x + self.wide.number(self._b - self._a) * self.wide.mp.cbrt(self.wide.mp.eps))

    def taken(self, indices: Indices) -> Work[tuple[Array, Array]]:
        source, wide, rows = self.problem.source, self.wide, []
        if isinstance(source, Data):
            x, y = (yield from source.rounded(source.points.numbers[indices], wide)).T
            return x, y
        for k in indices.tolist():
            share = Fraction(k, self.n) if source.spacing == "even" else (1 + exact_value(self._cosine(k))) / 2
            rows.append((x := wide.number(self._a + (self._b - self._a) * share), self.f(x)))
            yield
        x, y = np.array(rows, object).T
        return x, y

    def _cosine(self, k: int) -> Wide:
        return self.wide.mp.sinpi(self.wide.number(Fraction(2 * k - self.n, 2 * self.n + 2)))

    def weights(self, x: Array) -> Work[Array]:
        """On even nodes and on Chebyshev's, each follows from the first."""
        if (sampled := self.problem.f) is None:
            return (yield from weights_of(x, self.wide))
        n, weights = self.n, list((yield from weights_of(x, self.wide, 1)))
        first_angle = self.wide.mp.pi / (2 * n + 2)
        for k in range(1, n + 1):
            if sampled.spacing == "even":
                weights.append(-weights[-1] * (n + 1 - k) / k)
            else:
                sines = map(self.wide.mp.sin, ((2 * k + 1) * first_angle, first_angle))
                weights.append((-1) ** k * weights[0] * next(sines) / next(sines))
            yield
        return np.array(weights, object)


def _polynomial(points: _Points, at: Sequence[Wide]) -> Work[list[Wide]]:
    x, y = yield from points.taken(np.arange(points.n + 1))
    weights, values = (yield from points.weights(x)), []
    for t in at:
        values.append(points.wide.mp.fdot((yield from basis_at(x, weights, t, points.wide)), y))
    return values


def _pieces(points: _Points, method: Method, at: Sequence[Wide], reach: int) -> Work[list[Wide]]:
    """Of very many pieces, each value needs only those within reach."""
    problem, wide, n = points.problem, points.wide, points.n
    slopes: list[Real] = [constant_value(slope, wide) for slope in problem.slopes_typed]
    values, is_periodic = [], problem.ends == "periodic"
    if n <= max(3 * reach, _FEW):
        x, y = yield from points.taken(np.arange(n + 1))
        y[-1] = y[0] if is_periodic else y[-1]
        whole = yield from method.through(x, y, problem.ends, slopes)
        for t in at:
            values.append(whole(np.array([t], object))[0] if whole else wide.mp.nan)
            yield
        return values
    nodes, ((first, last), _) = doubles(problem.x), (yield from points.taken(np.array([0, n])))
    for t in at:
        t -= wide.mp.floor((t - first) / (last - first)) * (last - first) if is_periodic else 0
        near = nodes_near(nodes, float(t), reach, is_periodic)
        x, y = yield from points.taken(near % n if is_periodic else near)
        x = x + (near // n).astype(object) * (last - first) if is_periodic else x
        # Where the curve is cut short, the slope of the chord will do.
        ends = [(y[1] - y[0]) / (x[1] - x[0]), (y[-1] - y[-2]) / (x[-1] - x[-2])]
        ends = [slopes[k] if slopes and near[-k] == k * n else ends[k] for k in (0, 1)]
        part = yield from method.through(x, y, "natural" if is_periodic else problem.ends, ends)
        values.append(part(np.array([t], object))[0] if part else wide.mp.nan)
    return values
