"""A formula's value at each of its operations, every one rounded."""

from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.formula.program import constant_value, operations
from numexplorer.model.formula.tree import Node, post_order


def trace(formula: Node, x: Node, arithmetic: Arithmetic) -> dict[Node, Real]:
    values = dict.fromkeys((n for n in post_order([formula]) if n.op == "variable"), constant_value(x, arithmetic))
    for node, function, arguments in operations([formula], arithmetic):
        values[node] = function(*(values[argument] for argument in arguments))
    return values
