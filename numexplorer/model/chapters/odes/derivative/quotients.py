"""Difference quotients without round-off, and their limits as the step shrinks."""

from dataclasses import dataclass
from functools import reduce
from typing import Literal

from numexplorer.model.arithmetic import is_finite, is_nan
from numexplorer.model.chapters.odes.derivative.methods import METHODS, Method
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import call
from numexplorer.model.formula.tree import Node, fold, literal
from numexplorer.model.truth.judgement import Truth
from numexplorer.model.truth.settling import true_values

ONE_SIDED = {1: METHODS["forward"], 2: Method("", {0: 1, 1: -2, 2: 1}, 1, 1, derivative=2)}  # by derivative

Side = Truth | Literal["infinite", "undefined", "unknown"]


@dataclass(frozen=True)
class Quotients:
    """Of one formula at one point."""

    formula: Node
    x: Node
    digits: int  # that are wanted

    def true(self, method: Method, h: Node) -> Work[Truth]:
        """The quotient is written as one formula, so that the digits grow with what cancels in it."""
        terms = [
            call("*", literal(weight), self._at(call("+", self.x, call("*", literal(offset), h))))
            for offset, weight in method.weights.items()
        ]
        below = call("*", literal(method.divisor), call("^", h, literal(method.derivative)))
        quotient = call("/", reduce(lambda a, b: call("+", a, b), terms), below)
        return (yield from true_values([quotient], self.digits)).of[quotient]

    def limit(self, derivative: int, start: Node) -> Work[Side]:
        """From the side of `start`, at three steps that are each far smaller than the last."""
        tries = []
        for k in (1, 2, 3):
            h = call("*", start, Node("number", text=f"1e-{k * self.digits}"))
            tries.append((yield from self.true(ONE_SIDED[derivative], h)))
        (a, b, c), noise = (each.value for each in tries), sum(each.uncertainty for each in tries[1:])
        if not is_finite(noise):
            return "unknown"
        if is_nan(c):
            return "undefined"
        if abs(c - b) <= abs(b - a) / 1000 + noise:
            uncertainty = abs(c - b) + noise
            return Truth(c if abs(c) > uncertainty else 0 * c, uncertainty)
        grows = a * b > 0 < b * c and abs(b) > 1.2 * abs(a) and abs(c - b) > 0.9 * abs(b - a) and abs(c) > abs(b)
        return "infinite" if grows or not is_finite(c) else "unknown"

    def _at(self, x: Node) -> Node:
        return fold(
            self.formula, lambda node, args: x if node.op == "variable" else Node(node.op, tuple(args), node.text)
        )
