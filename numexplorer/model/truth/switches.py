"""Where a formula may jump, bend sharply, grow without bound or end: at the zeros of its switches."""

from collections.abc import Iterable, Iterator

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.core.numbers import Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import ONE, call
from numexplorer.model.formula.program import function_of
from numexplorer.model.formula.tree import Node, is_e, post_order, rational

_AT_ZERO = {"abs", "sign", "sqrt", "cbrt", "log", "log2", "log10", "csch", "coth", "if_positive", "unless_positive"}
_AT_ZERO |= {"asec", "acsc", "acot", "asech", "acsch", "acoth"}
_AT_ONES = {"asin", "acos", "acosh", "atanh", "asec", "acsc", "asech", "acoth", "log1p"}
_AT_WHOLE = {"floor", "ceil", "gamma", "digamma"}


def parts_in(variable: str, formulas: Iterable[Node]) -> list[Node]:
    """The parts of these formulas that depend on this variable and on no other, arguments first."""
    used: dict[Node, set[str]] = {}
    for node in post_order(formulas):
        used[node] = {node.text} if node.op == "variable" else set().union(*(used[arg] for arg in node.args))
    return [node for node, names in used.items() if names == {variable}]


def switches_of(variable: str, formulas: Iterable[Node]) -> list[Node]:
    """Those that depend on this variable alone."""
    switches = list(dict.fromkeys(switch for node in post_order(formulas) for switch in switches_at(node)))
    own = set(parts_in(variable, switches))
    return [switch for switch in switches if switch in own]


def switches_at(node: Node) -> Iterator[Node]:
    op, args = node.op, node.args
    if op in _AT_ZERO:
        yield args[0]
    if op in _AT_ONES:
        yield from (call("-", args[0], ONE), call("+", args[0], ONE))
    if op in _AT_WHOLE:
        yield call("sin", call("*", Node("constant", text="pi"), args[0]))
    if op in ("tan", "sec", "cot", "csc"):
        yield call("cos" if op in ("tan", "sec") else "sin", args[0])
    if op in ("min", "max"):
        yield call("-", *args)
    if op == "/":
        yield args[1]
    if op == "^" and not is_e(args[0]) and ((p := rational(args[1])) is None or p < 0 or p.denominator > 1):
        yield args[0]


def zero_between(switch: Node, variable: str, low: Wide, high: Wide, digits: int) -> Work[Wide | None]:
    """The switch's zero in this short range, to so many digits. The secant method on w/w′ suits any multiplicity."""
    wide = precise(4 * digits)
    w, low, high = function_of(switch, [variable], wide), wide.number(low), wide.number(high)
    x, before, small = low + (high - low) * 0.43, None, (abs(low) + abs(high)) / wide.number(10) ** digits
    for _ in range(30):
        if not (value := w(x)):
            break
        rise = w(x + small / 1000) - value
        if not (rise and is_finite(rise)):
            return None
        u = value * small / 1000 / rise
        step = u if before is None or u == before[1] else u * (x - before[0]) / (u - before[1])
        before, x = (x, u), x - step
        if abs(step) < small or not 2 * low - high <= x <= 2 * high - low:
            break
        yield
    else:
        return None
    return x if low - 10 * small <= x <= high + 10 * small else None
