"""What every picture and orbit of one f has in common: its correction and its roots."""

from dataclasses import dataclass

import numpy as np

from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.chapters.roots.basins.catalogue import Catalogue
from numexplorer.model.chapters.roots.basins.corrections import (
    Correction,
    Quotient,
    formula_correction,
    polynomial_correction,
)
from numexplorer.model.chapters.roots.basins.methods import nearest
from numexplorer.model.chapters.roots.basins.polynomial import Root, distinct_roots, factors_of
from numexplorer.model.chapters.roots.basins.problem import Problem
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.core.work import Work


@dataclass(frozen=True)
class Dynamics:
    """Newton's method for one f. A polynomial's roots are known; others go into a catalogue."""

    correction: Correction
    roots: list[Root]
    catalogue: Catalogue | None
    max_steps: int
    tol: float

    @property
    def is_compiled(self) -> bool:
        return isinstance(self.correction, Quotient) and kernel.fill is not None

    def root_at(self, end: complex) -> Work[int | None]:
        """The index of the root that an orbit has converged to."""
        ends = np.array([end])
        if self.catalogue is None:
            return int(nearest(ends, np.array([root.z for root in self.roots]))[0])
        (label,) = yield from self.catalogue.identify(ends)
        return label if label >= 0 else None


def find_dynamics(problem: Problem) -> Work[Dynamics]:
    with blaming("f"):
        factors = factors_of(problem.formula)
        if factors is None:
            catalogue = Catalogue(problem.formula)
            correction, roots = formula_correction(problem.formula), catalogue.roots
        else:
            catalogue, roots = None, (yield from distinct_roots(factors))
            if not roots or not all(any(factor) for factor, _ in factors):
                raise InputError("This is a constant, so there is nothing to solve.")
            correction = polynomial_correction(roots, problem.tol)
    return Dynamics(correction, roots, catalogue, problem.max_steps, problem.tol)
