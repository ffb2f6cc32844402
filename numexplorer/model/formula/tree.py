"""A formula as a tree, and the one way to walk it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import TypeVar

T = TypeVar("T")


@dataclass(frozen=True, eq=False, slots=True, repr=False)
class Node:
    """`op` is number, variable, constant, parameter, neg, one of + - * / ^ =, or a function.

    `text` is a number's digits or a name. A parameter's one argument is its definition.
    """

    op: str
    args: tuple["Node", ...] = ()
    text: str = ""


def post_order(roots: Iterable[Node]) -> Iterator[Node]:
    """Each node once, arguments first. No recursion: a long sum is thousands of nodes deep."""
    seen: set[Node] = set()
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        node, ready = stack.pop()
        if ready:
            yield node
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            stack.extend((arg, False) for arg in reversed(node.args))


def fold(root: Node, visit: Callable[[Node, list[T]], T]) -> T:
    """Compute `visit(node, its arguments' results)` from the leaves up."""
    results: dict[Node, T] = {}
    for node in post_order([root]):
        results[node] = visit(node, [results[arg] for arg in node.args])
    return results[root]


def decimal_of(node: Node) -> Decimal:
    digits, _, exponent = node.text.lower().partition("e")
    # Decimal refuses a longer exponent, and nothing can tell the difference.
    if len(exponent.lstrip("+-0")) > 15:
        exponent = ("-" if exponent[0] == "-" else "") + "9" * 15
    return Decimal(f"{digits}e{exponent or 0}")


def rational(node: Node, depth: int = 3) -> Fraction | None:
    """The value of a short literal such as 2, -0.5 or 1/3; None for anything else."""
    if node.op == "number":
        value = decimal_of(node)
        return Fraction(value) if len(node.text) <= 40 and abs(value.adjusted()) <= 40 else None
    if depth and node.op in ("neg", "/"):
        top, bottom = rational(node.args[0], depth - 1), rational(node.args[-1], depth - 1)
        if top is not None and node.op == "neg":
            return -top
        if top is not None and bottom:
            return top / bottom
    return None


def literal(value: Fraction | int) -> Node:
    if value < 0:
        return Node("neg", (literal(-value),))
    if value.denominator > 1:
        return Node("/", (literal(value.numerator), literal(value.denominator)))
    return Node("number", text=str(value))


def is_e(node: Node) -> bool:
    return node.op == "constant" and node.text == "e"
