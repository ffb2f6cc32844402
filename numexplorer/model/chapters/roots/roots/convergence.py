"""How fast the iterates approached the true root: as theory has it, and as observed."""

from collections.abc import Sequence
from functools import cache, partial

from numexplorer.model.arithmetic import is_finite
from numexplorer.model.chapters.roots.roots.equation import Equation, Finding
from numexplorer.model.chapters.roots.roots.methods import Method, Step
from numexplorer.model.chapters.roots.roots.theory import Shape
from numexplorer.model.core.numbers import Wide
from numexplorer.model.core.work import Work
from numexplorer.model.truth.rates import Rate, observed_rate


def rate_in_theory(method: Method, last: Step, root: Finding) -> Rate | None:
    equation = root.equation
    derivative = cache(partial(equation.derivative, root.x))
    stuck = equation.number(last.through[0].x) if last.kind == "chord" else None
    return method.rate(Shape(root.x, root.power, root.size, equation.f, derivative, stuck)) if method.rate else None


def rate_observed(method: Method, steps: Sequence[Step], root: Finding, theory: Rate | None) -> Work[Rate | None]:
    """From the last stretch of errors that round-off has not touched."""
    equation = root.equation
    floor = 4 * equation.problem.arithmetic.epsilon
    logs: list[float] = []
    for step in reversed(steps[-400:]):
        error = _width(step, equation) if method.erratic else root.distance(step.x)
        size = max(abs(float(point.x)) for point in (step.point, *step.through[-1:]))
        clean = is_finite(error) and error > floor * size and step.kind != "nudge"
        if clean and (logs or not _is_spoilt(step, root, error)):
            logs.insert(0, float(equation.arithmetic.mp.log10(error)))
        elif logs:
            break
        yield
    return observed_rate(logs, theory.order if theory else None, pairs=3 if method.stops_itself else 2)


def _is_spoilt(step: Step, root: Finding, error: Wide) -> bool:
    """By round-off in f: here, or at the point that this step came from. Beside a root at 0 only that shows it."""
    noise = root.equation.noise
    source = min(step.through, key=lambda point: root.distance(point.x), default=step.point)
    return bool(noise(*step.point) > 0.3 or noise(*source) * root.distance(source.x) > 0.3 * error)


def _width(step: Step, equation: Equation) -> Wide:
    a, b = step.bracket or (step.point, step.point)
    return abs(equation.number(a.x) - equation.number(b.x))
