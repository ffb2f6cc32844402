"""Finding better starts to offer when a method has failed."""

import numpy as np

from numexplorer.model.chapters.roots.roots.equation import Finding
from numexplorer.model.chapters.roots.roots.problem import Problem
from numexplorer.model.core.verdict import Remedy
from numexplorer.model.notation import plain, pretty, rounded_to


def nearer_remedy(problem: Problem, root: Finding) -> Remedy | None:
    """Starts of a small root's own size, which bring the tolerance down with them."""
    if len(problem.starts) == 1:
        return Remedy(f"Start at {pretty(root.x * 1.2, 2)}", {"x0": plain(root.x * 1.2, 2)})
    a, b = sorted(float(plain(root.x * share, 2)) for share in (0.7, 1.4))
    f, number = root.equation.f, root.equation.number
    if not f(number(a)) * f(number(b)) < 0:
        return None
    return Remedy(f"Start from {pretty(a, 2)} and {pretty(b, 2)}", {"x0": plain(a), "x1": plain(b)})


def bracket_remedy(problem: Problem, keep_method: bool = False) -> Remedy | None:
    """A short interval near the start on which f really crosses the axis."""
    if problem.seeks_fixed_point:
        return None
    f, centre = problem.curve, float(problem.x0)
    if not 1e-100 < (size := abs(centre) or 1.0) < 1e100:
        return None
    for spacing in 10.0 ** (np.floor(np.log10(size)) + np.array([0, -1, 1, 2])):
        xs = (np.round(centre / spacing) + np.arange(-50, 51)) * spacing
        ys = f(xs)
        usable = np.isfinite(ys) & (ys != 0)  # a root at an end would leave nothing to watch
        xs, ys = xs[usable], ys[usable]
        crossings = np.flatnonzero(np.sign(ys[:-1]) != np.sign(ys[1:]))
        for k in sorted(crossings, key=lambda k: abs(xs[k] + xs[k + 1] - 2 * centre))[:4]:
            # Through a root |f| gets small; through a pole or a jump it does not.
            inside = np.abs(f(np.linspace(xs[k], xs[k + 1], 401)))
            if inside.min() < min(inside[0], inside[-1]) / 20 and inside.max() < 50 * (inside[0] + inside[-1]):
                ends = {"x0": rounded_to(xs[k], spacing), "x1": rounded_to(xs[k + 1], spacing)}
                interval = f"[{pretty(xs[k])}, {pretty(xs[k + 1])}]"
                if keep_method:
                    return Remedy(f"Use the bracket {interval}", ends)
                return Remedy(f"Bisect on {interval}", ends, method="bisection")
    return None
