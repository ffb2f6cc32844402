"""A formula's value at each of its operations, every one rounded."""

from dataclasses import dataclass

from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.formula.program import constant_value, operations
from numexplorer.model.formula.tree import Node, post_order

_NAMES = {"+": "add", "-": "subtract", "=": "subtract", "*": "multiply", "/": "divide", "^": "power", "neg": "negate"}


@dataclass(frozen=True)
class Step:
    node: Node
    used: tuple[Node, ...]
    operands: tuple[Real, ...]  # their values
    value: Real

    @property
    def name(self) -> str:
        if self.node.op in ("variable", "number", "constant", "parameter"):
            return f"store {self.node.text[:12]}"
        return _NAMES.get(self.node.op, self.node.op)


def evaluate(formula: Node, x: Node, arithmetic: Arithmetic) -> list[Step]:
    """The last step gives the formula's value. Storing a number is a step only if it rounds."""
    values = dict.fromkeys((n for n in post_order([formula]) if n.op == "variable"), constant_value(x, arithmetic))
    steps = [Step(node, (), (), value) for node, value in values.items()][:1]
    for node, function, used in operations([formula], arithmetic):
        operands = tuple(values[argument] for argument in used)
        values[node] = value = function(*operands)
        if node is formula or node.op not in ("number", "parameter") or _is_rounded(node, value, arithmetic):
            steps.append(Step(node, used, operands, value))
    return steps


def _is_rounded(constant: Node, value: Real, arithmetic: Arithmetic) -> bool:
    wide = precise(2 * arithmetic.digits + 40)
    typed = constant_value(constant, wide)
    return bool(abs(wide.number(value) - typed) * 10 ** (arithmetic.digits + 10) > abs(typed))
