"""Dormand and Prince's choice of steps, for initial values and shots alike."""

import math
from collections.abc import Generator, Sequence
from typing import NamedTuple

from numexplorer.model.arithmetic import DOUBLE, is_finite
from numexplorer.model.chapters.odes.equations import Slopes, State, native
from numexplorer.model.chapters.odes.quick import QuickStepper
from numexplorer.model.chapters.odes.tableaux import DORMAND_PRINCE
from numexplorer.model.core.numbers import Arithmetic, Real

MAX_ATTEMPTS = 100_000


class Step(NamedTuple):
    """Where a step of size h has led. A rejected one leads nowhere: the next starts from the same place."""

    t: Real
    x: State
    h: Real = 0
    accepted: bool = True
    strain: float = 0.0  # the estimated error, over what is allowed


Steps = Generator[Step, None, str]


def dormand_prince(f: Slopes, arithmetic: Arithmetic = DOUBLE) -> QuickStepper:
    return QuickStepper(DORMAND_PRINCE, f, arithmetic)


def adaptive_steps(
    stepper: QuickStepper, t: Real, x: State, end: Real, tol: float, most: int, units: Sequence[float] = ()
) -> Steps:
    """Try a step, accept it if its estimated error is within the tolerance, and size the next by that error.

    Each unknown is allowed tol·(unit + |x|), where the unit is 1 unless it is given.
    """
    yield Step(t, x)
    k1, span = stepper.f(t, *x), float(end - t)
    stepper.evaluations += 1
    if not all(map(is_finite, k1)):
        return "not-finite"
    ones = [native(unit, stepper.arithmetic) for unit in units or [1] * len(x)]
    speed = max(abs(float(k)) / (float(one) + abs(float(value))) for k, one, value in zip(k1, ones, x, strict=True))
    size, strain, was_accepted = min(abs(span) / 17, tol**0.2 / (speed or 1e-300)), 0.0, True
    for _ in range(most):
        if t == end:
            return "done"
        is_last = size >= abs(float(end - t))
        h = end - t if is_last else native(math.copysign(size, span), stepper.arithmetic)
        if not is_last and (t + h == t or size < 1e-17 * abs(span) * min(1, abs(float(t)) + 1e-100)):
            return "blow-up" if not math.isnan(strain) or max(abs(float(v)) for v in x) > 1e30 else "not-finite"
        slopes, new = stepper.slopes(t, x, h, k1)
        strain = stepper.strain(x, new, slopes, h, tol, ones)
        if accepted := strain <= 1 and is_finite(sum(new)):
            t, x = end if is_last else t + h, new
            k1 = [stages[-1] for stages in slopes]  # the last stage was taken at the new point
        yield Step(t if accepted else t + h, new, h, accepted, strain)
        # The local error goes as h⁵. Aim a little short, and do not leap.
        factor = max(0.2, 0.9 * (strain or 1e-10) ** -0.2) if accepted or strain > 1 else 0.2
        size = min(abs(float(h)) * min(factor, 5.0 if was_accepted else 1.0), abs(span) / 10)
        was_accepted = accepted
    return "done" if t == end else "step-limit"
