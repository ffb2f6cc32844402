"""Reading y″ = f(x, y, y′), with a value or a slope given at each end."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.odes.boundary import End, read_end, read_guesses, read_interval
from numexplorer.model.chapters.odes.equations import System, read_system
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import constant_value, on_arrays
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.inputs import MAX_STEPS, Inputs, items
from numexplorer.model.truth.judgement import unit_of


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
    places: list[Node]  # a, b and each of `at`, as typed
    tol_is_typed: bool
    sizes: tuple[float, float] = (1.0, 1.0)  # of y and y′, as far as they can be foreseen
    units: tuple[float, float] = (1.0, 1.0)  # what stands for 1 in a shot's tolerance, for y and y′

    @cached_property
    def is_linear(self) -> bool:
        names = self.system.names
        partials = [derivative(self.system.slopes[1], name) for name in names]
        return not any(node.op == "variable" and node.text in names for node in post_order(partials))

    @property
    def allowed_miss(self) -> float:
        right = self.ends[1]
        return self.tol * (self.units[right.is_slope] + abs(float(right.value)))

    @cached_property
    def as_typed(self) -> "Problem":
        """In double, with none of the rounding of the scene's arithmetic."""
        left, right = (end._replace(value=_nearest(end.formula)) for end in self.ends)
        a, b, *at = map(_nearest, self.places)
        return replace(self, a=a, b=b, ends=(left, right), at=at, tol=1e-11, arithmetic=DOUBLE)

    @property
    def typed_at(self) -> list[float]:
        return list(map(float, self.as_typed.at))


def _nearest(constant: Node) -> Real:
    """A value that only shrinks as the digits grow, as sin π does, is 0."""
    rough, fine = (float(constant_value(constant, precise(digits))) for digits in (50, 100))
    return np.float64(fine if abs(fine) >= 1e-30 * abs(rough) else 0)


def read(inputs: Inputs) -> Problem:
    system, arithmetic = read_system(inputs, "equation", ["y"], "xt"), inputs.arithmetic
    if len(system.names) != 2 or system.names[1] != system.names[0] + "'":
        raise InputError("This takes one equation of second order, as in y'' = -y.", "equation")
    inputs.show("equation", (system.names[1] + "'", system.slopes[1]))
    a, b = read_interval(inputs)
    ends = read_end(inputs, "left", a), read_end(inputs, "right", b)
    with blaming("at"):
        at = [inputs.value(text) for text in items(inputs.text("at"))]
        places = [inputs.as_typed("a"), inputs.as_typed("b"), *map(inputs.constant, items(inputs.text("at")))]
        if not all(a <= x <= b for x in at):
            raise InputError("These must lie between a and b.")
    inputs.default_tolerance = max(1e-10, 20 * arithmetic.epsilon)
    tol, guesses = inputs.tolerance(), read_guesses(inputs) if inputs.uses("guesses") else []
    if guesses and not arithmetic.epsilon:
        raise InputError("Each shot chooses its steps by fifth roots, which fractions cannot hold.", "arithmetic")
    n = inputs.integer("n", 1 + all(end.is_slope for end in ends), MAX_STEPS) if inputs.uses("n") else 0
    problem = Problem(system, a, b, ends, at, tol, n, guesses, arithmetic, places, inputs.given("tol"))
    if problem.tol_is_typed or not guesses:
        return problem
    sizes = _rough_sizes(problem)
    units = _unit(sizes[0], arithmetic), _unit(sizes[1], arithmetic)
    if not inputs.given("guesses"):
        guesses = [guesses[0], arithmetic.number(units[not ends[0].is_slope])]
    return replace(problem, guesses=guesses, sizes=sizes, units=units)


def _unit(size: float, arithmetic: Arithmetic) -> float:
    unit = unit_of(size, arithmetic)
    return unit if 0 < float(arithmetic.number(unit)) < math.inf else 1.0


def _rough_sizes(problem: Problem) -> tuple[float, float]:
    """Of y and y′: what the ends give them, or what the load does against the stiffness."""
    system, a, length = problem.system, float(problem.a), float(problem.b - problem.a)
    f, x = system.slopes[1], a + length * (np.arange(200) + 0.4739) / 200
    with np.errstate(all="ignore"):
        load, by_y, by_slope = (
            abs(on_arrays(node, [system.variable, *system.names], DOUBLE)(x, 0 * x, 0 * x))
            for node in (f, *(derivative(f, name) for name in system.names))
        )
        sag = load / (8 / length**2 + by_y + by_slope / length)
    ends = [abs(float(end.value)) * length**end.is_slope for end in problem.ends]
    size = max(*ends, float(sag.sum(where=sag < np.inf)) / len(x)) or 1.0
    # Between two slopes only the stiffness holds y, so a weak one lets it be large.
    hold = float(np.median(by_y)) * length**2 if all(end.is_slope for end in problem.ends) else 1
    return size / hold if 0 < hold < 1 else size, size / length
