"""One step of a root finder, typeset with its numbers in."""

import math
import re
from collections.abc import Sequence

from numexplorer.model.arithmetic import TooManyDigits
from numexplorer.model.chapters.roots.roots.methods import Point, Step
from numexplorer.model.core.numbers import Real
from numexplorer.model.notation import tex


def step_latex(steps: Sequence[Step], k: int) -> str:
    step = steps[k]
    digits = _digits(steps, k)

    def name(point: Point) -> str:
        """A method may also use a helping point that is no iterate."""
        return next((f"x_{{{n}}}" for n in range(k - 1, -1, -1) if steps[n].x is point.x), "u")

    names = [name(point) for point in step.through]
    xs = [tex(point.x, digits, operand=n > 0) for n, point in enumerate(step.through)]
    this, value = f"x_{{{k}}}", tex(step.x, digits)
    if step.kind == "start":
        return rf"{this}={value},\qquad f({this})={tex(step.fx)}"
    if step.kind == "cobweb":
        return rf"{this}=f({names[0]})=f\left({xs[0]}\right)={value}"
    if step.kind == "midpoint":
        middle = rf"{this}=\frac{{{names[0]}+{names[1]}}}{{2}}=\frac{{{xs[0]}+{xs[1]}}}{{2}}={value}"
        side = r"\gt 0" if step.fx > 0 else r"\lt 0" if step.fx < 0 else f"={tex(step.fx)}"
        return rf"{middle},\qquad f({this}){side}"
    if step.kind == "tangent" and step.slope is not None:
        rule = rf"{names[0]}-\frac{{f({names[0]})}}{{f'({names[0]})}}"
        return rf"{this}={rule}={xs[0]}-\frac{{{_flat(step.through[0].y)}}}{{{_flat(step.slope)}}}={value}"
    if step.kind == "chord":
        (a, b), (p, q) = names, step.through
        rule = rf"{b}-\frac{{({b}-{a})\,f({b})}}{{f({b})-f({a})}}"
        try:
            top = rf"({_flat(q.x - p.x)})({_flat(q.y)})"
            return rf"{this}={rule}={tex(q.x, digits)}-\frac{{{top}}}{{{_flat(q.y - p.y)}}}={value}"
        except TooManyDigits:
            return f"{this}={rule}={value}"
    if step.kind == "parabola":
        return rf"{this}={value}\qquad \text{{a sideways parabola through }}{','.join(names)}"
    return rf"{this}={value}\qquad \text{{the least step from }}{names[0]}"


def _flat(x: Real) -> str:
    """For inside a fraction, where a fraction is better written with a slash."""
    return re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", tex(x, 5))


def _digits(steps: Sequence[Step], k: int) -> int:
    """Enough to tell this iterate from the one before."""
    x, before = float(steps[k].x), float(steps[max(0, k - 1)].x)
    ratio = abs(x / (x - before)) if x != before else math.inf if k else 1
    return min(15, max(7, 3 + int(math.log10(min(ratio, 1e20))))) if ratio > 0 else 7
