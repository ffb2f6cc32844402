"""The true eigenvalues, by shooting from those of the grid."""

from numexplorer.model.chapters.odes.eigen.methods import Known, by_shooting
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.core.work import Work

Reference = Known


def find_reference(problem: Problem, found: list[float], reference: Reference) -> Work[None]:
    """Fill in what `reference` lacks."""
    for k, mu in enumerate(found):
        yield from by_shooting(problem, k, mu, reference)
