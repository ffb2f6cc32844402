"""The order p and constant k of |εₙ₊₁| = k|εₙ|ᵖ, as observed."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import linear_regression


@dataclass(frozen=True)
class Rate:
    order: float
    constant: float | None = None


def observed_rate(log_errors: Sequence[float], expected: float | None, pairs: int = 2) -> Rate | None:
    """Fit the last few of the log₁₀|εₙ|: at least so many `pairs`, over at least two decades."""
    count = pairs + 1
    while count < len(log_errors) and log_errors[-count] - log_errors[-2] < 2:
        count += 1
    before, after = log_errors[-count:][:-1], log_errors[-count:][1:]
    if len(before) < 2 or any(b >= a for a, b in zip(before, after, strict=True)):
        return None  # errors that do not fall steadily have no order
    order = linear_regression(before, after).slope
    # k is very sensitive to p, so it is measured at theory's p where the two agree.
    p = expected if expected is not None and abs(order - expected) < 0.2 else order
    last = range(len(before)) if p < 1.2 else [len(before) - 1]
    log_constant = sum(after[n] - p * before[n] for n in last) / len(last)
    return Rate(order, 10**log_constant if abs(log_constant) < 300 else None)
