"""What a fit leaves over, and the doubt that this casts on its coefficients."""

import math
from dataclasses import dataclass

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.fitting.fit.problem import Design, Problem
from numexplorer.model.chapters.fitting.fit.survey import Survey
from numexplorer.model.core.numbers import Array, Doubles, Real


@dataclass(frozen=True)
class Residuals:
    values: Array
    rho: Real
    standard_errors: Doubles | None


def residuals_of(problem: Problem, design: Design, working: Array, survey: Survey) -> Residuals:
    values = design.y - design.a @ working
    rho, spare, inverse = values @ values, len(values) - len(working), survey.inverse_r
    if not spare or inverse is None:
        return Residuals(values, rho, None)
    if problem.centring:
        inverse = DOUBLE.array(problem.centring.to_powers_of_x()) @ inverse
    return Residuals(values, rho, np.linalg.norm(inverse, axis=1) * math.sqrt(abs(float(rho)) / spare))
