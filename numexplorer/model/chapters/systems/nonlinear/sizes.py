"""What each unknown and each equation is small or large beside."""

from collections.abc import Sequence

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, doubles
from numexplorer.model.chapters.systems.nonlinear.methods import Step
from numexplorer.model.chapters.systems.nonlinear.problem import Problem
from numexplorer.model.core.numbers import Array, Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.truth.enclosure import around, enclosure_of

FIRST_FEW = 4


def first_sizes(steps: Sequence[Step]) -> Doubles:
    """Of each unknown at the start or, if it starts from 0, in the first few steps."""
    sizes = np.nan_to_num(abs(doubles([step.x for step in steps[:FIRST_FEW]])), posinf=0)
    return np.where(sizes[0] > 0, sizes[0], sizes.max(axis=0))


def terms_at(problem: Problem, x: Array) -> Work[Doubles]:
    """The size of what each equation adds up, so that ε times this bounds its round-off. 0 where it is not known."""
    ranges, radii = [around(np.array(value)) for value in doubles(x)], []
    for equation in problem.equations:
        radii.append(enclosure_of(equation, problem.names)(*ranges).radius)
        yield
    return np.nan_to_num(np.array(radii, float) / DOUBLE.epsilon, posinf=0)
