"""Reading y″ = f(x, y, y′), with a value or a slope given at each end."""

from dataclasses import dataclass, replace

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.boundary import End, read_end, read_guesses, read_interval
from numexplorer.model.chapters.odes.equations import System, read_system
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.inputs import MAX_STEPS, Inputs, items


@dataclass(frozen=True)
class Problem:
    system: System
    a: Real
    b: Real
    ends: tuple[End, End]
    at: list[Real]  # where y is wanted
    tol: float
    n: int  # interior points; 0 for shooting
    guesses: list[Real]  # none for a grid
    arithmetic: Arithmetic

    def in_double(self, n: int) -> "Problem":
        """For a check, on a grid of its own."""
        left, right = (End(end.is_slope, float(end.value)) for end in self.ends)
        a, b = np.float64(float(self.a)), np.float64(float(self.b))
        return replace(self, a=a, b=b, ends=(left, right), tol=1e-11, n=n, arithmetic=DOUBLE)


def read(inputs: Inputs) -> Problem:
    system, arithmetic = read_system(inputs, "equation", ["y"], "xt"), inputs.arithmetic
    if len(system.names) != 2 or system.names[1] != system.names[0] + "'":
        raise InputError("This takes one equation of second order, as in y'' = -y.", "equation")
    inputs.show("equation", (system.names[1] + "'", system.slopes[1]))
    a, b = read_interval(inputs)
    ends = read_end(inputs, "left", a), read_end(inputs, "right", b)
    with blaming("at"):
        at = [inputs.value(text) for text in items(inputs.text("at"))]
        if not all(a <= x <= b for x in at):
            raise InputError("These must lie between a and b.")
    inputs.default_tolerance = max(1e-10, 20 * arithmetic.epsilon)
    tol, guesses = inputs.tolerance(), read_guesses(inputs) if inputs.uses("guesses") else []
    if guesses and not arithmetic.epsilon:
        raise InputError("Each shot chooses its steps by fifth roots, which fractions cannot hold.", "arithmetic")
    n = inputs.integer("n", 1 + all(end.is_slope for end in ends), MAX_STEPS) if inputs.uses("n") else 0
    return Problem(system, a, b, ends, at, tol, n, guesses, arithmetic)
