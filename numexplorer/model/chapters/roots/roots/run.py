"""One root finder on one problem: iterate, stop, and then check what was found."""

from collections.abc import Generator
from decimal import Decimal
from itertools import pairwise
from typing import Any

from numexplorer.model.arithmetic import DOUBLE, is_finite, is_nan
from numexplorer.model.arithmetic.exact import until_digit_limit
from numexplorer.model.chapters.roots.cycles import Visits
from numexplorer.model.chapters.roots.roots.convergence import theoretical_rate
from numexplorer.model.chapters.roots.roots.methods import METHODS, Problem, Step
from numexplorer.model.chapters.roots.roots.reference import Finding, Reference
from numexplorer.model.chapters.roots.roots.verdict import judge
from numexplorer.model.chapters.roots.roots.worksheet import worksheet
from numexplorer.model.checking.marks import Worksheet
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.reading import Caution
from numexplorer.model.core.table import Column
from numexplorer.model.core.verdict import InputError, Verdict, blaming
from numexplorer.model.formula.derivative import derivative
from numexplorer.model.formula.program import function_of
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.inputs import MAX_STEPS, Inputs
from numexplorer.model.truth.rates import Rate, observed_rate

X = Node("variable", text="x")


def _iterated_side(equation: Node, inputs: Inputs) -> Node:
    """The f of x = f(x), when that was typed whole."""
    left, right = equation.args
    if "variable" in (left.op, right.op):
        return right if left.op == "variable" else left
    doubt = "Fixed point solves x = f(x), with f the left side minus the right, and so not the equation as typed."
    inputs.cautions.append(Caution("ambiguous-formula", doubt))
    return equation


class RootRun(MarkedRun[None, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        self.method = METHODS[self.scene.method]
        self.seeks_fixed_point = self.scene.method == "fixed-point"
        formula = inputs.formula("f", ["x"])
        if self.seeks_fixed_point and formula.op == "=":
            formula = _iterated_side(formula, inputs)
        self.formula = formula
        self.equation = Node("-", (formula, X)) if self.seeks_fixed_point else formula
        self.slope_formula = derivative(formula, "x")
        if self.scene.method == "newton":
            inputs.show_with_slope("f", formula, self.slope_formula, "x")
        elif self.seeks_fixed_point:
            inputs.show("f", ("x=f(x)", formula))
        self.curve = function_of(formula, ["x"], DOUBLE)
        with blaming("f"):
            self._f = function_of(formula, ["x"], self.arithmetic)
        self._df: Any = None
        self.starts = [inputs.number(name) for name in ("x0", "x1")[: self.method.starts]]
        if len(self.starts) == 2 and self.starts[0] == self.starts[1]:
            raise InputError(f"The two starting values are equal in {self.arithmetic.title}.", "x1")
        self.tol = inputs.tolerance()
        self.max_steps = inputs.integer("max_steps", 1, MAX_STEPS)
        self.start_size = min(1.0, max(abs(float(x)) for x in self.starts))
        self.reference = Reference(self.equation, self.arithmetic.digits, self.start_size)
        self.costs: list[int] = []  # evaluations of f and f′ up to each step
        self.slope_evaluations = 0
        self.answer: Step | None = None
        self.root: Finding | None = None  # the true root that the iterates approach
        self.observed: Rate | None = None
        self.theory: Rate | None = None

    @property
    def steps_taken(self) -> int:
        return max(0, len(self.steps) - self.method.starts)

    def f(self, x: Real) -> Real:
        self.evaluations += 1
        return self._f(x)

    def df(self, x: Real) -> Real:
        # Built late: in fractions f′ may be irrational where f is not, and only Newton needs it.
        self._df = self._df or function_of(self.slope_formula, ["x"], self.arithmetic)
        self.slope_evaluations += 1
        return self._df(x)

    def small_step(self, x: Real) -> float:
        return self.tol * (abs(float(x)) + self.start_size)

    def residual(self, step: Step) -> Real:
        return step.fx - step.x if self.seeks_fixed_point else step.fx

    def generate(self) -> Generator[Step | None, None, Verdict]:
        with blaming("f"):
            ending = yield from until_digit_limit(self._iterate())
        if any(node.op == "gamma" for node in post_order([self.equation])):
            yield from self.reference.arithmetic.prepare_gamma()
        return (yield from judge(self, ending))

    def _iterate(self) -> Generator[Step, None, str]:
        """Take steps until there is cause to stop, and return the cause."""

        def tolerance(x: Real) -> Real:
            # One digit is enough, and keeps fractions short.
            return self.arithmetic.number(Decimal(f"{self.small_step(x):.0e}")) * 2 / 3

        method = self.method
        steps = method.steps(Problem(self.f, self.df, self.starts[0], self.starts[-1], tolerance))
        visits = Visits()
        while self.steps_taken < self.max_steps:
            try:
                step = next(steps)
            except StopIteration as end:
                return str(end.value)
            before = self.steps[-1] if self.steps else step
            self.costs.append(self.evaluations + self.slope_evaluations)
            yield step
            if not is_finite(step.x) or is_nan(step.fx):
                return "not-finite"
            if not is_finite(step.fx) and not (method.needs_only_signs or self.seeks_fixed_point):
                return "not-finite"
            if step.fx == (step.x if self.seeks_fixed_point else 0):
                return "converged"
            if step.kind == "start" or method.stops_itself:
                continue
            if float(abs(step.x - before.x)) <= self.small_step(step.x) < float("inf"):
                return "converged"
            state = (step.x, before.x) if method.starts == 2 else step.x
            if visits.is_repeat(state):
                return "cycle"
        return "step-limit"

    def recent(self, count: int = 70) -> tuple[list[float], list[float]]:
        """The last iterates and the sizes of the steps between them, as doubles."""
        xs = [float(step.x) for step in self.steps[-count:]]
        return xs, [abs(b - a) for a, b in pairwise(xs)]

    def true_error(self, k: int) -> Real | None:
        """|εₖ| = |r − xₖ|, once the true root is known."""
        return self.reference.distance(self.steps[k].x, self.root.x) if self.root else None

    def lost_in_round_off(self, step: Step, share: float = 0.1) -> bool:
        """Is the computed f(x) wrong by this share of the true one?"""
        true = self.reference.f(self.reference.number(step.x))
        return bool(abs(self.reference.number(self.residual(step)) - true) > share * abs(true))

    def error_measure(self, k: int) -> Real | None:
        """What the order is measured on. Bisection's error is erratic; its bracket is not."""
        step = self.steps[k]
        if self.scene.method != "bisection":
            return self.true_error(k)
        ends = step.bracket or ()
        return abs(self.reference.number(ends[0].x) - self.reference.number(ends[1].x)) if ends else None

    def measure_rates(self) -> Generator[None, None, None]:
        assert self.root is not None
        self.theory = theoretical_rate(self.scene.method, self.reference, self.root, self.steps[-1])
        floor = 4 * self.arithmetic.epsilon
        logs: list[float] = []
        for k in reversed(range(max(0, len(self.steps) - 400), len(self.steps))):
            error, step = self.error_measure(k), self.steps[k]
            size = max(abs(float(point.x)) for point in (step.point, *step.through[-1:]))
            clean = error is not None and is_finite(error) and error > floor * size and step.kind != "nudge"
            if clean and (logs or not self.lost_in_round_off(step, 0.3)):
                logs.insert(0, float(self.reference.arithmetic.mp.log10(error)))
            elif logs:
                break
            yield
        expected = self.theory.order if self.theory else None
        self.observed = observed_rate(logs, expected, pairs=3 if self.method.stops_itself else 2)

    def columns(self) -> list[Column]:
        fractions = [Column("decimal", "decimal", error="error")] if self.arithmetic.name == "exact" else []
        return [
            Column("n", "n"),
            Column("x", "xₙ", error="error"),
            *fractions,
            Column("f", "f(xₙ)", digits=3, minor=self.root is not None),
            *([Column("error", "|εₙ|", digits=2)] if self.root else []),
        ]

    def row(self, k: int) -> dict[str, Any]:
        step = self.steps[k]
        row = {"n": k, "x": step.x, "f": step.fx, "error": self.true_error(k), "kind": step.kind}
        return row | {"decimal": float(step.x)} if self.arithmetic.name == "exact" else row

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        return worksheet(self, arithmetic, length)

    def result(self) -> dict[str, Any]:
        observed, theory = self.observed, self.theory
        return {
            "root": self.answer.x if self.answer else None,
            "reference": self.root.x if self.root else None,
            "order": observed.order if observed else None,
            "constant": observed.constant if observed else None,
            "theoretical_order": theory.order if theory else None,
            "theoretical_constant": theory.constant if theory else None,
            "slope_evaluations": self.slope_evaluations,
        }
