"""A rule's error as its panels shrink, for the side picture."""

from dataclasses import dataclass, field

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.integration.quadrature.methods import Rule
from numexplorer.model.chapters.integration.quadrature.problem import Problem
from numexplorer.model.chapters.integration.quadrature.reference import Reference
from numexplorer.model.core.numbers import ArrayFunction
from numexplorer.model.core.work import Work

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True)
class Errors:
    """By h, or by n for a rule with no order."""

    whole: dict[float, float] = field(default_factory=dict)
    local: dict[float, float] = field(default_factory=dict)  # of one panel


def _closely(f: ArrayFunction, left: float, right: float) -> float:
    """The integral over one panel, by Gauss's rule on each eighth of it."""
    half = (right - left) / 16
    return float((f(left + half * (np.arange(1, 16, 2)[:, None] + _NODES)) @ _WEIGHTS).sum() * half)


def explore(problem: Problem, rule: Rule, reference: Reference, errors: Errors) -> Work[None]:
    """Fill in what `errors` lacks. Fractions would be too slow, so double stands in for them."""
    if (true := reference.value) is None or problem.a == problem.b:
        return
    arithmetic, f = (problem.arithmetic, problem.f_at) if problem.arithmetic.epsilon else (DOUBLE, problem.curve)
    a, b = arithmetic.number(problem.a), arithmetic.number(problem.b)
    for n in (2**k for k in range(1, 20 if arithmetic is DOUBLE else 12)) if rule.order else range(1, 33):
        key = abs(float(b) - float(a)) / n if rule.order else n
        if key in errors.whole:
            continue
        error = abs(float((yield from rule.integrate(f, a, b, n, arithmetic))) - true)
        if rule.order:  # one panel, about a place of no special symmetry
            left = a + (b - a) * 3 / 8 * (1 - rule.width / arithmetic.number(n))
            right = left + (b - a) / n * rule.width
            panel = yield from rule.integrate(f, left, right, rule.width, arithmetic)
            errors.local[key] = abs(float(panel) - _closely(problem.curve, float(left), float(right)))
        errors.whole[key] = error
