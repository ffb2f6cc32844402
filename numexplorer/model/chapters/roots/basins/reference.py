"""How far each listed root lies from a true one."""

from functools import cache

from numexplorer.model.arithmetic import DOUBLE, is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.roots.basins.dynamics import Dynamics
from numexplorer.model.chapters.roots.basins.picture import Shares
from numexplorer.model.chapters.roots.basins.polynomial import Root
from numexplorer.model.chapters.roots.basins.problem import Problem
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import Program
from numexplorer.model.truth.judgement import Part, Truth

_MOST_ROOTS = 1000  # those with the largest shares


def measured_roots(problem: Problem, dynamics: Dynamics, shares: Shares) -> Work[list[Part]]:
    formulas = [problem.formula, derivative(problem.formula, "z")]
    program = cache(lambda digits: Program(formulas, ["z"], precise(digits, is_complex=True)))
    chosen = sorted(shares.listed, key=lambda k: -shares.listed[k])[:_MOST_ROOTS]
    for k in chosen:
        if k not in dynamics.checked:
            root = shares.roots[k]
            digits = min(30 * root.multiplicity + 30, 1000)  # an m-fold root shows one m-th of them
            dynamics.checked[k] = _measured(root, program(digits), digits, dynamics.unit)
            yield
    return [dynamics.checked[k] for k in chosen]


def _measured(root: Root, program: Program, digits: int, unit: float) -> Part:
    """So near a root, m·f/f′ is the distance to it. Right on a multiple one it is 0/0, so step aside first."""
    number = precise(digits, is_complex=True).number
    z = number(root.z)
    aside = (abs(z) or number(unit)) / 10**24
    value, slope = program(z + aside)
    step = root.multiplicity * value / slope if slope else number(float("nan"))
    if not is_finite(step):
        return Part(abs(z), None, DOUBLE, "root")
    error, size = abs(aside - step), abs(z + aside - step)
    # A complex error is judged by its size, as if it lay along the line from 0 to the root.
    return Part(size + error, Truth(size, abs(step) / 8 + aside, unit), DOUBLE, "root")
