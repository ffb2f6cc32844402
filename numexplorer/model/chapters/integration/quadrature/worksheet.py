"""The questions of a rule applied by hand: f at each node, then the sum."""

from collections.abc import Sequence

import numpy as np

from numexplorer.model.chapters.integration.quadrature.methods import Rule
from numexplorer.model.chapters.integration.quadrature.problem import Data, Problem
from numexplorer.model.checking.marks import DEGREES, Question, Worksheet, in_degrees
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.work import completed
from numexplorer.model.formula.program import function_of
from numexplorer.model.notation import pretty

MOST_NODES = 21


def questions(problem: Problem | Data, rule: Rule, arithmetic: Arithmetic) -> Worksheet:
    return _of_data(problem, arithmetic) if isinstance(problem, Data) else _of_formula(problem, rule, arithmetic)


def _of_data(data: Data, arithmetic: Arithmetic) -> Worksheet:
    if len(data.x) <= MOST_NODES:
        x, y = (np.array([arithmetic.number(value) for value in column]) for column in (data.x, data.y))
        h = np.diff(x)
        areas = h * (y[:-1] + y[1:]) / 2
        slips = {
            "the spacing was taken to be even": (areas / h).sum() * h[0],
            "the halving is missing": 2 * areas.sum(),
        }
        yield Question("the integral", areas.sum(), slips)


def _of_formula(problem: Problem, rule: Rule, arithmetic: Arithmetic) -> Worksheet:
    if problem.n > MOST_NODES:
        return
    made = completed(rule.build(problem.a, problem.b, problem.n, problem.arithmetic))
    if len(made.nodes) > MOST_NODES:
        return
    nodes, weights = ([arithmetic.number(value) for value in part.tolist()] for part in (made.nodes, made.weights))
    f, f_degrees = (function_of(each, ["x"], arithmetic) for each in (problem.formula, in_degrees(problem.formula)))
    samples = []
    for x in nodes:
        samples.append((yield Question(f"f({pretty(x, 5)})", f(x), {DEGREES: f_degrees(x)})))
    factor, h = arithmetic.number(made.factor), arithmetic.number(problem.b - problem.a) / problem.n
    total = sum(w * y for w, y in zip(weights, samples, strict=True))
    slips = {DEGREES: factor * sum(w * f_degrees(x) for w, x in zip(weights, nodes, strict=True))}
    if rule.weights:
        wrong = [part * h / divisor for part in (total, *_other_patterns(samples)) for divisor in (1, 2, 3, 6)]
        # The trailing spaces keep the names distinct.
        slips |= {f"the weights are wrong; they should be {rule.weights}" + " " * k: v for k, v in enumerate(wrong)}
    elif rule.needs.irrational:
        slips |= {"the weights are missing": factor * sum(samples), "the factor (b − a)/2 is missing": total}
    else:
        slips["the factor h is missing"] = total
    yield Question("the integral", factor * total, slips)


def _other_patterns(samples: Sequence[Real]) -> tuple[Real, ...]:
    ends, odd, even = samples[0] + samples[-1], sum(samples[1:-1:2]), sum(samples[2:-1:2])
    return sum(samples), 2 * sum(samples), ends + 2 * (odd + even), ends + 2 * odd + 4 * even, ends + 4 * (odd + even)
