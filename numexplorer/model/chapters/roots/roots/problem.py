"""Reading an equation, f(x) = 0 or x = f(x), and where to start on it."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, ArrayFunction, Function, Real
from numexplorer.model.core.reading import Caution
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import function_of, on_arrays
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import MAX_STEPS, Inputs
from numexplorer.model.truth.enclosure import around, enclosure_of
from numexplorer.model.truth.judgement import unit_of


@dataclass(frozen=True)
class Problem:
    formula: Node
    slope_formula: Node
    f: Function
    df: Function
    curve: ArrayFunction  # f in double
    seeks_fixed_point: bool
    starts: tuple[Real, ...]
    typed_starts: tuple[Node, ...]
    tol: float
    tol_is_typed: bool
    max_steps: int
    arithmetic: Arithmetic

    @property
    def x0(self) -> Real:
        return self.starts[0]

    @cached_property
    def start_size(self) -> float:
        return min(1.0, max(abs(float(x)) for x in self.starts))

    @cached_property
    def may_vanish_at_zero(self) -> bool:
        """As far as double can tell."""
        zero = np.zeros(1)
        bounds = enclosure_of(self.formula, ["x"])(around(zero))
        return not np.all((bounds.low > 0) | (bounds.high < 0) | np.isinf(self.curve(zero)))

    def loose_step(self, x: Real) -> float:
        """What the tolerance allows at x. The starts' share in it lets a run end at a root of 0."""
        return self.tol * (abs(float(x)) + self.start_size)

    def own_step(self, x: Real) -> float:
        """The same, but in the units of x where that is far smaller than the starts."""
        size = abs(float(x))
        return self.tol * (size + min(self.start_size, unit_of(size, self.arithmetic)))

    def small_step(self, x: Real) -> float:
        """How small a step counts as small at x. The default follows a small root, if it can be told from 0."""
        loose, own = self.loose_step(x), self.own_step(x)
        follows = not self.tol_is_typed and own < loose < abs(float(x)) and not self.may_vanish_at_zero
        return own if follows else loose

    def tolerance(self, x: Real) -> Real:
        """A little less, as one of the method's numbers. One digit is enough, and keeps fractions short."""
        return self.arithmetic.number(Decimal(f"{self.small_step(x):.0e}")) * 2 / 3

    def residual(self, x: Real, fx: Real) -> Real:
        return fx - x if self.seeks_fixed_point else fx


@dataclass(frozen=True)
class Needs:
    """What a method asks of its problem."""

    starts: int = 1
    bracket: bool = False  # f must change sign between them
    slope: bool = False
    fixed_point: bool = False  # the equation is x = f(x)


def read(inputs: Inputs, needs: Needs) -> Problem:
    formula, arithmetic = inputs.formula("f", ["x"]), inputs.arithmetic
    if needs.fixed_point and formula.op == "=":
        formula = _iterated_side(formula, inputs)
    slope = derivative(formula, "x")
    if needs.slope:
        inputs.show_with_slope("f", formula, slope, "x")
    elif needs.fixed_point:
        inputs.show("f", ("x=f(x)", formula))
    curve = on_arrays(formula, ["x"], DOUBLE)
    with blaming("f"):
        f = function_of(formula, ["x"], arithmetic)
    names = ("x0", "x1")[: needs.starts]
    starts = tuple(map(inputs.number, names))
    if len(starts) == 2 and starts[0] == starts[1]:
        raise InputError(f"The two starting values are equal in {arithmetic.title}.", "x1")
    tol, max_steps = inputs.tolerance(), inputs.integer("max_steps", 1, MAX_STEPS)
    df, is_typed = _built_late(slope, arithmetic), inputs.given("tol")
    typed = tuple(map(inputs.as_typed, names))
    return Problem(formula, slope, f, df, curve, needs.fixed_point, starts, typed, tol, is_typed, max_steps, arithmetic)


def _iterated_side(equation: Node, inputs: Inputs) -> Node:
    """The f of x = f(x), when that was typed whole."""
    left, right = equation.args
    if "variable" in (left.op, right.op):
        return right if left.op == "variable" else left
    doubt = "Fixed point solves x = f(x), with f the left side minus the right, and so not the equation as typed."
    inputs.cautions.append(Caution("ambiguous-formula", doubt))
    return equation


def _built_late(slope: Node, arithmetic: Arithmetic) -> Function:
    """In fractions f′ may be irrational where f is not, and few methods need it."""
    build = cache(lambda: function_of(slope, ["x"], arithmetic))
    return lambda x: build()(x)
