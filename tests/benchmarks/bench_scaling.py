"""Each topic at a size and at ten times that: time and memory must grow no faster than the method's own cost."""

import math
import sys
import time
import tracemalloc

from measuring import chosen, judge

from numexplorer.model.core.scene import Scene
from numexplorer.model.report import finish


def points(n):
    return "\n".join(f"{k} {math.sin(k / 9):.4f}" for k in range(n))


def listed(n, item="{k}"):
    return "; ".join(item.format(k=k, next=(k + 1) % n) for k in range(n))


# topic: method, size, inputs at a size, and the powers of the size by which the method's time and memory grow
CASES = {
    "float": ("inspect", 50, lambda n: {"value": "0." + "3" * n}, 1, 1),
    "numberline": ("round", 1, lambda n: {"value": "1", "bits": "4", "p_min": f"{1 - n}", "p_max": "1"}, 1, 1),
    "roundoff": ("evaluate", 9, lambda n: {"formula": " + ".join(f"x/{k + 1}" for k in range(n)), "x": "1"}, 1, 1),
    "roots": ("fixed-point", 2000, lambda n: {"f": "3.9x(1 - x)", "x0": "0.2", "max_steps": f"{n}"}, 1, 1),
    "basins": ("newton", 200, lambda n: {"f": "z^3 - 1", "size": f"1000x{n}"}, 1, 1),
    "linear": ("partial", 60, lambda n: {"A": f"rand({n})", "b": f"ones({n},1)"}, 3, 2),
    "cost": ("count", 25, lambda n: {"sizes": f"{n // 2}; {n}"}, 3, 2),
    "nonlinear": (
        "newton",
        5,
        lambda n: {"equations": listed(n, "u{k}^3 + u{next}/9 = 2"), "start": listed(n, "u{k}=1")},
        3,
        2,
    ),
    "fit": ("qr", 20_000, lambda n: {"data": points(n), "degree": "3"}, 1, 1),
    "interpolate": ("spline", 10_000, lambda n: {"data": points(n)}, 1, 1),
    "surface": ("spline", 10, lambda n: {"xs": listed(n), "ys": listed(n), "f": "sin(xy/900)", "at": "3; 4"}, 2, 2),
    "quadrature": ("simpson", 50_000, lambda n: {"f": "sin x", "a": "0", "b": "3", "n": f"{n}"}, 1, 1),
    "derivative": (
        "central",
        9,
        lambda n: {"f": " + ".join(f"sin({k + 1}x)" for k in range(n)), "x": "1", "h": "0.01"},
        1,
        1,
    ),
    "ivp": ("rk4", 2000, lambda n: {"equations": "x'' = -x", "start": "x=1; x'=0", "t1": "9", "n": f"{n}"}, 1, 1),
    "bvp": (
        "finite-difference",
        2000,
        lambda n: {"equation": "y'' = -x", "left": "y=0", "right": "y=0", "n": f"{n}"},
        1,
        1,
    ),
    "eigen": ("finite-difference", 200, lambda n: {"n": f"{n}", "count": "3"}, 1, 1),
}


def cost(scene):
    times = []
    for _ in range(3):
        began = time.perf_counter()
        verdict, _ = finish(scene)
        times.append(time.perf_counter() - began)
    assert verdict.outcome != "invalid", verdict
    tracemalloc.start()
    finish(scene)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak


if __name__ == "__main__":
    missed = False
    for topic in chosen(CASES):
        method, size, inputs, *powers = CASES[topic]
        small, large = (cost(Scene(topic, method, inputs(n))) for n in (size, 10 * size))
        ratios = [b / a for a, b in zip(small, large, strict=True)]
        text = f"ten times {topic}: time ×{ratios[0]:.1f} (the method's ×{10 ** powers[0]}), "
        text += f"memory ×{ratios[1]:.1f} (×{10 ** powers[1]})"
        missed |= judge(text, all(ratio <= 1.6 * 10**power for ratio, power in zip(ratios, powers, strict=True)))
    sys.exit(missed)
