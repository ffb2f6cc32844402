"""The true value and the error at each operation of a formula, and the operation that lost the digits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from numexplorer.model.arithmetic import is_finite, is_nan
from numexplorer.model.chapters.floats.roundoff.methods import Step
from numexplorer.model.core.numbers import Arithmetic, Real
from numexplorer.model.core.work import Work
from numexplorer.model.formula.tree import Node
from numexplorer.model.truth.judgement import Part, Truth
from numexplorer.model.truth.settling import is_settled, true_values


@dataclass(frozen=True)
class Reference:
    """It leaves out the operations whose true values did not settle."""

    formula: Node
    truths: dict[Node, Truth]
    errors: dict[Node, float]  # relative
    culprit: int | None  # the step that made the error grow by the largest factor, if many digits were lost in the end
    digits: int  # that it took

    @property
    def truth(self) -> Truth | None:
        return self.truths.get(self.formula)

    @property
    def error(self) -> float | None:
        return self.errors.get(self.formula)


def find_reference(steps: Sequence[Step], x: Node, arithmetic: Arithmetic) -> Work[Reference]:
    formula, wanted = steps[-1].node, arithmetic.digits + 10
    found = yield from true_values([step.node for step in steps], wanted, x)
    truths = {node: truth for node, truth in found.of.items() if is_settled(truth, wanted)}
    ends_in_zero = formula in truths and truths[formula].value == 0
    errors = {}
    for step in steps:
        if step.node in truths:
            errors[step.node] = relative_error(step.value, truths[step.node], arithmetic, ends_in_zero)
            yield
    return Reference(formula, truths, errors, _culprit(steps, errors, arithmetic.epsilon), found.digits)


def relative_error(value: Real, truth: Truth, arithmetic: Arithmetic, ends_in_zero: bool) -> float:
    """Infinite where a finite value overflowed or became NaN.

    A true 0 is measured against what was added up, unless the formula goes on to need its digits.
    """
    if not (is_finite(value) and is_finite(truth.value)):
        is_same = (is_nan(value) and is_nan(truth.value)) or (not is_finite(value) and float(value) == truth.value)
        return 0.0 if is_same else math.inf
    part = Part(value, truth, arithmetic)
    if not (part.error and part.is_measured):
        return 0.0
    return float(part.error / part.own_size) if truth.value or (ends_in_zero and part.own_size) else 1.0


def _culprit(steps: Sequence[Step], errors: Mapping[Node, float], epsilon: float) -> int | None:
    if errors.get(steps[-1].node, 0) <= min(100 * epsilon, math.sqrt(epsilon)) or not epsilon:
        return None

    def growth(step: Step) -> float:
        before = max((errors.get(argument, 0) for argument in step.used), default=0)
        return min(errors.get(step.node, 0), 1e3) / max(min(before, 1e3), epsilon)

    return max(range(len(steps)), key=lambda k: growth(steps[k]))


def find_references(
    listings: Mapping[str, Sequence[Step]], x: Node, arithmetic: Arithmetic
) -> Work[dict[str, Reference]]:
    references = {}
    for name, steps in listings.items():
        references[name] = yield from find_reference(steps, x, arithmetic)
    return references
