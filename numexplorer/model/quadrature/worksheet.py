"""The questions of a rule applied by hand: f at each node, then the sum."""

from typing import TYPE_CHECKING

import numpy as np

from numexplorer.model.arithmetic import Arithmetic
from numexplorer.model.attempt import DEGREES, Question, Worksheet, in_degrees
from numexplorer.model.formula.program import function_of
from numexplorer.model.notation import pretty

if TYPE_CHECKING:
    from numexplorer.model.quadrature.run import QuadratureRun

MOST_NODES = 21


def worksheet(run: "QuadratureRun", arithmetic: Arithmetic) -> Worksheet:
    if run.sum is None or len(run.sum.nodes) > MOST_NODES:
        return
    nodes = np.array([arithmetic.number(x) for x in run.sum.nodes])
    if run.formula is None:
        values, h = np.array([arithmetic.number(y) for y in run.values]), np.diff(nodes)
        areas = h * (values[:-1] + values[1:]) / 2
        yield Question(
            "the integral",
            areas.sum(),
            {"the spacing was taken to be even": (areas / h).sum() * h[0], "the halving is missing": 2 * areas.sum()},
        )
        return
    f, f_degrees = (function_of(formula, ["x"], arithmetic) for formula in (run.formula, in_degrees(run.formula)))
    samples = []
    for x in nodes:
        samples.append((yield Question(f"f({pretty(x, 5)})", f(x), {DEGREES: f_degrees(x)})))
    weights = [arithmetic.number(w) for w in run.sum.weights.tolist()]
    factor, h = arithmetic.number(run.sum.factor), arithmetic.number(run.b - run.a) / run.n
    total, plain_sum = sum(w * y for w, y in zip(weights, samples, strict=True)), sum(samples)
    slips = {DEGREES: factor * sum(w * f_degrees(x) for w, x in zip(weights, nodes, strict=True))}
    pattern = {"trapezoid": "1, 2, 2, …, 2, 1 times h/2", "simpson": "1, 4, 2, 4, …, 4, 1 times h/3"}.get(
        run.scene.method
    )
    if pattern:
        ends, odd, even = samples[0] + samples[-1], sum(samples[1:-1:2]), sum(samples[2:-1:2])
        sums = (
            total,
            plain_sum,
            2 * plain_sum,
            ends + 2 * (odd + even),
            ends + 2 * odd + 4 * even,
            ends + 4 * (odd + even),
        )
        # The trailing spaces keep the names distinct.
        wrong = [part * h / divisor for part in sums for divisor in (1, 2, 3, 6)]
        slips |= {f"the weights are wrong; they should be {pattern}" + " " * k: value for k, value in enumerate(wrong)}
    elif run.scene.method == "gauss":
        slips |= {"the weights are missing": factor * plain_sum, "the factor (b − a)/2 is missing": total}
    else:
        slips["the factor h is missing"] = total
    yield Question("the integral", factor * total, slips)
