"""The functions that a fit combines, and the design matrix of their values."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import on_arrays
from numexplorer.model.formula.tokens import canonical, is_name, plain_name
from numexplorer.model.formula.tree import Node, literal, post_order, rational
from numexplorer.model.inputs import Inputs, items
from numexplorer.model.notation import superscript
from numexplorer.model.tables.table import Table

MAX_FUNCTIONS = 100
X = Node("variable", text="x")


@dataclass(frozen=True)
class Basis:
    functions: list[Node]
    texts: list[str]
    columns: dict[str, int]  # of the table, by the variable that stands for each
    powers: list[int] | None  # if these are just 1, x, x², … in some order

    def design(self, variables: list[Any], arithmetic: Arithmetic) -> Work[Any]:
        """A row for each point and a column for each function. `variables` follow `columns`."""
        a = np.empty((len(variables[0]), len(self.functions)), variables[0].dtype, order="F")
        rows = 200 if a.dtype == object else 100_000
        for j, function in enumerate(self.functions):
            evaluate = on_arrays(function, list(self.columns), arithmetic)
            for first in range(0, len(a), rows):
                a[first : first + rows, j] = evaluate(*(v[first : first + rows] for v in variables))
                yield
        return a


def read_basis(inputs: Inputs, table: Table, x_column: int) -> Basis:
    if not inputs.given("basis"):
        powers = list(range(inputs.integer("degree", 0, MAX_FUNCTIONS - 1) + 1))
        functions = [literal(1) if p == 0 else X if p == 1 else Node("^", (X, literal(p))) for p in powers]
        return Basis(
            functions, [{0: "1", 1: "x"}.get(p, f"x{superscript(p)}") for p in powers], {"x": x_column}, powers
        )
    known = {"x": x_column}
    for j, header in enumerate(table.layout.names):
        # "Time (s)" is known as Time, and "t 2" as t_2.
        name = plain_name(re.sub(r"\W+", "_", re.sub(r"[(\[].*", "", header).strip()))
        if (
            table.layout.is_numeric[j]
            and is_name(name)
            and canonical(name) not in map(canonical, [*known, *inputs.parameters])
        ):
            known[name] = j
    texts = items(inputs.text("basis"))
    with blaming("basis"):
        if not 1 <= len(texts) <= MAX_FUNCTIONS:
            raise InputError(f"This takes from 1 to the limit of {MAX_FUNCTIONS} functions.")
        functions = inputs.parse_each(texts, list(known))
    used = {node.text for node in post_order(functions) if node.op == "variable"} or {"x"}
    columns = {name: j for name, j in known.items() if name in used}
    found = [_power(function) for function in functions]
    is_polynomial = len(columns) == 1 and set(found) == set(range(len(found)))
    return Basis(functions, texts, columns, [int(p or 0) for p in found] if is_polynomial else None)


def _power(function: Node) -> Fraction | int | None:
    if function.op == "^" and function.args[0].op == "variable":
        return rational(function.args[1])
    return 1 if function.op == "variable" else 0 if rational(function) == 1 else None


@dataclass(frozen=True)
class Centring:
    """t = (x − centre)/scale. Powers of t are far from dependent, even when x is a year."""

    centre: float = 0.0
    scale: float = 1.0

    @staticmethod
    def of(xs: Any) -> "Centring":
        low, high = float(xs.min()), float(xs.max())
        scale = 2.0 ** min(1000, math.ceil(math.log2(high / 2 - low / 2))) if high / 2 > low / 2 else 1.0
        return Centring(round((low / 2 + high / 2) / scale * 8) * (scale / 8), scale)

    def to_powers_of_x(self, powers: list[int]) -> Any:
        """The matrix, in fractions, that turns coefficients of tᵖ into those of xᵖ."""
        centre, scale = Fraction(self.centre), Fraction(self.scale)
        entries = [
            [math.comb(p, q) * (-centre) ** (p - q) / scale**p if q <= p else Fraction(0) for p in powers]
            for q in powers
        ]
        return np.array(entries, object)
