"""The longest pause of the event loop during a heavy run of each page, and how soon Esc ends it."""

import gc
import sys
import time
from itertools import pairwise

from measuring import chosen, judge, open_window, settle, wait  # isort: skip

import numpy as np
from PySide6.QtCore import QTimer

from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.core.scene import Scene

WATCHED = 30  # seconds of each run, at most
DATA = "x\ty\n" + "\n".join(f"{x:.5f}\t{np.sin(x):.5f}" for x in np.linspace(0, 50, 100_000))
LORENZ = {"equations": "x' = 10(y - x); y' = 28x - y - xz; z' = xy - 8z/3", "start": "x=1; y=1; z=1", "t1": "500"}
HEAVY = {
    "float": ("inspect", {"value": "1e-320/3"}),
    "numberline": ("round", {"value": "2.7", "bits": "6", "p_min": "-8", "p_max": "8"}),
    "roundoff": ("evaluate", {"formula": "(exp x - sin x - cos x)/(x atan x)", "x": "1e-9", "range": "1e-300; 1"}),
    "roots": ("fixed-point", {"f": "3.9x(1 - x)", "x0": "0.2", "max_steps": "1e6"}),
    "basins": ("newton", {"f": "cos z - z^3 + exp z", "window": "-9; 9; -6; 6", "max_steps": "500"}),
    "linear": ("partial", {"A": "rand(2000)", "b": "ones(2000,1)"}),
    "cost": ("time", {"sizes": "250; 500; 1000; 2000"}),
    "nonlinear": ("newton", {"equations": "x^2 + y^2 + 1 = 0; y = sin x", "start": "x=1; y=2", "max_steps": "1e6"}),
    "fit": ("qr", {"data": DATA, "degree": "12"}),
    "interpolate": ("spline", {"data": DATA}),
    "surface": (
        "spline",
        {
            "xs": "; ".join(map(str, range(150))),
            "ys": "; ".join(map(str, range(150))),
            "f": "sin(xy/900)",
            "at": "3; 4",
        },
    ),
    "quadrature": ("simpson", {"f": "sin(x^2)", "a": "0", "b": "30", "n": "1e6"}),
    "derivative": ("central", {"f": "gamma(x)^erf(x)", "x": "3", "h": "1e-3"}),
    "ivp": ("rk4", {**LORENZ, "n": "1e6"}),
    "bvp": ("finite-difference", {"equation": "y'' = -exp y", "left": "y=0", "right": "y=0", "n": "1e6"}),
    "eigen": ("shooting", {"q": "10000(x - 0.5)^2", "count": "30"}),
}


def longest_pause(action):
    beats, heart = [time.perf_counter()], QTimer(interval=1)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    action()
    return max(b - a for a, b in pairwise(beats))


def measure(window, scene):
    window.pages.go_to(scene.topic)
    gc.collect()  # as the lull after the last page would
    settle(window)
    idle = longest_pause(lambda: (window.update(), wait(0.1)))
    pause = longest_pause(lambda: (window.open_scene(scene), settle(window, WATCHED)))
    assert getattr(window.page.verdict.verdict, "outcome", "") != "invalid", window.page.verdict.verdict
    if not window.controller.busy:
        window.controller.runs.clear()
        window.open_scene(scene)
    began = time.perf_counter()
    window.escape()
    stop = time.perf_counter() - began
    assert not window.controller.busy
    window.open_scene(window.page.examples[0])
    return idle, pause, pause + stop  # at worst, the key is pressed as the longest pause begins


if __name__ == "__main__":
    window, missed = open_window(), False
    kernel.warm_up(wait=True)
    for topic in chosen(HEAVY):
        idle, pause, stop = (1e3 * t for t in measure(window, Scene(topic, *HEAVY[topic])))
        text = f"pause {topic}: {pause:.0f} ms (at most 50); a repaint at rest {idle:.0f} ms; "
        text += f"Esc {stop:.0f} ms (at most 100)"
        missed |= judge(text, pause <= 50 and stop <= 100)
    sys.exit(missed)
