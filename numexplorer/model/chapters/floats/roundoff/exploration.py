"""Each formula's relative error across the range of x, for the picture."""

import math

import numpy as np

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.chapters.floats.roundoff.methods import evaluate
from numexplorer.model.chapters.floats.roundoff.problem import Problem
from numexplorer.model.chapters.floats.roundoff.reference import find_reference
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import Node

_SAMPLES = 160


def explore(problem: Problem, errors: dict[str, dict[float, float]]) -> Work[None]:
    """Fill in what `errors` lacks, by formula and then by x."""
    for x in (np.geomspace if problem.is_log else np.linspace)(problem.range[0], problem.range[1], _SAMPLES).tolist():
        number = Node("number", text=f"{abs(x):.15g}")
        node = number if x >= 0 else Node("neg", (number,))
        for name, formula in problem.formulas.items():
            if x not in errors[name]:
                steps = evaluate(formula, node, problem.arithmetic)
                reference = yield from find_reference(steps, node, problem.arithmetic)
                has_value = reference.truth and is_finite(reference.truth.value)
                errors[name][x] = reference.errors[formula] if has_value else math.nan
