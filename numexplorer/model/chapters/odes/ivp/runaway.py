"""Whether a solution that runs away too fast for double to tell the times apart comes to a stop after all."""

import numpy as np

from numexplorer.model.chapters.odes.ivp.radau import TINY, Collocation
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work

_MOST_ATTEMPTS = 1000


def levels_off(collocation: Collocation, t: float, x: Doubles, way: float) -> Work[bool]:
    """A flame ignites, or a comet swings past, in less than the gap between two doubles. Neither is a singularity.

    So the clock is stopped, and the midpoint method goes on. Towards a singularity the rate of change keeps rising.
    """

    def slope_at(state: Doubles) -> Doubles:
        return way * collocation.slopes(np.array([t]), state[None])[0]

    slope, sizes = slope_at(x), abs(x) + TINY
    fastest = (abs(slope) / sizes).max()
    h = 0.01 / fastest
    for _ in range(_MOST_ATTEMPTS):
        yield
        rate = (abs(slope) / sizes).max()
        if not 0 < h < np.inf or not np.isfinite(rate):
            break
        if rate < fastest / 100:
            return True
        halfway = slope_at(x + h / 2 * slope)
        after = slope_at(end := x + h * halfway)
        change = (np.maximum(abs(halfway - slope), abs(after - slope)) / sizes).max() / rate
        if change <= 0.2:
            x, slope, sizes, fastest = end, after, np.maximum(sizes, abs(end)), max(fastest, rate)
        h *= min(0.15 / change, 2) if 0 < change <= 0.2 else 2 if change == 0 else 0.5
    return False
