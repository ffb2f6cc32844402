"""Reading an initial value problem, with the steps that it is to be taken in."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import Jacobian, State, System, native, read_system, with_primes
from numexplorer.model.chapters.odes.tableaux import Tableau, second_order
from numexplorer.model.core.numbers import Arithmetic, Doubles, Real
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.formula.program import constant_value
from numexplorer.model.formula.tokens import canonical
from numexplorer.model.formula.tree import Node
from numexplorer.model.inputs import MAX_STEPS, Inputs, assignments, items


@dataclass(frozen=True)
class AsTyped:
    """The numbers before any arithmetic has rounded them."""

    t0: Node
    t1: Node
    x0: list[Node]
    h: Node | None  # if it was typed, the last step is what is left

    def values(self, arithmetic: Arithmetic) -> tuple[Real, Real, State]:
        t0, t1, *x0 = (native(constant_value(node, arithmetic), arithmetic) for node in (self.t0, self.t1, *self.x0))
        return t0, t1, x0


@dataclass(frozen=True)
class Problem:
    system: System
    t0: Real
    t1: Real
    x0: State
    tableau: Tableau
    n: int  # with h, 0 for a method that works to the tolerance
    h: Real
    tol: float
    tol_is_typed: bool
    units: tuple[float, ...]  # an unknown is allowed an error of tol·(unit + |x|)
    exact: list[Node]  # the typed solution, of the first so many unknowns
    typed: AsTyped
    arithmetic: Arithmetic

    @cached_property
    def jacobian(self) -> Jacobian:
        return self.system.jacobian(DOUBLE)

    def times(self) -> Iterator[tuple[Real, Real]]:
        """The end and the size of each fixed step."""
        t0, n, h = self.t0, self.n, self.h
        for k in range(1, n):
            yield t0 + k * h, h
        if n:
            yield self.t1, self.t1 - (t0 + (n - 1) * h) if self.typed.h else h

    def allowed(self, sizes: Doubles) -> Doubles:
        """The error that the tolerance allows unknowns of these sizes; 0 with fixed steps."""
        return self.tol * (np.array(self.units) + sizes)

    def in_arithmetic(self, arithmetic: Arithmetic) -> "Problem":
        """The problem as it was typed, in as many steps."""
        t0, t1, x0 = self.typed.values(arithmetic)
        h = abs(native(constant_value(self.typed.h, arithmetic), arithmetic)) if self.typed.h else None
        h = (t1 - t0) / max(self.n, 1) if h is None else h if t1 > t0 else -h
        return replace(self, t0=t0, t1=t1, x0=x0, h=h, n=self.n or 1, arithmetic=arithmetic)


def read(inputs: Inputs, tableau: Tableau | None) -> Problem:
    """With no tableau, α chooses one."""
    arithmetic = inputs.arithmetic
    with blaming("start"):
        given = {canonical(name): (name, text) for name, text in assignments(start_text(inputs.text("start")))}
    system = read_system(inputs, "equations", [name.rstrip("'") for name, _ in given.values()], "tx")
    t0, t1 = (native(inputs.number(name), arithmetic) for name in ("t0", "t1"))
    x0, tableau = _read_start(inputs, given, system.names, t0), tableau or _read_second_order(inputs)
    inputs.default_tolerance = max(1e-6, 10 * arithmetic.epsilon)
    tol = inputs.tolerance() if tableau.is_adaptive else 0.0
    if tableau.is_adaptive and not arithmetic.epsilon:
        raise InputError("Choosing the step takes a fifth root, which fractions cannot hold.", "arithmetic")
    n, h = (0, 0.0) if tableau.is_adaptive else _read_steps(inputs, t1 - t0)
    with blaming("equations"):  # compiling refuses what the arithmetic lacks
        system.compiled(arithmetic)
        if tableau.is_implicit:
            system.jacobian(arithmetic)
    with blaming("exact"):
        texts = [text.rpartition("=")[2] for text in items(inputs.text("exact"))]
        exact = inputs.parse_each(texts, [system.variable])[: len(x0)]
    starts = [inputs.constant(given[canonical(name)][1]) for name in system.names]
    typed_h = inputs.as_typed("h") if inputs.given("h") and not tableau.is_adaptive else None
    typed = AsTyped(inputs.as_typed("t0"), inputs.as_typed("t1"), starts, typed_h)
    units = (1.0,) * len(x0)
    return Problem(
        system,
        t0,
        t1,
        x0,
        tableau,
        n,
        h,
        tol,
        inputs.given("tol") and tableau.is_adaptive,
        units,
        exact,
        typed,
        arithmetic,
    )


def start_text(text: str) -> str:
    """x(0) = 1 and dx/dt = 0 as x=1 and x'=0."""
    return re.sub(r"(?<=[\w'])\([^()=;]*\)(?=\s*=)", "", with_primes(text)[0])


@blaming("start")
def _read_start(inputs: Inputs, given: dict[str, tuple[str, str]], names: list[str], t0: Real) -> State:
    if missing := [name for name in names if canonical(name) not in given]:
        raise InputError(f"A starting value is missing for {', '.join(missing)}.")
    if extra := [name for key, (name, _) in given.items() if key not in map(canonical, names)]:
        raise InputError(f"{extra[0]} takes no starting value. The unknowns are {', '.join(names)}.")
    x0 = [native(inputs.value(given[canonical(name)][1]), inputs.arithmetic) for name in names]
    for at in re.findall(r"[\w']\(([^()=;]*)\)\s*=", inputs.text("start")):
        if at.strip() != "t0" and inputs.value(at) != t0:
            raise InputError(f"The start is given at {at}, which is not t₀.")
    return x0


@blaming("alpha")
def _read_second_order(inputs: Inputs) -> Tableau:
    alpha = inputs.true_value(inputs.constant(inputs.text("alpha")))
    if not 1e-6 <= abs(alpha) <= 1e6:
        raise InputError("α cannot be 0 or nearly so, since the second weight is 1/(2α); nor can it pass 10⁶.")
    return second_order(alpha)


def _read_steps(inputs: Inputs, span: Real) -> tuple[int, Real]:
    if not math.isfinite(float(span)):
        raise InputError("The interval is too long for this arithmetic.", "t1")
    if not inputs.given("h"):
        n = inputs.integer("n", 1, MAX_STEPS)
        return n if span else 0, span / n
    h = abs(native(inputs.number("h"), inputs.arithmetic))
    # Counted from the numbers as typed, which a few digits would round into a step more or less.
    with blaming("h"):
        t0, t1, size = (inputs.true_value(inputs.as_typed(name)) for name in ("t0", "t1", "h"))
        count = abs((t1 - t0) / size) if size and float(h) else math.inf
        if count > MAX_STEPS * (1 + 1e-9):
            raise InputError(f"So small a step passes the limit of {MAX_STEPS:,} steps.")
    return math.ceil(count * (1 - 1e-9)) if span else 0, h if span > 0 else -h
