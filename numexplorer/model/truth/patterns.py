"""Reading a sequence of iterates: does it run away, drift, or go round?"""

from collections.abc import Sequence
from itertools import pairwise

from numexplorer.model.arithmetic import is_nan


def _streak(sizes: Sequence[float], lag: int) -> int:
    """How many of the last values are each clearly larger than the one `lag` places before."""
    count = 0
    while count + lag < len(sizes) and sizes[-1 - count] > (1 + 1e-6) * sizes[-1 - count - lag]:
        count += 1
    return count


def runs_away(sizes: Sequence[float], steps: Sequence[float], cut_short: bool) -> bool:
    """Do |xₙ| and |Δxₙ| keep growing? A run `cut_short` by overflow has less to show for it."""
    sizes, steps = ([value for value in values if not is_nan(value)] for values in (sizes, steps))
    if len(steps) < 2:
        return False
    # The secant method swings far out and halfway back, so it grows only over a few steps.
    for lag in (1, 2, 3, 4):
        streak = min(_streak(sizes, lag), _streak(steps, lag))
        if streak >= max(2 * lag, min(len(steps) - lag, 8 * lag)):
            return True
        if cut_short and streak >= lag and max(sizes[-lag:]) > 100 * max(sizes[:2]):
            return True
    return False


def drifts(xs: Sequence[float]) -> bool:
    """Does it walk outwards, with steps that do not die down?"""
    steps = [abs(b) - abs(a) for a, b in pairwise(xs[-21:])]
    return len(steps) >= 10 and min(steps) > 0 and steps[-1] > 0.9 * steps[-5]


def period(xs: Sequence[float]) -> int | None:
    """The length of the cycle that the last values have settled into."""
    for length in range(2, min(len(xs) - 1, 64) + 1):
        swing = max(xs[-length:]) - min(xs[-length:])
        checked = range(1, min(length, len(xs) - length) + 1)
        moving = all(abs(b - a) > 1e-4 * swing for a, b in pairwise(xs[-length - 1 :]))
        if moving and all(abs(xs[-k] - xs[-k - length]) <= 1e-7 * swing for k in checked[:2]):
            return length
    return None
