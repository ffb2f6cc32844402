"""The topic `roundoff`: a formula's rounding errors, operation by operation."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, is_finite, is_nan
from numexplorer.model.chapters.floats.roundoff.trace import Truth, relative_error, trace, true_trace
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming, failed
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import operations
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import Inputs
from numexplorer.model.notation import pretty

_NAMES = {"+": "add", "-": "subtract", "=": "subtract", "*": "multiply", "/": "divide", "^": "power", "neg": "negate"}
_SAMPLES = 160


@dataclass(frozen=True)
class Operation:
    node: Node
    operands: tuple[Real, ...]
    value: Real
    true: Real
    error: float
    error_before: float  # the worst of its operands'

    @property
    def name(self) -> str:
        if self.node.op in ("variable", "number", "constant", "parameter"):
            return f"store {self.node.text[:12]}"
        return _NAMES.get(self.node.op, self.node.op)


class RoundoffRun(Run[None, Operation]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        self.formulas = {"formula": inputs.formula("formula", ["x"], "f")}
        if inputs.given("rewritten"):
            self.formulas["rewritten"] = inputs.formula("rewritten", ["x"], "g")
        self.shown = inputs.choice("list") if "rewritten" in self.formulas else "formula"
        with blaming("x"):
            self.x_node = inputs.constant(inputs.text("x"))
            self.x = float(inputs.value(inputs.text("x"), DOUBLE))
        self.range = inputs.doubles("range") or sorted([self.x / 1e8, min(self.x * 1e8, 1e308)] if self.x else [-1, 1])
        if len(self.range) != 2 or not -1e308 <= self.range[0] < self.range[1] <= 1e308:
            raise InputError("This takes the least and the greatest x, as in 1; 1e16.", "range")
        self.is_log = 0 < 30 * self.range[0] < self.range[1]
        self.traces: dict[str, list[Operation]] = {}
        self.truths: dict[str, Truth] = {}
        self.sweep: dict[str, dict[float, float]] = {name: {} for name in self.formulas}  # x -> relative error
        self._wanted = self.arithmetic.digits + 10

    def build_on(self, earlier: AnyRun) -> None:
        if (
            isinstance(earlier, RoundoffRun)
            and self.shares_with(earlier, but=("x", "list"))
            and earlier.range == self.range
        ):
            self.sweep = earlier.sweep

    def generate(self) -> Generator[Operation | None, None, Verdict]:
        for name, formula in self.formulas.items():
            with blaming(name):
                values = trace(formula, self.x_node, self.arithmetic)
            self.evaluations += 1
            self.truths[name] = truth = yield from true_trace(formula, self.x_node, self._wanted)
            self.traces[name] = self._operations(formula, values, truth)
        yield from self.traces[self.shown]
        return self._judge()

    def _operations(self, formula: Node, values: dict[Node, Real], truth: Truth) -> list[Operation]:
        errors = {node: relative_error(value, truth.values[node]) for node, value in values.items()}
        # The truth is only known to so many digits, so an error below that is none.
        errors = {node: error * (error > 10.0**-self._wanted) for node, error in errors.items()}
        plan = [(node, ()) for node in values if node.op == "variable"][:1]
        listed = []
        for node, used in [*plan, *((node, used) for node, _, used in operations([formula], self.arithmetic))]:
            if node is formula or errors[node] or node.op not in ("number", "parameter"):
                before = max((errors[argument] for argument in used), default=0.0)
                operands = tuple(values[argument] for argument in used)
                listed.append(Operation(node, operands, values[node], truth.values[node], errors[node], before))
        return listed

    def culprit(self, name: str) -> int | None:
        """The operation that made the error grow by the largest factor, if many digits were lost in the end."""
        steps, epsilon = self.traces.get(name), self.arithmetic.epsilon
        if not steps or steps[-1].error <= min(100 * epsilon, math.sqrt(epsilon)):
            return None
        growth = [min(step.error, 1e3) / max(min(step.error_before, 1e3), epsilon) for step in steps]
        return growth.index(max(growth))

    def _judge(self) -> Verdict:
        last, half = self.traces["formula"][-1], math.sqrt(self.arithmetic.epsilon)
        if is_nan(last.true):
            return failed("not-finite", f"f has no real value at x = {pretty(self.x)}, in any precision.")
        if not self.truths["formula"].trusted:
            return failed(
                "no-reference", f"Even {self.truths['formula'].digits:,} digits do not settle the true value."
            )
        value = pretty(last.value, min(self.arithmetic.digits, 10))
        if last.error == 0:
            sentences = [f"f gives {value}, with no error at all."]
        elif (k := self.culprit("formula")) is None:
            sentences = [f"f gives {value}, with a relative error of only {pretty(last.error, 2)}."]
        else:
            truly = f"f gives {value} in place of {pretty(last.true, min(self.arithmetic.digits, 10))}."
            sentences = [truly, _blame(self.traces["formula"][k])]
        warnings = ["inaccurate"] * (last.error > half)
        if "rewritten" in self.traces:
            other = self.traces["rewritten"][-1]
            if relative_error(other.true, last.true) > max(half, 1e-12):
                warnings.append("not-equivalent")
                sentences.append(f"g is another function: its true value is {pretty(other.true)}.")
            else:
                sentences.append(f"The rewrite g has a relative error of {pretty(other.error, 2)}.")
        return Verdict("ok", " ".join(sentences), warnings=tuple(warnings))

    def explore(self) -> Work[None]:
        for x in (np.geomspace if self.is_log else np.linspace)(self.range[0], self.range[1], _SAMPLES).tolist():
            number = Node("number", text=f"{abs(x):.15g}")
            node = number if x >= 0 else Node("neg", (number,))
            for name, formula in self.formulas.items():
                if x not in self.sweep[name]:
                    value = trace(formula, node, self.arithmetic)[formula]
                    truth = yield from true_trace(formula, node, self._wanted)
                    known = truth.trusted and not is_nan(truth.values[formula])
                    error = relative_error(value, truth.values[formula]) if known else math.nan
                    self.sweep[name][x] = error * (not error < 10.0**-self._wanted)

    def columns(self) -> list[Column]:
        return [
            Column("operation", "operation"),
            Column("value", "result", error="absolute"),
            Column("error", "rel. error", digits=2),
        ]

    def row(self, k: int) -> dict[str, Any]:
        step = self.steps[k]
        name = step.name + (" ◀" if k == self.culprit(self.shown) else "")
        absolute = step.error * abs(step.true) if step.true else step.error and math.inf
        return {"operation": name, "value": step.value, "error": step.error, "absolute": absolute}

    def result(self) -> dict[str, Any]:
        f, g = (self.traces[name][-1] if name in self.traces else None for name in ("formula", "rewritten"))
        return {
            "value": f and f.value,
            "reference": f and f.true,
            "relative_error": f and f.error,
            "rewritten_value": g and g.value,
            "culprit": self.culprit(self.shown),
        }


def _blame(step: Operation) -> str:
    operands = [pretty(operand, 4) for operand in step.operands]
    for digits in range(5, 18):  # enough to tell them apart, if they differ
        if step.value and len(operands) == 2 and operands[0].lstrip("−") == operands[1].lstrip("−"):
            operands = [pretty(operand, digits) for operand in step.operands]
    if not is_finite(step.value):
        return f"“{step.name}” {'has no value' if is_nan(step.value) else 'overflows'}, and the rest cannot recover."
    if step.node.op in ("+", "-", "="):
        return (
            f"Cancellation in “{step.name}”: the leading digits of {operands[0]} and {operands[1]} "
            "cancel, leaving their rounding errors."
        )
    if step.value == 0 and step.error_before < 0.1 and step.node.op in ("*", "/", "^", "exp", "variable", "number"):
        return f"“{step.name}” underflows to 0."
    return f"“{step.name}” magnifies the error that it is given." if operands else f"“{step.name}” loses the digits."


TOPIC = Topic(
    "roundoff",
    "the rounding errors of a formula and of its rewrite",
    {"evaluate": "Evaluate"},
    (
        Field("formula", "f(x)", "a formula in x", "formula"),
        Field("rewritten", "Rewrite", "the same function in another form", "formula", optional=True),
        Field("x", "x", "where to evaluate"),
        Field("range", "Plot x in", "the least and greatest x of the plot, as in 1; 1e16", "list", optional=True),
        Field(
            "list",
            "List",
            "whose operations to list",
            default="formula",
            choices={"formula": "Operations of f", "rewritten": "Operations of g"},
        ),
        PARAMETERS,
    ),
)
RUN = RoundoffRun
