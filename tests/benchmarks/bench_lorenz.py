"""Dormand–Prince on the typed Lorenz system against SciPy's RK45 on a Python function, in the same run."""

import sys
import time

from scipy.integrate import solve_ivp

from numexplorer.model.core.scene import Scene
from numexplorer.model.topics import start

INPUTS = {
    "equations": "x' = σ(y - x); y' = rx - y - xz; z' = xy - bz",
    "parameters": "σ=10; r=28; b=8/3",
    "start": "x=1; y=1; z=1",
    "t1": "50",
    "tol": "1e-8",
}


def lorenz(t, state):
    x, y, z = state
    return [10 * (y - x), 28 * x - y - x * z, x * y - 8 / 3 * z]


def scipys():
    return len(solve_ivp(lorenz, (0, 50), [1, 1, 1], "RK45", rtol=1e-8, atol=1e-8).t)


def ours():
    """Reading the text and recording every step, without the check that follows."""
    return len(list(start(Scene("ivp", "dormand-prince", INPUTS)).take_steps()))


def main():
    times, steps = {scipys: [], ours: []}, {}
    for _ in range(5):
        for function in times:
            began = time.perf_counter()
            steps[function] = function()
            times[function].append(time.perf_counter() - began)
    theirs, mine = min(times[scipys]), min(times[ours])
    print(f"Lorenz: {mine * 1e3:.0f} ms for {steps[ours]} steps; SciPy {theirs * 1e3:.0f} ms for {steps[scipys]}")
    print(f"{theirs / mine:.2f} times as fast (target 1.5)")
    return int(theirs / mine < 1.5)


if __name__ == "__main__":
    sys.exit(main())
