"""Reading a formula, its rewrite, and where to evaluate them."""

from dataclasses import dataclass

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import Inputs


@dataclass(frozen=True)
class Problem:
    formulas: dict[str, Node]  # by field: "formula", and perhaps "rewritten"
    shown: str  # the one whose operations are the steps
    typed_x: Node
    x: float
    range: list[float]  # of x, in the plot
    is_log: bool  # that range is wide enough for a logarithmic scale
    arithmetic: Arithmetic


def read(inputs: Inputs) -> Problem:
    formulas = {"formula": inputs.formula("formula", ["x"], "f")}
    if inputs.given("rewritten"):
        formulas["rewritten"] = inputs.formula("rewritten", ["x"], "g")
    shown = inputs.choice("list") if "rewritten" in formulas else "formula"
    with blaming("x"):
        typed_x, x = inputs.constant(inputs.text("x")), float(inputs.value(inputs.text("x"), DOUBLE))
    ends = inputs.doubles("range") or sorted([x / 1e8, min(x * 1e8, 1e308)] if x else [-1, 1])
    if len(ends) != 2 or not -1e308 <= ends[0] < ends[1] <= 1e308:
        raise InputError("This takes the least and the greatest x, as in 1; 1e16.", "range")
    return Problem(formulas, shown, typed_x, x, ends, 0 < 30 * ends[0] < ends[1], inputs.arithmetic)
