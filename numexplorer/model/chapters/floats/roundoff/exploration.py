"""Each formula's relative error across the range of x, for the picture."""

import math

import numpy as np

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.chapters.floats.roundoff.methods import evaluate
from numexplorer.model.chapters.floats.roundoff.problem import Problem
from numexplorer.model.chapters.floats.roundoff.reference import relative_error
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import Node
from numexplorer.model.truth.settling import is_settled, true_values

_SAMPLES = 160
_MOST_DIGITS = 1280  # enough for any cancellation within the range of doubles; a point that needs more is left out


def explore(problem: Problem, errors: dict[str, dict[float, float]]) -> Work[None]:
    """Fill in what `errors` lacks, by formula and then by x."""
    arithmetic, wanted = problem.arithmetic, problem.arithmetic.digits + 10
    for x in (np.geomspace if problem.is_log else np.linspace)(problem.range[0], problem.range[1], _SAMPLES).tolist():
        number = Node("number", text=f"{abs(x):.15g}")
        node = number if x >= 0 else Node("neg", (number,))
        for name, formula in problem.formulas.items():
            if x not in errors[name]:
                value = evaluate(formula, node, arithmetic)[-1].value
                truth = (yield from true_values([formula], wanted, node, _MOST_DIGITS)).of[formula]
                is_known = is_finite(truth.value) and is_settled(truth, wanted)
                errors[name][x] = relative_error(value, truth, arithmetic, not truth.value) if is_known else math.nan
                yield
