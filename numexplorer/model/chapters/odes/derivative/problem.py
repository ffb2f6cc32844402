"""Reading a function, a point and a step."""

from dataclasses import dataclass

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, ArrayFunction, Function, Real
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.formula.program import function_of, on_arrays
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import Inputs


@dataclass(frozen=True)
class Problem:
    formula: Node
    f: Function
    curve: ArrayFunction  # f in double
    x: Real
    h: Real
    typed_x: Node
    typed_h: Node
    arithmetic: Arithmetic


def read(inputs: Inputs) -> Problem:
    formula, x, h = inputs.formula("f", ["x"]), inputs.number("x"), inputs.number("h")
    if h == 0:
        raise InputError(f"The step is 0 in {inputs.arithmetic.title}, and cannot be divided by.", "h")
    with blaming("f"):
        f = function_of(formula, ["x"], inputs.arithmetic)
    curve = on_arrays(formula, ["x"], DOUBLE)
    return Problem(formula, f, curve, x, h, inputs.as_typed("x"), inputs.as_typed("h"), inputs.arithmetic)
