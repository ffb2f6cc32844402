"""How far an interpolant is from the one that exact numbers would give, and from f."""

import math
from dataclasses import dataclass, replace

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.interpolation.interpolate.forms import Monomial
from numexplorer.model.chapters.interpolation.interpolate.methods import Answer, Interpolant, Method, lagrange, newton
from numexplorer.model.chapters.interpolation.interpolate.problem import Data, Problem, Sampled
from numexplorer.model.core.numbers import Array, Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.truth.matrices import condition_of

_CHECKED_PRECISELY = 260  # points


@dataclass(frozen=True)
class Reference:
    condition: float  # of Vandermonde's matrix, else 0
    round_off: float  # the worst, relative, at the points asked for and at a few between the nodes
    largest_error: float | None  # against f, if there is one


def find_reference(problem: Problem, method: Method, answer: Answer) -> Work[Reference]:
    made = answer.interpolant
    condition = (yield from in_thread(condition_of, doubles(made.matrix))) if isinstance(made, Monomial) else 0.0
    round_off = yield from _round_off(problem, method, answer)
    return Reference(condition, round_off, largest_error(problem.f, answer.curve) if problem.f else None)


def largest_error(f: Sampled, curve: Interpolant) -> float:
    grid = np.linspace(min(f.a, f.b), max(f.a, f.b), 701)
    return float(np.fmax.reduce(abs(curve(grid) - f.curve(grid))))


def _round_off(problem: Problem, method: Method, answer: Answer) -> Work[float]:
    x, y, n, epsilon = problem.x, problem.y, len(problem.x) - 1, problem.arithmetic.epsilon
    if not epsilon or n == 0:
        return 0.0
    gaps = np.unique([0, n // 2, n - 1])
    probes = np.concatenate([problem.at[:20], (x[gaps] + x[gaps + 1]) / 2])
    got, size = doubles(answer.interpolant(probes)), abs(doubles(y)).max()
    if n <= _CHECKED_PRECISELY:
        true = yield from _precise_values(problem, method, probes)
    elif method.is_polynomial:
        # Σ|Lᵢ| is how much the data's own rounding is magnified.
        other = yield from lagrange(doubles(x), doubles(y))
        true = other(doubles(probes))
        swing = replace(other, coefficients=(-1.0) ** np.arange(n + 1))(doubles(probes))
        got = got + np.sign(got - true + 1e-300) * abs(swing) * size * epsilon
    else:  # each piece must arrive at the next point
        got, true, h = np.zeros(n), doubles(y)[1:], np.diff(doubles(x))
        for c in answer.curve.coefficients.T:
            got = got * h + c
            yield
    error = float((abs(got - true) / np.maximum(abs(true), size or 1)).max())
    return error if error == error else math.inf


def _precise_values(problem: Problem, method: Method, probes: Array) -> Work[Doubles]:
    fine = precise(problem.arithmetic.digits + 40 + (len(problem.x) - 1) // 2)
    if isinstance(problem.source, Data):
        x, y = (yield from problem.source.rounded(fine)).T
    else:
        y = on_arrays(problem.source.formula, ["x"], fine)(x := fine.array(problem.x))
    build = newton(x, y) if method.is_polynomial else method.through(x, y, problem.ends, fine.array(problem.slopes))
    true = yield from build
    assert true is not None  # the nodes differ, and this arithmetic has digits to spare
    return doubles(true(fine.array(probes)))
