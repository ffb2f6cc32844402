"""The true integral, and what the method itself gives without round-off."""

import math
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles, is_finite
from numexplorer.model.arithmetic.arrays import values_at
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.integration.quadrature.methods import Answer, Method, Refinement, Rule
from numexplorer.model.chapters.integration.quadrature.problem import Data, Problem
from numexplorer.model.chapters.integration.quadrature.sums import added_up
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.work import Returning, Work
from numexplorer.model.formula.program import constant_value, function_of, on_arrays
from numexplorer.model.truth.enclosure import around, enclosure_of
from numexplorer.model.truth.integral import Integral, true_integral
from numexplorer.model.truth.judgement import Truth

_MOST_WIDE = 4000  # evaluations with many digits


@dataclass(frozen=True)
class Reference:
    integral: Integral
    unrounded: Real | None = None

    @property
    def value(self) -> float | None:
        """Unless not even one digit is sure."""
        truth = self.integral.truth
        if truth is None or not truth.uncertainty <= truth.size / 10:
            return None
        return float(truth.value) if abs(truth.value) > truth.uncertainty else 0.0


def find_reference(problem: Problem, method: Method, answer: Answer, evaluations: int) -> Work[Reference]:
    integral = yield from true_integral(problem.formula, "x", *problem.limits, problem.arithmetic.digits)
    truth, epsilon = integral.truth, problem.arithmetic.epsilon
    if truth is None or answer.value is None or not epsilon:
        return Reference(integral)
    error = abs(float(answer.value) - float(truth.value))
    harmless = math.sqrt(epsilon) * abs(float(truth.value)) / 2 if isinstance(method, Rule) else problem.tol / 100
    if 0 < error <= harmless:
        return Reference(integral)  # there is nothing to explain
    if evaluations <= _MOST_WIDE and (epsilon > DOUBLE.epsilon or (yield from _may_be_noisy(problem, answer, error))):
        wider = _in(problem, precise(2 * problem.arithmetic.digits + 50))
    elif epsilon > DOUBLE.epsilon:
        wider = _in(problem, DOUBLE)
    else:
        return Reference(integral)
    if isinstance(method, Refinement):
        return Reference(integral, (yield from _refined_again(method, wider, evaluations)))
    # The nodes need no more digits than they had; what is done with them does.
    unit = problem.arithmetic if epsilon < DOUBLE.epsilon else DOUBLE
    made, span = (yield from method.build(unit.number(0), unit.number(1), problem.n, unit)), wider.b - wider.a
    values = yield from values_at(wider.f_at, wider.arithmetic.array(made.nodes) * span + wider.a)
    made = replace(
        made, weights=wider.arithmetic.array(made.weights), factor=wider.arithmetic.number(made.factor) * span
    )
    total = yield from added_up(made, values)
    return Reference(integral, total if is_finite(total) else None)


def _may_be_noisy(problem: Problem, answer: Answer, error: float) -> Work[bool]:
    """Could round-off in double be a large share of this error? Mostly the enclosures rule that out at once."""
    a, b = float(problem.a), float(problem.b)
    xs = doubles(answer.sum.nodes) if answer.sum else np.linspace(a, b, 257)
    noise = enclosure_of(problem.formula, ["x"])(around(xs))
    yield
    return (
        not np.mean(noise.radius) * abs(b - a) + np.mean(abs(noise.middle)) * max(abs(a), abs(b)) * 1e-15 < error / 100
    )


def _in(problem: Problem, arithmetic: Arithmetic) -> Problem:
    a, b = (constant_value(limit, arithmetic) for limit in problem.limits)
    f, f_at = function_of(problem.formula, ["x"], arithmetic), on_arrays(problem.formula, ["x"], arithmetic)
    return replace(problem, f=f, f_at=f_at, a=a, b=b, arithmetic=arithmetic)


def _refined_again(method: Refinement, problem: Problem, evaluations: int) -> Work[Real | None]:
    """None if it would take far longer than it did."""
    most = evaluations if problem.arithmetic is DOUBLE else min(evaluations, 300)
    for count, _ in enumerate(islice(steps := Returning(method.steps(problem)), most + 40), 1):
        yield
        if count == most + 40:
            return None
    return steps.value.value


def doubling_estimate(problem: Problem, rule: Rule) -> Work[float | None]:
    """Richardson's estimate of a fixed rule's error, from twice the n."""
    a, b = DOUBLE.number(problem.a), DOUBLE.number(problem.b)
    same = yield from rule.integrate(problem.curve, a, b, problem.n, DOUBLE)
    finer = yield from rule.integrate(problem.curve, a, b, 2 * problem.n, DOUBLE)
    estimate = abs(finer - same) / (1 - 2.0 ** -(rule.order or 50))
    return float(estimate) if is_finite(estimate) else None


def true_trapezoids(data: Data) -> Truth:
    """The same sum, of the points as they were typed."""
    x, y = data.typed.T
    size = (abs(np.diff(x)) * (abs(y[:-1]) + abs(y[1:])) / 2).sum()
    noise = (
        0 if x.dtype == object else 4 * DOUBLE.epsilon * (size + abs(x).max() * (abs(np.diff(y)).sum() + abs(y).max()))
    )
    return Truth((np.diff(x) * (y[:-1] + y[1:]) / 2).sum(), noise, size)
