"""A formula's operations, each beside its true value, and the one that lost the digits."""

import math
from dataclasses import dataclass

from numexplorer.model.chapters.floats.roundoff.reference import Reference, relative_error
from numexplorer.model.core.numbers import Arithmetic, Real, Wide
from numexplorer.model.formula.program import operations
from numexplorer.model.formula.tree import Node

_NAMES = {"+": "add", "-": "subtract", "=": "subtract", "*": "multiply", "/": "divide", "^": "power", "neg": "negate"}


@dataclass(frozen=True)
class Step:
    node: Node
    operands: tuple[Real, ...]
    value: Real
    true: Wide
    error: float
    error_before: float  # the worst of its operands'

    @property
    def name(self) -> str:
        if self.node.op in ("variable", "number", "constant", "parameter"):
            return f"store {self.node.text[:12]}"
        return _NAMES.get(self.node.op, self.node.op)


@dataclass(frozen=True)
class Listing:
    steps: list[Step]
    culprit: int | None  # the step that made the error grow by the largest factor, if many digits were lost in the end
    reference: Reference


def listing_of(formula: Node, values: dict[Node, Real], reference: Reference, arithmetic: Arithmetic) -> Listing:
    errors = {node: relative_error(value, reference.values[node]) for node, value in values.items()}
    errors = {node: error * (error > reference.floor) for node, error in errors.items()}
    storing_x = [(node, ()) for node in values if node.op == "variable"][:1]
    steps, epsilon = [], arithmetic.epsilon
    for node, used in [*storing_x, *((node, used) for node, _, used in operations([formula], arithmetic))]:
        if node is formula or errors[node] or node.op not in ("number", "parameter"):
            before = max((errors[argument] for argument in used), default=0.0)
            operands = tuple(values[argument] for argument in used)
            steps.append(Step(node, operands, values[node], reference.values[node], errors[node], before))
    if steps[-1].error <= min(100 * epsilon, math.sqrt(epsilon)):
        return Listing(steps, None, reference)
    growth = [min(step.error, 1e3) / max(min(step.error_before, 1e3), epsilon) for step in steps]
    return Listing(steps, growth.index(max(growth)), reference)
