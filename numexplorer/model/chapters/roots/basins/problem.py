"""Reading f(z), the part of the plane to picture, and a start to follow."""

import cmath
import math
import re
from dataclasses import dataclass
from typing import NamedTuple

from numexplorer.model.arithmetic.double import COMPLEX
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, blaming
from numexplorer.model.formula.derivative import ZERO, derivative
from numexplorer.model.formula.names import PIECEWISE
from numexplorer.model.formula.program import constant_value
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.inputs import MAX_STEPS, Inputs

MAX_SIDE = 8192
TOLERANCE = 1e-8  # the default, in the problem's units


class Window(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float


@dataclass(frozen=True)
class Problem:
    formula: Node
    window: Window
    size: tuple[int, int]  # in pixels
    max_steps: int
    tol: float | None  # if one was typed
    start: complex | None

    @property
    def at_precision_limit(self) -> bool:
        """Are neighbouring pixels only a few doubles apart?"""
        left, right, bottom, top = self.window
        pixel = min((right - left) / self.size[0], (top - bottom) / self.size[1])
        return pixel < 2.2 * max(math.ulp(max(map(abs, self.window))), 1e-130)


def read(inputs: Inputs) -> Problem:
    formula = inputs.formula("f", ["z"])
    with blaming("f"):
        _require_smooth(formula)
        if (slope := derivative(formula, "z")) is ZERO:
            raise InputError("This does not depend on z, so there is nothing to solve.")
    inputs.show_with_slope("f", formula, slope, "z")
    inputs.default_tolerance = TOLERANCE
    window, size = _read_window(inputs), _read_size(inputs)
    max_steps, tol = inputs.integer("max_steps", 1, MAX_STEPS), inputs.tolerance() if inputs.given("tol") else None
    return Problem(formula, window, size, max_steps, tol, _read_point(inputs, "at") if inputs.given("at") else None)


def _require_smooth(formula: Node) -> None:
    for node in post_order([formula]):
        varies = node.op in PIECEWISE and any(n.op == "variable" for n in post_order([node]))
        if node.op in PIECEWISE and (varies or node.op not in ("abs", "sign")):
            raise InputError(f"{node.op} has no complex derivative, which Newton's method needs.")


def read_window(scene: Scene, topic: Topic) -> Window | None:
    """The window alone, for the page to show; None if it cannot be read."""
    try:
        return _read_window(Inputs(scene, topic))
    except InputError:
        return None


def _read_window(inputs: Inputs) -> Window:
    edges = inputs.doubles("window")
    if len(edges) != 4 or not (edges[0] < edges[1] and edges[2] < edges[3]):
        raise InputError("This takes xmin; xmax; ymin; ymax, each minimum below its maximum.", "window")
    if max(map(abs, edges)) > 1e150:
        raise InputError("The edges pass the limit of 1e150.", "window")
    return Window(*edges)


def _read_size(inputs: Inputs) -> tuple[int, int]:
    sides = re.split(r"[xX×*;]", inputs.text("size"))
    with blaming("size"):
        if len(sides) != 2:
            raise InputError("This takes a width and a height in pixels, such as 1920x1080.")
        return inputs.whole(sides[0], 1, MAX_SIDE), inputs.whole(sides[1], 1, MAX_SIDE)


def _read_point(inputs: Inputs, name: str) -> complex:
    with blaming(name):
        node = inputs.constant(inputs.text(name))
        _require_smooth(node)
        z = complex(constant_value(node, COMPLEX))
        if not cmath.isfinite(z):
            raise InputError("This is not a finite complex number.")
    return z
