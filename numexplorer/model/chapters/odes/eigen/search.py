"""Finding the μ at which a count of turns is whole."""

import math
from collections.abc import Callable

from numexplorer.model.core.work import Work


def crossing(excess: Callable[[float], Work[float]], near: float, step: float, unit: float, tol: float) -> Work[float]:
    """Where a rising function is 0, to this share of |μ| + unit. NaN if it has no value, or no 0 in reach.

    Between two wells it rises in steps. So the secant is drawn through the two best points, inside a bracket that it
    must keep halving.
    """
    old = new = near, (yield from excess(near))
    side = 1 if new[1] < 0 else -1
    while side * new[1] < 0:
        old, mu, step = new, new[0] + side * step, 4 * step
        if abs(mu) > 1e30 * (abs(near) + unit):
            return math.nan
        new = mu, (yield from excess(mu))
    (low, high), widths, best = sorted((old[0], new[0])), [math.inf] * 3, [old, new]
    while not math.isnan(new[1]):
        (mu, least), (other, more) = best = sorted(best, key=lambda point: abs(point[1]))[:2]
        small = tol * (abs(mu) + unit) / 2
        if abs(least) < tol / 10 or high - low <= 2 * small:
            return min(max(mu, low), high)
        mu -= least * (mu - other) / (least - more or math.nan)
        if not (low - small <= mu <= high + small and math.isfinite(more) and high - low < widths[-3] / 2):
            mu = (low + high) / 2
        widths.append(high - low)
        mu = min(max(mu, low + small), high - small)
        best.append(new := (mu, (yield from excess(mu))))
        low, high = (mu, high) if new[1] < 0 else (low, mu)
    return math.nan
