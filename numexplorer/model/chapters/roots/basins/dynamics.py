"""What every picture and orbit of one f has in common: its correction and its roots."""

import math
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.chapters.roots.basins.catalogue import Catalogue
from numexplorer.model.chapters.roots.basins.corrections import (
    Correction,
    InUnits,
    Quotient,
    formula_correction,
    polynomial_correction,
)
from numexplorer.model.chapters.roots.basins.methods import nearest
from numexplorer.model.chapters.roots.basins.polynomial import Root, distinct_roots, factors_of
from numexplorer.model.chapters.roots.basins.problem import TOLERANCE, Problem
from numexplorer.model.chapters.roots.basins.scale import length_near_roots, size_of_roots
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.truth.judgement import Part, unit_of


@dataclass(frozen=True)
class Dynamics:
    """Newton's method for one f. A polynomial's roots are known; others go into a catalogue."""

    correction: Correction
    roots: list[Root]
    catalogue: Catalogue | None
    max_steps: int
    tol: float
    unit: float  # 1 for a problem of ordinary size
    loosest: float  # a tolerance beyond this cannot tell the roots apart
    checked: dict[int, Part] = field(default_factory=dict)  # the roots measured so far, by index

    @property
    def quotient(self) -> Quotient | None:
        """What the kernel can iterate, in the problem's units."""
        inner = self.correction.correction if isinstance(self.correction, InUnits) else None
        return inner if isinstance(inner, Quotient) else None

    @property
    def is_compiled(self) -> bool:
        return self.quotient is not None and kernel.fill is not None

    def root_at(self, end: complex) -> Work[int | None]:
        """The index of the root that an orbit has converged to."""
        ends = np.array([end])
        if self.catalogue is None:
            return int(nearest(ends, np.array([root.z for root in self.roots]))[0])
        (label,) = yield from self.catalogue.identify(ends)
        return label if label >= 0 else None


def find_dynamics(problem: Problem, earlier: Dynamics | None) -> Work[Dynamics]:
    """The `earlier` ones are of the same f in another window. They serve again unless that shows another scale."""
    with blaming("f"):
        if earlier and earlier.catalogue is None:
            return _of_polynomial(problem, earlier.roots, earlier)
        factors = None if earlier else factors_of(problem.formula)
        if factors is None:
            return (yield from _of_formula(problem, earlier))
        roots = yield from distinct_roots(factors)
        if not roots or not all(any(factor) for factor, _ in factors):
            raise InputError("This is a constant, so there is nothing to solve.")
        return _of_polynomial(problem, roots, None)


def _of_polynomial(problem: Problem, roots: list[Root], earlier: Dynamics | None) -> Dynamics:
    unit = unit_of(size_of_roots(roots, problem.window), DOUBLE)
    if earlier and earlier.unit == unit:
        return earlier
    separation = min((abs(a.z - b.z) for a, b in combinations(roots, 2)), default=math.inf)
    tol = problem.tol or min(TOLERANCE * unit, separation / 100)
    return Dynamics(polynomial_correction(roots, tol, unit), roots, None, problem.max_steps, tol, unit, separation / 2)


def _of_formula(problem: Problem, earlier: Dynamics | None) -> Work[Dynamics]:
    correction = earlier.correction if earlier else formula_correction(problem.formula)
    length = yield from length_near_roots(correction, problem.window)
    unit = unit_of(length or min(1, max(map(abs, problem.window))), DOUBLE)
    if earlier and (earlier.unit == unit or (length is None and earlier.roots)):
        return earlier
    catalogue, tol = Catalogue(problem.formula, unit), problem.tol or TOLERANCE * unit
    return Dynamics(correction, catalogue.roots, catalogue, problem.max_steps, tol, unit, (length or math.inf) / 5)
