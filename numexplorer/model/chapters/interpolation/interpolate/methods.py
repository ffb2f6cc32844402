"""The one polynomial through n + 1 points, or a piece between each two. hᵢ is a piece's width and fᵢ its rise."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import doubles, sign
from numexplorer.model.chapters.interpolation.interpolate.forms import Lagrange, Monomial, Newton
from numexplorer.model.chapters.interpolation.interpolate.problem import USE_SPLINE, Problem
from numexplorer.model.chapters.interpolation.interpolate.spline_solver import solve_spline
from numexplorer.model.chapters.interpolation.pieces import Pieces
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal
from numexplorer.model.core.numbers import Array, Real
from numexplorer.model.core.verdict import Remedy
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread

ENDS = {"not-a-knot": "Not-a-knot", "clamped": "Clamped", "natural": "Natural", "periodic": "Periodic"}
_TABLE_KEPT = 40  # points; for more, only the divided differences that are coefficients are kept

Interpolant = Monomial | Lagrange | Newton | Pieces
Slopes = Sequence[Real] | Array
Step = int  # which term of the polynomial, or which piece


@dataclass(frozen=True)
class Answer:
    interpolant: Interpolant
    curve: Interpolant  # the same, in doubles
    values: Array  # at the points asked for


def vandermonde(x: Array, y: Array) -> Work[Monomial | None]:
    """Solve for the coefficients directly: n³/3 operations, and a matrix that is soon ill-conditioned."""
    matrix = np.empty((len(x), len(x)), x.dtype)
    matrix[:, -1] = x - x + 1
    for j in reversed(range(len(x) - 1)):
        matrix[:, j] = matrix[:, j + 1] * x
        yield
    coefficients = yield from solve(matrix, y)
    return None if coefficients is None else Monomial(coefficients, matrix)


def lagrange(x: Array, y: Array) -> Work[Lagrange]:
    """Nothing to solve: the coefficients are the values themselves."""
    nodes, logs = doubles(x), np.empty(len(x))
    for i in range(len(x)):
        logs[i] = np.log(abs(np.delete(nodes, i) - nodes[i])).sum()
        yield
    return Lagrange(x, y, logs)


def newton(x: Array, y: Array) -> Work[Newton]:
    """Divided differences, which solve the triangular system in n² operations."""
    differences, coefficients, table = y, y.copy(), [y]
    for k in range(1, len(x)):
        differences = (differences[1:] - differences[:-1]) / (x[k:] - x[:-k])
        coefficients[k] = differences[0]
        if len(x) <= _TABLE_KEPT:
            table.append(differences)
        yield
    return Newton(x, coefficients, table)


def linear(x: Array, y: Array) -> Work[Pieces]:
    yield
    return Pieces(x, np.column_stack([np.diff(y) / np.diff(x), y[:-1]]))


def spline_system(h: Array, chords: Array, ends: str, slopes: Slopes) -> Tridiagonal:
    """The equations for b₀ … bₙ. `chords` are the fᵢ/hᵢ. The end condition supplies the first and last rows."""
    n, zero = len(h), h[0] - h[0]
    below, diagonal, above, right = (np.full(n + 1, zero, h.dtype) for _ in range(4))
    below[1:n], diagonal[1:n], above[1:n] = h[:-1] / 3, 2 * (h[:-1] + h[1:]) / 3, h[1:] / 3
    right[1:n] = np.diff(chords)
    extra = {}
    if ends == "clamped":
        diagonal[0], above[0], right[0] = 2 * h[0] / 3, h[0] / 3, chords[0] - slopes[0]
        below[n], diagonal[n], right[n] = h[-1] / 3, 2 * h[-1] / 3, slopes[1] - chords[-1]
    elif ends == "natural" or n == 1:
        diagonal[0] = diagonal[n] = zero + 1
    elif ends == "periodic":  # the row of an inner node, wrapped round; and bₙ = b₀
        diagonal[0], above[0], right[0] = 2 * (h[-1] + h[0]) / 3, h[0] / 3, chords[0] - chords[-1]
        diagonal[n], extra[n, 0] = zero + 1, zero - 1
        if n == 2:
            above[0] += h[-1] / 3
        else:
            extra[0, n - 1] = h[-1] / 3
    elif n == 2:  # one parabola
        diagonal[0], above[0], below[n], diagonal[n] = zero + 1, zero - 1, zero - 1, zero + 1
    else:
        diagonal[0], above[0], extra[0, 2] = h[1], -(h[0] + h[1]), h[0]
        extra[n, n - 2], below[n], diagonal[n] = h[-1], -(h[-2] + h[-1]), h[-2]
    return Tridiagonal(below, diagonal, above, right, extra)


def spline(x: Array, y: Array, ends: str = "not-a-knot", slopes: Slopes = ()) -> Work[Pieces | None]:
    """Cubics with continuous g′ and g″. The error falls as h⁴."""
    h = np.diff(x)
    chords = np.diff(y) / h
    yield
    system = yield from in_thread(lambda _: spline_system(h, chords, ends, slopes), x)
    b = yield from solve_spline(system)
    if b is None:
        return None
    b = b.astype(x.dtype)
    yield
    a, c = np.diff(b) / (3 * h), chords - h * (b[1:] + 2 * b[:-1]) / 3
    table = yield from in_thread(lambda *columns: np.column_stack(columns), a, b[:-1], c, y[:-1])
    return Pieces(x, table, system, ends == "periodic")


def pchip(x: Array, y: Array) -> Work[Pieces]:
    """Cubics with slopes chosen never to overshoot the data. Only g′ is continuous."""
    h = np.diff(x)
    chords = np.diff(y) / h
    slopes = np.full(len(x), chords[0], x.dtype)
    if len(x) > 2:
        before, after = chords[:-1], chords[1:]
        steady = ((before > 0) & (after > 0)) | ((before < 0) & (after < 0))
        w1, w2 = (2 * h[1:] + h[:-1])[steady], (h[1:] + 2 * h[:-1])[steady]
        slopes[1:-1] = h[0] - h[0]  # flat at a peak or a trough
        slopes[1:-1][steady] = (w1 + w2) / (w1 / before[steady] + w2 / after[steady])  # a harmonic mean
        slopes[0], slopes[-1] = _end_slope(h[:2], chords[:2]), _end_slope(h[:-3:-1], chords[:-3:-1])
    yield
    a = (slopes[:-1] + slopes[1:] - 2 * chords) / h
    return Pieces(x, np.column_stack([a / h, (chords - slopes[:-1]) / h - a, slopes[:-1], y[:-1]]))


def _end_slope(h: Array, chords: Array) -> Real:
    """That of the parabola through three points, held back where it would overshoot."""
    slope = ((2 * h[0] + h[1]) * chords[0] - h[0] * chords[1]) / (h[0] + h[1])
    if sign(slope) != sign(chords[0]):
        return h[0] - h[0]
    return 3 * chords[0] if sign(chords[0]) != sign(chords[1]) and abs(slope) > 3 * abs(chords[0]) else slope


@dataclass(frozen=True)
class Method:
    title: str
    build: Callable[..., Work[Interpolant | None]]
    form: type[Interpolant]
    letters: str  # of a step's coefficients
    remedy: Remedy | None = None  # for its round-off
    reach: int | None = None  # the nodes on each side that a piece depends on, unless it is all of them

    @property
    def is_polynomial(self) -> bool:
        return self.form is not Pieces

    def through(self, x: Array, y: Array, ends: str, slopes: Slopes) -> Work[Interpolant | None]:
        """None if its equations are singular. `ends` is empty for a method with no end condition."""
        return self.build(x, y, ends, slopes) if ends else self.build(x, y)

    def solve(self, problem: Problem) -> Work[Answer | None]:
        made = yield from self.through(problem.x, problem.y, problem.ends, problem.slopes)
        return None if made is None else Answer(made, made.in_doubles(), made(problem.at))


_USE_LAGRANGE = Remedy("Use Lagrange's form", method="lagrange")

METHODS = {
    "vandermonde": Method("Vandermonde", vandermonde, Monomial, "c", _USE_LAGRANGE),
    "lagrange": Method("Lagrange", lagrange, Lagrange, "y", USE_SPLINE),
    "newton": Method("Newton", newton, Newton, "c", _USE_LAGRANGE),
    "linear": Method("Linear pieces", linear, Pieces, "ab", reach=1),
    "spline": Method("Cubic spline", spline, Pieces, "abcd"),
    "pchip": Method("pchip", pchip, Pieces, "abcd", reach=3),
}
