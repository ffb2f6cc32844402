"""sin u and cos u together. Where one is in f the other is in f′, and they share most of the work."""

from collections.abc import Sequence
from operator import itemgetter

import numpy as np

from numexplorer.model.arithmetic.double import ComplexDouble
from numexplorer.model.core.numbers import Complexes, Operation
from numexplorer.model.formula.program import Program
from numexplorer.model.formula.tree import Node, post_order


def sin_and_cos(z: Complexes) -> tuple[Complexes, Complexes]:
    """For many z = x + iy, all comes from tan(x/2) and sinh y."""
    if np.size(z) < 100:
        return np.sin(z), np.cos(z)
    t, sinh = np.tan(z.real / 2), np.sinh(np.ascontiguousarray(z.imag))
    scale, size = 2 / (1 + t * t), abs(sinh)
    sin, cos, cosh = t * scale, scale - 1, np.maximum(size, np.sqrt(1 + np.minimum(size, 1e100) ** 2))
    first, second = np.empty(z.shape, complex), np.empty(z.shape, complex)
    first.real, first.imag, second.real, second.imag = sin * cosh, cos * sinh, cos * cosh, -sin * sinh
    return first, second


_PAIRED: dict[str, Operation] = {"pair": sin_and_cos, "paired sin": itemgetter(0), "paired cos": itemgetter(1)}


class _Paired(ComplexDouble):
    def function(self, name: str) -> Operation:
        return _PAIRED.get(name) or super().function(name)


def paired_program(formulas: Sequence[Node]) -> Program:
    """Formulas of z, in complex doubles."""
    new: dict[Node, Node] = {}
    pairs: dict[Node, Node] = {}
    for node in post_order(formulas):
        args = tuple(new[arg] for arg in node.args)
        if node.op in ("sin", "cos"):
            new[node] = Node(f"paired {node.op}", (pairs.setdefault(args[0], Node("pair", args)),))
        else:
            new[node] = Node(node.op, args, node.text)
    return Program([new[formula] for formula in formulas], ["z"], _Paired())
