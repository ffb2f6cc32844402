"""Symbolic derivatives, tidied as far as one would on a blackboard."""

from collections.abc import Callable
from fractions import Fraction

from numexplorer.model.formula.tree import Node, fold, is_e, literal, rational

ZERO, ONE, TWO = literal(0), literal(1), literal(2)


def _whole(node: Node) -> int | None:
    value = rational(node)
    return value.numerator if value is not None and value.denominator == 1 else None


def neg(a: Node) -> Node:
    return a if a is ZERO else a.args[0] if a.op == "neg" else Node("neg", (a,))


def add(a: Node, b: Node) -> Node:
    if a is ZERO or b is ZERO:
        return b if a is ZERO else a
    if (m := _whole(a)) is not None and (n := _whole(b)) is not None:
        return literal(m + n) if m + n else ZERO
    return Node("-", (a, b.args[0])) if b.op == "neg" else Node("+", (a, b))


def sub(a: Node, b: Node) -> Node:
    return add(a, neg(b))


def mul(a: Node, b: Node) -> Node:
    if a is ZERO or b is ZERO:
        return ZERO
    if a.op == "neg" or b.op == "neg":
        return neg(mul(neg(a), b) if a.op == "neg" else mul(a, neg(b)))
    m, n = _whole(a), _whole(b)
    if m == 1 or n == 1:
        return b if m == 1 else a
    if m is not None and n is not None:
        return literal(m * n)
    if b.op in ("number", "parameter") and a.op not in ("number", "parameter"):
        return mul(b, a)
    if b.op == "/" and b.args[0] is ONE:
        return div(a, b.args[1])
    if m is not None and b.op == "*" and (n := _whole(b.args[0])) is not None:
        return Node("*", (literal(m * n), b.args[1]))
    return Node("*", (a, b))


def div(a: Node, b: Node) -> Node:
    if a.op == "neg":
        return neg(div(a.args[0], b))
    return a if a is ZERO else Node("/", (a, b))


def power(a: Node, exponent: Fraction | int) -> Node:
    return ONE if exponent == 0 else a if exponent == 1 else Node("^", (a, literal(exponent)))


def call(name: str, *arguments: Node) -> Node:
    return Node(name, arguments)


def _over_root(a: Node) -> Node:
    return div(ONE, call("sqrt", a))


# The derivative of g(u) by u, given u and the node g(u) itself.
_RULES: dict[str, Callable[[Node, Node], Node]] = {
    "sin": lambda u, g: call("cos", u),
    "cos": lambda u, g: neg(call("sin", u)),
    "tan": lambda u, g: power(call("sec", u), 2),
    "sec": lambda u, g: mul(g, call("tan", u)),
    "csc": lambda u, g: neg(mul(g, call("cot", u))),
    "cot": lambda u, g: neg(power(call("csc", u), 2)),
    "sinh": lambda u, g: call("cosh", u),
    "cosh": lambda u, g: call("sinh", u),
    "tanh": lambda u, g: power(call("sech", u), 2),
    "sech": lambda u, g: neg(mul(g, call("tanh", u))),
    "csch": lambda u, g: neg(mul(g, call("coth", u))),
    "coth": lambda u, g: neg(power(call("csch", u), 2)),
    "asin": lambda u, g: _over_root(sub(ONE, power(u, 2))),
    "acos": lambda u, g: neg(_over_root(sub(ONE, power(u, 2)))),
    "atan": lambda u, g: div(ONE, add(ONE, power(u, 2))),
    "asinh": lambda u, g: _over_root(add(power(u, 2), ONE)),
    # Two roots, not √(u² − 1), which has the wrong sign on half the complex plane.
    "acosh": lambda u, g: div(ONE, mul(call("sqrt", sub(u, ONE)), call("sqrt", add(u, ONE)))),
    "atanh": lambda u, g: div(ONE, sub(ONE, power(u, 2))),
    "exp": lambda u, g: g,
    "expm1": lambda u, g: call("exp", u),
    "log": lambda u, g: div(ONE, u),
    "log1p": lambda u, g: div(ONE, add(ONE, u)),
    "log2": lambda u, g: div(ONE, Node("*", (u, call("log", TWO)))),
    "log10": lambda u, g: div(ONE, Node("*", (u, call("log", literal(10))))),
    "sqrt": lambda u, g: div(ONE, mul(TWO, g)),
    "cbrt": lambda u, g: div(ONE, mul(literal(3), power(g, 2))),
    "abs": lambda u, g: call("sign", u),
    "erf": lambda u, g: mul(div(TWO, call("sqrt", Node("constant", text="pi"))), call("exp", neg(power(u, 2)))),
    "gamma": lambda u, g: mul(g, call("digamma", u)),
    **dict.fromkeys(("sign", "floor", "ceil"), lambda u, g: ZERO),
}
# asec u = acos(1/u), and so on.
_OF_RECIPROCAL = {"asec": "acos", "acsc": "asin", "acot": "atan"}
_OF_RECIPROCAL |= {name + "h": other + "h" for name, other in _OF_RECIPROCAL.items()}


def derivative(formula: Node, variable: str) -> Node:
    def visit(node: Node, slopes: list[Node]) -> Node:
        if node.op == "variable":
            return ONE if node.text == variable else ZERO
        if all(slope is ZERO for slope in slopes):
            return ZERO
        if len(slopes) == 2:
            return _binary(node, *node.args, *slopes)
        u, du = node.args[0], slopes[0]
        if node.op == "neg":
            return neg(du)
        if node.op in _OF_RECIPROCAL:
            return neg(div(mul(du, _RULES[_OF_RECIPROCAL[node.op]](div(ONE, u), node)), power(u, 2)))
        return mul(du, _RULES[node.op](u, node))

    return fold(formula, visit)


def _binary(node: Node, u: Node, v: Node, du: Node, dv: Node) -> Node:
    match node.op:
        case "+":
            return add(du, dv)
        case "-" | "=":
            return sub(du, dv)
        case "*":
            return add(mul(du, v), mul(u, dv))
        case "/":
            return div(du, v) if dv is ZERO else div(sub(mul(du, v), mul(u, dv)), power(v, 2))
        case "^" if dv is ZERO:
            if (p := rational(v)) is not None:
                return mul(mul(v, power(u, p - 1)), du) if p else ZERO
            return mul(mul(v, Node("^", (u, sub(v, ONE)))), du)
        case "^" if is_e(u):
            return mul(dv, node)
        case "^":
            return mul(node, add(mul(dv, call("log", u)), div(mul(v, du), u)))
        case _:  # min or max: the slope of whichever is taken
            first_is_taken = Node("-", (u, v) if node.op == "max" else (v, u))
            sides = (("if_positive", du), ("unless_positive", dv))
            return add(*(ZERO if slope is ZERO else call(op, first_is_taken, slope) for op, slope in sides))
