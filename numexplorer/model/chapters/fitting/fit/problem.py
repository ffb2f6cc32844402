"""Reading a fit: a table's points, and the functions to combine."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.fitting.fit.basis import Basis, Centring
from numexplorer.model.chapters.fitting.fit.survey import survey
from numexplorer.model.core.numbers import Arithmetic, Array, Doubles
from numexplorer.model.core.verdict import InputError, Remedy, blaming
from numexplorer.model.core.work import Progress, Work
from numexplorer.model.formula.tokens import canonical, is_name, plain_name
from numexplorer.model.formula.tree import Node, literal, post_order, rational
from numexplorer.model.inputs import Inputs, items
from numexplorer.model.notation import counted, superscript
from numexplorer.model.tables.numbers import Numbers
from numexplorer.model.tables.points import Points, chosen_columns, scene_table, select_points
from numexplorer.model.tables.table import Table

MAX_FUNCTIONS = 100
X = Node("variable", text="x")


class Design(NamedTuple):
    """Ac ≈ y."""

    a: Array
    y: Array


@dataclass(frozen=True)
class Problem:
    points: Points  # their columns are x, y, and then the basis's variables
    rounded: Callable[[Numbers, Arithmetic], Work[Array]]  # numbers, from their text
    basis: Basis
    centring: Centring | None
    arithmetic: Arithmetic

    def design(self, arithmetic: Arithmetic) -> Work[Design]:
        with blaming("data"):
            values = yield from self.rounded(self.points.numbers, arithmetic)
        variables, number = list(values.T[2:]), arithmetic.number
        with blaming("basis"):
            if self.centring:
                variables = [(variables[0] - number(self.centring.centre)) / number(self.centring.scale)]
            a = yield from self.basis.matrix(variables, arithmetic)
        return Design(a, np.ascontiguousarray(values[:, 1]))

    def thinned(self, count: int) -> "Problem":
        """With about so many of the points. They are unevenly spaced, so as not to keep time with a periodic basis."""
        points = self.points
        kept = np.unique((np.arange(count) * (5**0.5 - 1) / 2 % 1 * len(points.rows)).astype(np.intp))
        return replace(self, points=replace(points, rows=points.rows[kept], numbers=points.numbers[kept]))

    def curve(self, working: Array, x: Doubles) -> Doubles:
        """A fit in doubles, where it has one variable."""
        t = (x - self.centring.centre) / self.centring.scale if self.centring else x
        return sum(c * column for c, column in zip(doubles(working), self.basis.in_doubles(t), strict=True)) + 0 * x


def read(inputs: Inputs, takes_roots: bool, report: Progress) -> Work[Problem]:
    if takes_roots and inputs.arithmetic.name == "exact":
        cause = "QR takes square roots, which fractions cannot hold. In fractions the normal equations lose nothing."
        raise InputError(cause, "arithmetic", remedy=Remedy("Use the normal equations", method="normal"))
    inputs.text("data")  # an empty field is refused at once
    return _read_table(inputs, report)


def _read_table(inputs: Inputs, report: Progress) -> Work[Problem]:
    table = yield from scene_table(inputs, report)
    x, y = chosen_columns(table, inputs.text("x"), inputs.text("y"))
    basis = _read_basis(inputs, table, x) if inputs.given("basis") else _read_degree(inputs, x)
    used = list(basis.columns.values())
    points = yield from select_points(inputs, table, [used[0] if len(used) == 1 else x, y, *used], needed=[*used, y])
    if (n := len(points.rows)) < (m := len(basis.functions)):
        cause = f"{counted(m, 'coefficient')} cannot be found from {counted(n, 'point')}."
        raise InputError(f"{cause} Add points, or fit fewer functions.", "basis" if inputs.given("basis") else "degree")
    if n * m > 50_000_000:
        raise InputError("Points times functions pass the limit of 50,000,000.", "data")
    centring = _read_centring(inputs, basis.powers, points.numbers.doubles[:, 2])
    return Problem(points, lambda numbers, to: numbers.rounded(inputs, to), basis, centring, inputs.arithmetic)


def _read_degree(inputs: Inputs, x_column: int) -> Basis:
    powers = list(range(inputs.integer("degree", 0, MAX_FUNCTIONS - 1) + 1))
    functions = [literal(1) if p == 0 else X if p == 1 else Node("^", (X, literal(p))) for p in powers]
    return Basis(functions, [{0: "1", 1: "x"}.get(p, f"x{superscript(p)}") for p in powers], {"x": x_column}, powers)


def _read_basis(inputs: Inputs, table: Table, x_column: int) -> Basis:
    known = {"x": x_column}
    for j, header in enumerate(table.layout.names):
        # "Time (s)" is known as Time, and "t 2" as t_2.
        name = plain_name(re.sub(r"\W+", "_", re.sub(r"[(\[].*", "", header).strip()))
        taken = canonical(name) in map(canonical, [*known, *inputs.parameters])
        if table.layout.is_numeric[j] and is_name(name) and not taken:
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


def _read_centring(inputs: Inputs, powers: list[int] | None, xs: Doubles) -> Centring | None:
    choice = inputs.choice("centre")
    if powers is None or choice == "off" or inputs.arithmetic.name == "exact":
        return None
    some = np.append(xs[:: len(xs) // 200 + 1], [xs.min(), xs.max()])
    largest = abs(some).max() or 1
    raw = (some / largest)[:, None] ** np.array(powers)
    needed = survey(raw, some).condition > 300 or abs(np.log10(largest)) * len(powers) > 100
    return Centring.of(xs, powers) if choice == "on" or needed else None
