"""Newton's method in n unknowns."""

from collections.abc import Callable, Generator
from dataclasses import dataclass

from numexplorer.model.arithmetic import all_finite
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.core.numbers import Array, ArrayFunction


@dataclass(frozen=True)
class Step:
    x: Array
    f: Array
    jacobian: Array | None = None  # at the iterate before
    change: Array | None = None


Steps = Generator[Step | None, None, str]


def newton(f: ArrayFunction, jacobian: ArrayFunction, x: Array) -> Steps:
    """Solve J Δx = −f and add Δx, again and again. Order 2 where J is not singular at the root."""
    values = f(x)
    yield Step(x, values)
    while all_finite(values) and all_finite(matrix := jacobian(x)):
        change = yield from solve(matrix, -values)
        if change is None:
            return "singular"
        x = x + change
        values = f(x)
        yield Step(x, values, matrix, change)
    return "not-finite"


@dataclass(frozen=True)
class Method:
    title: str
    steps: Callable[[ArrayFunction, ArrayFunction, Array], Steps]


METHODS = {"newton": Method("Newton", newton)}
