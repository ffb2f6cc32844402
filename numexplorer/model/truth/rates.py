"""The order p and constant k of |εₙ₊₁| = k|εₙ|ᵖ, as observed."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import linear_regression


@dataclass(frozen=True)
class Rate:
    order: float
    constant: float | None = None


def observed_rate(log_errors: Sequence[float], expected: float | None, pairs: int = 2) -> Rate | None:
    """Fit the last few of the log₁₀|εₙ|: at least so many `pairs`, over at least two decades.

    Any three errors fit some order. So one that is far from the `expected` must hold from step to step.
    """
    count = pairs + 1
    while count < len(log_errors) and log_errors[-count] - log_errors[-2] < 2:
        count += 1
    before, after = log_errors[-count:][:-1], log_errors[-count:][1:]
    if len(before) < 2 or any(b >= a for a, b in zip(before, after, strict=True)):
        return None  # errors that do not fall steadily have no order
    order = linear_regression(before, after).slope
    is_expected = expected is not None and abs(order - expected) <= expected / 5
    if not (is_expected or _is_steady(log_errors[-max(count, 4) :], order)):
        return None
    # k is very sensitive to p, so it is measured at theory's p where the two agree.
    p = expected if expected is not None and abs(order - expected) < 0.2 else order
    last = range(len(before)) if p < 1.2 else [len(before) - 1]
    log_constant = sum(after[n] - p * before[n] for n in last) / len(last)
    return Rate(order, 10**log_constant if abs(log_constant) < 300 else None)


def _is_steady(log_errors: Sequence[float], order: float) -> bool:
    """Is each fall about `order` times the one before? Below 1 there is no order of convergence."""
    falls = [a - b for a, b in pairwise(log_errors)]
    return len(falls) >= 3 and order > 0.9 and all(abs(b - order * a) < 0.15 * b for a, b in pairwise(falls))
