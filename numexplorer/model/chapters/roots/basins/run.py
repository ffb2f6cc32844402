"""A picture of the basins, and the orbit of one starting point."""

import cmath
import math
import re
from collections.abc import Generator
from typing import Any

import numpy as np

from numexplorer.model.arithmetic.double import COMPLEX
from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.chapters.roots.basins import methods as newton
from numexplorer.model.chapters.roots.basins.catalogue import Catalogue
from numexplorer.model.chapters.roots.basins.picture import Dynamics, Picture, Window
from numexplorer.model.chapters.roots.basins.polynomial import angle_then_size, distinct_roots, factors_of
from numexplorer.model.core.run import AnyRun, Run
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import ZERO, derivative
from numexplorer.model.formula.names import PIECEWISE
from numexplorer.model.formula.program import constant_value
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.inputs import MAX_STEPS, Inputs
from numexplorer.model.notation import counted, plain, pretty

MAX_SIDE = 8192
_COARSE = 8  # pixels a side to each sample of the first, quick picture
_WORTH_COMPILING = 5_000_000  # pixels: the kernel is then ready before NumPy would be done


class BasinRun(Run[None, complex]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        self.formula = inputs.formula("f", ["z"])
        with blaming("f"):
            _require_smooth(self.formula)
            self.slope_formula = derivative(self.formula, "z")
            if self.slope_formula is ZERO:
                raise InputError("This does not depend on z, so there is nothing to solve.")
        inputs.show_with_slope("f", self.formula, self.slope_formula, "z")
        self.window = _read_window(inputs)
        self.size = _read_size(inputs)
        self.max_steps = inputs.integer("max_steps", 1, MAX_STEPS)
        self.tol = inputs.tolerance()
        self.start = _read_point(inputs, "at") if inputs.given("at") else None
        self.dynamics: Dynamics | None = None
        self.pictures: list[Picture] = []  # the coarse one, then the full one
        self.reaches: int | None = None
        self.converged = False

    @property
    def at_precision_limit(self) -> bool:
        """Are neighbouring pixels only a few doubles apart?"""
        left, right, bottom, top = self.window
        pixel = min((right - left) / self.size[0], (top - bottom) / self.size[1])
        return pixel < 2.2 * max(math.ulp(max(map(abs, self.window))), 1e-130)

    def build_on(self, earlier: AnyRun) -> None:
        # While the user pans, the roots keep their numbers and colours.
        if isinstance(earlier, BasinRun) and self.shares_with(earlier, but=("window", "size", "at")):
            self.dynamics = earlier.dynamics

    def generate(self) -> Generator[complex | None, None, Verdict]:
        self.dynamics = dynamics = self.dynamics or (yield from self._find_dynamics())
        width, height = self.size
        if width * height > _WORTH_COMPILING and dynamics.catalogue is None:
            kernel.warm_up()
        yield from self._render(dynamics, -(-width // _COARSE), -(-height // _COARSE))
        if self.start is not None:
            self.converged = yield from newton.orbit(dynamics.correction, self.start, self.max_steps, self.tol)
            if self.converged:
                self.reaches = yield from dynamics.root_at(self.steps[-1])
        yield from self._render(dynamics, width, height)
        self.evaluations = self.pictures[-1].steps_taken
        return self._judge(dynamics)

    def _find_dynamics(self) -> Work[Dynamics]:
        with blaming("f"):
            factors = factors_of(self.formula)
            if factors is None:
                catalogue = Catalogue(self.formula)
                correction, roots = newton.formula_correction(self.formula), catalogue.roots
            else:
                catalogue, roots = None, (yield from distinct_roots(factors))
                if not roots or not all(any(factor) for factor, _ in factors):
                    raise InputError("This is a constant, so there is nothing to solve.")
                correction = newton.polynomial_correction(roots, self.tol)
        return Dynamics(correction, roots, catalogue, self.max_steps, self.tol)

    def _render(self, dynamics: Dynamics, width: int, height: int) -> Work[None]:
        picture = Picture(dynamics, self.window, width, height)
        self.pictures.append(picture)
        rendering = picture.render()
        try:
            for _ in rendering:
                self.progress = picture.rows_done / height if len(self.pictures) == 2 else 0.0
                yield
        finally:
            rendering.close()

    def shares(self) -> tuple[dict[int, float], float]:
        """The share of the pixels that reach each listed root, by its index, and of those that reach none."""
        if self.dynamics is None or not self.pictures:
            return {}, 0.0
        picture = next((p for p in reversed(self.pictures) if p.complete), self.pictures[0])
        roots, total = self.dynamics.roots, max(1, int(picture.tally.sum()))
        tally = np.pad(picture.tally, (0, len(roots) + 1 - len(picture.tally)))
        every = self.dynamics.catalogue is None
        listed = [k for k in range(len(roots)) if every or tally[k + 1] or k == self.reaches]
        return {k: float(tally[k + 1] / total) for k in listed}, float(tally[0] / total)

    def _judge(self, dynamics: Dynamics) -> Verdict:
        shares, lost = self.shares()
        reached = sum(share > 0 for share in shares.values())
        within = f"within {counted(self.max_steps, 'step')}"
        if lost == 1:
            sentences = [f"No start in this window reaches a root {within}."]
        else:
            share = f"{pretty(100 * lost, 2)}%" if lost >= 0.0005 else "under 0.1%"
            rest = f"{share} reach none {within}" if lost else f"all arrive {within}"
            sentences = [f"The starts in this window reach {counted(reached, 'root')}; {rest}."]
        if self.start is not None:
            sentences.append(self._orbit_sentence(dynamics))
        warnings = []
        if multiple := next((dynamics.roots[k] for k in shares if dynamics.roots[k].multiplicity > 1), None):
            warnings.append("multiple-root")
            sentences.append(f"The root {pretty(multiple.z)} is multiple, so it is approached slowly.")
        if self.at_precision_limit:
            warnings.append("precision-limit")
            sentences.append("This is the limit of double precision: pixels are only a few doubles apart.")
        return Verdict("ok", " ".join(sentences), warnings=tuple(warnings))

    def _orbit_sentence(self, dynamics: Dynamics) -> str:
        start, taken = f"From z₀ = {pretty(self.steps[0], 4)}", len(self.steps) - 1
        if self.reaches is not None:
            return f"{start} it reaches {pretty(dynamics.roots[self.reaches].z, 4)} in {counted(taken, 'step')}."
        if self.converged:
            return f"{start} it stalls at {pretty(self.steps[-1], 4)}, which is no root."
        if taken < self.max_steps:
            return f"{start} it stops at {pretty(self.steps[-1], 4)}, where f/f′ is not finite."
        return f"{start} it never settles."

    def columns(self) -> list[Column]:
        error = [Column("error", "|εₙ|", digits=2, minor=True)] if self.reaches is not None else []
        return [Column("n", "n"), Column("z", "zₙ", digits=6), *error]

    def row(self, k: int) -> dict[str, Any]:
        root = self.dynamics.roots[self.reaches].z if self.dynamics and self.reaches is not None else None
        return {"n": k, "z": self.steps[k], "error": None if root is None else abs(root - self.steps[k])}

    def summary(self) -> list[str]:
        result = self.result()
        return [f"{share:8.3%}  {plain(z)}" for z, share in zip(result["roots"], result["shares"], strict=True)]

    def result(self) -> dict[str, Any]:
        shares, lost = self.shares()
        roots = self.dynamics.roots if self.dynamics else []
        order = sorted(shares, key=lambda k: angle_then_size(roots[k].z))
        return {
            "roots": [roots[k].z for k in order],
            "multiplicities": [roots[k].multiplicity for k in order],
            "shares": [shares[k] for k in order],
            "unconverged": lost,
            "reaches": None if self.reaches is None else order.index(self.reaches),
        }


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
