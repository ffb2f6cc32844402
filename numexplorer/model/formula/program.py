"""Evaluating formulas: a tree becomes a flat list of operations in one arithmetic."""

import operator
from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar, cast, overload

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Arithmetic, Array, Operation, Real
from numexplorer.model.formula.names import RECIPROCALS
from numexplorer.model.formula.tree import Node, decimal_of, is_e, post_order, rational

_OPERATORS: dict[str, Operation] = {
    "+": operator.add,
    "-": operator.sub,
    "=": operator.sub,
    "*": operator.mul,
    "neg": operator.neg,
}

# The function, the slot for its result, and the slots of its one or two arguments.
Instruction = tuple[Operation, int, int, int | None]
# These have every operator that `Real` asks for, so their overloads must come before its own.
NumpyT = TypeVar("NumpyT", bound=Array | np.complex128)


def operation(node: Node, arithmetic: Arithmetic) -> tuple[Operation, tuple[Node, ...]]:
    """The one rounded operation that a node stands for, and the nodes that it is applied to."""
    op, args = node.op, node.args
    if op == "number":
        return lambda: arithmetic.number(decimal_of(node)), ()
    if op == "constant":
        return lambda: arithmetic.constant(node.text), ()
    if op == "parameter":
        return lambda value: value, args
    if op == "^" and is_e(args[0]):
        return arithmetic.function("exp"), args[1:]
    if op == "^" and (exponent := rational(args[1])) is not None:
        return arithmetic.power(exponent), args[:1]
    if op in RECIPROCALS or op[1:] in RECIPROCALS:
        one, divide = arithmetic.number(1), arithmetic.function("/")
        if op in RECIPROCALS:
            direct = arithmetic.function(RECIPROCALS[op])
            return lambda x: divide(one, direct(x)), args
        inverse = arithmetic.function("a" + RECIPROCALS[op[1:]])
        return lambda x: inverse(divide(one, x)), args
    return _OPERATORS.get(op) or arithmetic.function(op), args


def operations(roots: Sequence[Node], arithmetic: Arithmetic) -> list[tuple[Node, Operation, tuple[Node, ...]]]:
    """Each node that is needed, in order, with its operation. The e of e^x is not needed."""
    needed = set(roots)
    plan = []
    for node in reversed(list(post_order(roots))):
        if node in needed and node.op != "variable":
            function, arguments = operation(node, arithmetic)
            needed.update(arguments)
            plan.append((node, function, arguments))
    return plan[::-1]


class Program:
    """Formulas of the same variables, evaluated together. In double they take arrays too."""

    def __init__(self, formulas: Sequence[Node], variables: Sequence[str], arithmetic: Arithmetic) -> None:
        plan = operations(formulas, arithmetic)
        last_use = {argument: k for k, (_, _, arguments) in enumerate(plan) for argument in arguments}
        slots: list[Real | None] = [None] * len(variables)  # a constant's value, or None
        where = {n: variables.index(n.text) for n in post_order(formulas) if n.op == "variable"}
        free: list[int] = []  # slots are used again, or a long formula would keep every array alive
        self._instructions: list[Instruction] = []
        for k, (node, function, arguments) in enumerate(plan):
            sources = [where[argument] for argument in arguments]
            if all(slots[source] is not None for source in sources):
                where[node] = len(slots)
                slots.append(function(*(slots[source] for source in sources)))
                continue
            spent = (a for a in arguments if last_use[a] == k and a.op != "variable" and a not in formulas)
            free += {where[a] for a in spent if slots[where[a]] is None}
            if not free:
                free.append(len(slots))
                slots.append(None)
            where[node] = free.pop()
            self._instructions.append((function, where[node], sources[0], (*sources, None)[1]))
        self._rest = slots[len(variables) :]
        results = [where[formula] for formula in formulas]
        self._pick = operator.itemgetter(*results if len(results) > 1 else [slice(results[0], results[0] + 1)])

    @overload
    def __call__(self, first: NumpyT, /, *values: Array | Real) -> Sequence[NumpyT]: ...
    @overload
    def __call__(self, *values: Real) -> Sequence[Real]: ...
    @overload
    def __call__(self, *values: complex) -> Sequence[complex]: ...

    def __call__(self, *values: object) -> Sequence[object]:
        slots = [*values, *self._rest]
        for function, result, a, b in self._instructions:
            slots[result] = function(slots[a]) if b is None else function(slots[a], slots[b])
        return self._pick(slots)


class Compiled(Protocol):
    """One formula, ready to be called."""

    @overload
    def __call__(self, first: NumpyT, /, *values: Array | Real) -> NumpyT: ...
    @overload
    def __call__(self, *values: Real) -> Real: ...
    @overload
    def __call__(self, *values: complex) -> complex: ...


def function_of(formula: Node, variables: Sequence[str], arithmetic: Arithmetic) -> Compiled:
    program = Program([formula], variables, arithmetic)
    return cast(Compiled, lambda *values: program(*values)[0])


def on_arrays(formula: Node, variables: Sequence[str], arithmetic: Arithmetic) -> Callable[..., Array]:
    """The formula for whole arrays of an arithmetic's numbers: at once in double, else entry by entry."""
    function = function_of(formula, variables, arithmetic)
    if arithmetic is not DOUBLE:
        return np.frompyfunc(function, len(variables), 1)
    return lambda *arrays: np.broadcast_to(function(*arrays), np.broadcast(*arrays).shape)


def constant_value(formula: Node, arithmetic: Arithmetic) -> Real:
    return Program([formula], (), arithmetic)()[0]
