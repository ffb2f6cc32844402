"""The two methods that work to a tolerance."""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from typing import Any

from numexplorer.model.arithmetic import Arithmetic, Real, is_finite
from numexplorer.model.quadrature.rules import RULES, integrate

MAX_ATTEMPTS = 100_000
MAX_DEPTH = 100
MAX_LEVEL = 19  # a Romberg row beyond it would pass a million subintervals


@dataclass(frozen=True, slots=True)
class Attempt:
    xs: tuple[Real, ...]  # five, evenly spaced
    ys: tuple[Real, ...]
    coarse: Real  # S₁
    fine: Real  # S₂
    estimate: Real  # E₂
    tol: float
    depth: int
    accepted: bool


def adaptive_simpson(
    f: Callable[[Real], Real], a: Real, b: Real, tol: float, epsilon: float
) -> Generator[Attempt, None, str]:
    """Accept an interval if |S₂ − S₁|/15 is below its tolerance. Else halve both it and the tolerance."""
    c = (a + b) / 2
    waiting = [(a, c, b, f(a), f(c), f(b), 0)]
    for _ in range(MAX_ATTEMPTS):
        a, c, b, fa, fc, fb, depth = waiting.pop()
        d, e, h = (a + c) / 2, (c + b) / 2, (b - a) / 2
        fd, fe = f(d), f(e)
        coarse = h / 3 * (fa + 4 * fc + fb)
        fine = h / 6 * (fa + 4 * fd + 2 * fc + 4 * fe + fb)
        estimate, allowed = (fine - coarse) / 15, tol / 2**depth
        # Halving cannot help once the estimate is round-off, or there are no numbers left between the ends.
        hopeless = (
            abs(float(estimate)) <= epsilon / 4 * abs(float(fine)) or len({a, d, c, e, b}) < 5 or depth == MAX_DEPTH
        )
        accepted = is_finite(estimate) and (abs(float(estimate)) < allowed or hopeless)
        yield Attempt((a, d, c, e, b), (fa, fd, fc, fe, fb), coarse, fine, estimate, allowed, depth, accepted)
        if not is_finite(estimate):
            return "not-finite"
        if not accepted:
            waiting += [(c, e, b, fc, fe, fb, depth + 1), (a, d, c, fa, fd, fc, depth + 1)]
        elif not waiting:
            return "done"
    return "step-limit"


def romberg(
    f: Callable[[Any], Any], a: Real, b: Real, tol: float, arithmetic: Arithmetic
) -> Generator[list[Real] | None, None, str]:
    """Rows of trapezoid sums, each extrapolated as far as the row above allows."""
    row = [(yield from integrate(RULES["trapezoid"], f, a, b, 1, arithmetic))]
    yield row
    for level in range(1, MAX_LEVEL + 1):
        if not is_finite(row[-1]):
            return "not-finite"
        # Only the new midpoints need evaluating.
        above, row = (
            row,
            [(row[0] + (yield from integrate(RULES["midpoint"], f, a, b, 2 ** (level - 1), arithmetic))) / 2],
        )
        for j in range(1, level + 1):
            row.append(row[-1] + (row[-1] - above[j - 1]) / (4**j - 1))
        yield row
        change = abs(float(row[-1] - above[-1]))
        if level > 1 and is_finite(row[-1]) and change <= max(tol, arithmetic.epsilon * abs(float(row[-1]))):
            return "done"
    return "step-limit"
