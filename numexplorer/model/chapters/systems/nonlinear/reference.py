"""The true root, if there is one where the method ended, and what kind of root it is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from numexplorer.model.arithmetic import all_finite, doubles, is_finite
from numexplorer.model.arithmetic.precise import precise
from numexplorer.model.chapters.systems.linear.methods import solve
from numexplorer.model.chapters.systems.nonlinear.methods import Step
from numexplorer.model.chapters.systems.nonlinear.problem import Problem, norm
from numexplorer.model.chapters.systems.nonlinear.sizes import first_sizes, terms_at
from numexplorer.model.core.numbers import Arithmetic, Array, Doubles, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.truth.matrices import inverse_of
from numexplorer.model.truth.rates import Rate, observed_rate
from numexplorer.model.truth.steadiness import is_steady

_MOST_STEPS = 1000
_WIDE_SOLVE_UP_TO = 6
_ROUNDINGS = 8  # a bound on round-off counts a term about so many times

# Why the method has no root: for no known cause; by the arithmetic's fault; since the Jacobian is singular all around;
# or since it needs more steps.
Obstacle = Literal["no-root", "arithmetic", "dependent", "on-its-way"]


@dataclass(frozen=True)
class Reference:
    root: Array
    uncertainty: Array
    sizes: Array  # each unknown's own or, where that is 0, what it is judged against
    wide: Arithmetic  # of all three
    is_singular: bool  # the Jacobian is, at the root
    is_rounded: bool  # at the method's answer, nothing is left of the equations but round-off
    crowded: int | None  # an unknown within whose last digits the equations swing to and fro

    def error_of(self, step: Step) -> float:
        return norm(self.wide.array(step.x) - self.root)

    def rate_of(self, steps: Sequence[Step], epsilon: float) -> Rate | None:
        """In the ∞-norm, but with unknowns of very different sizes brought within sight of each other."""
        largest = self.sizes.max()
        units = np.minimum(1000 * self.sizes, largest)
        errors = (norm((self.wide.array(step.x) - self.root) / units) for step in steps[-40:])
        logs = [math.log10(error * float(largest)) for error in errors if max(40 * epsilon, 1e-40) < error < math.inf]
        return observed_rate(logs, 1 if self.is_singular else 2)


class _Equations:
    """The equations as typed, with many digits."""

    def __init__(self, problem: Problem) -> None:
        self.problem, digits = problem, problem.arithmetic.digits
        self.wide = precise(2 * digits + 60)
        self.f, self.jacobian = problem.functions(self.wide)
        ten = self.wide.mp.mpf(10)
        self.fine: Wide = ten ** -(digits + 8)  # the share of an unknown to which it is wanted
        self.least: Wide = ten ** -(2 * digits + 30)  # and the share of its first size that counts as 0
        self.noise: Wide = 100 * self.wide.mp.eps
        # Directions and amounts that no problem is likely to single out.
        self.uneven = self.wide.array(1 + np.arange(1, len(problem.names) + 1) * 0.618034 % 1)

    def solve(self, matrix: Array, b: Array) -> Work[Array | None]:
        """Corrections need only their first digits, so a large system is solved in double where that is sound."""
        if not (all_finite(b) and (yield from _is_finite(matrix))):
            return None
        if len(b) > _WIDE_SOLVE_UP_TO:
            near = np.empty(matrix.shape)
            for i, row in enumerate(matrix):
                near[i] = doubles(row)
                yield
            inverse, unit = inverse_of(near), abs(b).max() or 1
            yield
            if inverse and inverse.is_sound and inverse.best_condition < 1e10:
                return self.wide.array(inverse.times(doubles(b / unit)[:, None])[:, 0]) * unit
        return (yield from solve(matrix, b))

    def is_noise(self, values: Array, terms: Doubles) -> bool:
        return bool((abs(values) <= self.wide.array(terms) * self.noise).all())


def _is_finite(matrix: Array) -> Work[bool]:
    for row in matrix:
        if not all_finite(row):
            return False
        yield
    return True


def find_reference(problem: Problem, steps: Sequence[Step], ending: str) -> Work[Reference | Obstacle]:
    equations, last = _Equations(problem), steps[-1]
    if ending in ("not-finite", "digit-limit"):
        return "arithmetic" if (yield from _has_true_values(equations, last)) else "no-root"
    wide = equations.wide
    answer, first = wide.array(last.x), wide.array(first_sizes(steps))
    is_rounded = yield from _is_rounded(equations, last, first)
    if ending == "singular" and not is_rounded:
        return (yield from _why_singular(equations, answer))
    if ending != "converged" and not is_rounded:
        is_hopeful = ending == "step-limit" and _keeps_falling(steps)
        return "on-its-way" if is_hopeful and (yield from _continued(equations, answer, first)) else "no-root"
    if (found := (yield from _continued(equations, answer, first))) is None:
        return "no-root"
    root, uncertainty = yield from _nearest(equations, answer, first, found)
    units = _positive(np.maximum(np.maximum(abs(answer), abs(root)), first), wide)
    moved = (abs(root - answer) / units).max()
    # After a loose tolerance the root is some steps further on. From a pole, tiny steps lead to a root far away.
    if 4 * moved > 1 and moved > 1000 * (0 if last.change is None else (abs(wide.array(last.change)) / units).max()):
        return "no-root"
    uncertainty = uncertainty + units * equations.least
    is_zero = abs(root) <= 4 * uncertainty
    sizes = np.where(is_zero, _positive(first, wide), abs(root))
    nudge = (2 * uncertainty + sizes * equations.fine) * equations.uneven
    matrix = equations.jacobian(root + nudge)
    is_singular = yield from _is_singular(equations, root, nudge, matrix)
    if is_zero.any() and not is_singular and (inverse := inverse_of(doubles(matrix))) and inverse.is_sound:
        terms = (yield from terms_at(problem, root)) / _ROUNDINGS
        added = wide.array(np.nan_to_num(inverse.bound(terms[:, None])[:, 0], posinf=0))
        sizes, uncertainty = np.where(is_zero, np.maximum(sizes, added), sizes), uncertainty + added * equations.least
    crowded = yield from _crowded(equations, answer, np.where(is_zero, 0 * root, root), matrix, is_singular)
    return Reference(root, uncertainty, sizes, wide, is_singular, is_rounded, crowded)


def _has_true_values(equations: _Equations, last: Step) -> Work[bool]:
    """Are the equations finite where the method found some that are not?"""
    if all_finite(last.f) or not all_finite(last.x):
        return False
    x, values = equations.wide.array(last.x), []
    h = _positive(abs(x), equations.wide) * equations.uneven * 4 * equations.problem.arithmetic.epsilon
    for place in (x - h, x, x + h):
        values.append(equations.f(place))
        yield
    return all(is_finite(found) or is_steady(*true) for found, *true in zip(last.f, *values, strict=True))


def _why_singular(equations: _Equations, x: Array) -> Work[Obstacle]:
    reach = _positive(abs(x), equations.wide) * equations.uneven

    def is_singular_near(place: Array, share: Wide) -> Work[bool]:
        return _is_singular(equations, place, reach * share, equations.jacobian(place + reach * share))

    if (yield from is_singular_near(x, equations.fine)):
        return "dependent" if (yield from is_singular_near(x + reach / 7, equations.fine)) else "no-root"
    # The rounding of x may be all that has moved it off a singular place.
    epsilon = equations.problem.arithmetic.epsilon
    return "arithmetic" if epsilon and not (yield from is_singular_near(x, epsilon)) else "no-root"


def _keeps_falling(steps: Sequence[Step]) -> bool:
    """Has the value of some equation fallen in each of the last steps?"""
    values = abs(doubles([step.f for step in steps[-8:]]))
    return bool((values[1:] < values[:-1]).all(axis=0).any())


def _positive(sizes: Array, wide: Arithmetic) -> Array:
    """An unknown that never left 0 has no error, so any size will do for it."""
    return np.where(sizes > 0, sizes, wide.array(sizes.max() or 1))


def _is_rounded(equations: _Equations, last: Step, first: Array) -> Work[bool]:
    wide, epsilon = equations.wide, equations.problem.arithmetic.epsilon
    if not epsilon:
        return False
    x = wide.array(last.x)
    true = equations.f(x)
    is_lost = 10 * abs(wide.array(last.f) - true) > abs(true)
    x = np.where(abs(x) < first * epsilon**2, 0 * x, x)  # as good as 0, though it may shrink for ever
    noise = wide.array((yield from terms_at(equations.problem, x))) * epsilon
    return bool((is_lost | (np.minimum(abs(true), abs(equations.f(x))) <= noise)).all())


def _nearest(
    equations: _Equations, answer: Array, first: Array, found: tuple[Array, Array]
) -> Work[tuple[Array, Array]]:
    """From a rough answer, Newton's whole steps can leap over the nearest root. Short ones creep up to it."""
    units = _positive(np.maximum(abs(answer), first), equations.wide)
    if 20 * (distance := (abs(found[0] - answer) / units).max()) < 1 or len(answer) > 10:
        return found
    x = answer
    for _ in range(24):
        if (change := (yield from equations.solve(equations.jacobian(x), -equations.f(x)))) is None:
            return found
        x = x + change / max(8, 20 * (abs(change) / units).max())
        if not all_finite(equations.f(x)):
            return found
        yield
    other = yield from _continued(equations, x, first)
    return other if other and (abs(other[0] - answer) / units).max() < 0.99 * distance else found


def _continued(equations: _Equations, start: Array, first: Array) -> Work[tuple[Array, Array] | None]:
    """Newton's method with many digits: the root and its uncertainty. Only at a root do the steps keep shrinking."""
    x, values, terms = start, equations.f(start), (yield from terms_at(equations.problem, start))
    units, rest, before, was_noise = np.maximum(abs(x), first), 0 * x, math.inf, True
    for _ in range(_MOST_STEPS):
        if is_noise := equations.is_noise(values, terms):
            is_noise = equations.is_noise(values, terms := (yield from terms_at(equations.problem, x)))
        if not values.any() or (is_noise and was_noise):
            return x, rest if values.any() else 0 * x
        was_noise, change = is_noise, (yield from equations.solve(equations.jacobian(x), -values))
        if change is None:
            return (x, rest) if is_noise else None
        if not all_finite(values := equations.f(x + change)):  # a root may lie on the edge of the domain
            values = equations.f(x + (change := change / 4))
        x = x + change
        units = np.where(units > 0, units, abs(x))
        size = (abs(change) / _positive(units, equations.wide)).max()
        rest, before = abs(change) * (2 / (1 - size / before) if 1000 * size < 999 * before else 2000), size
        if (rest <= abs(x) * equations.fine + units * equations.least).all():
            return x, rest
        yield
    # A root of high multiplicity is approached too slowly to be reached.
    is_near = rest <= abs(x - start) / 10**6 + abs(x) * equations.fine + units * equations.least
    return (x, rest) if is_near.all() else None


def _is_singular(equations: _Equations, root: Array, nudge: Array, matrix: Array) -> Work[bool]:
    """Only beside a singular Jacobian is a change that is too small to see large. No scaling alters that."""
    yield
    further = equations.jacobian(root + nudge * 1000)
    if not ((yield from _is_finite(matrix)) and (yield from _is_finite(further))):
        return False
    change = np.zeros_like(nudge)
    for i, (near, far) in enumerate(zip(matrix, further, strict=True)):
        change[i] = (far - near) @ nudge + abs(near) @ nudge * equations.noise * 1000 * equations.uneven[i]
        yield
    effect = yield from equations.solve(matrix, change)
    return effect is None or bool((abs(effect) > 10 * nudge).any())


def _crowded(equations: _Equations, answer: Array, root: Array, matrix: Array, is_singular: bool) -> Work[int | None]:
    """An unknown whose answer singles out no root, since the equations turn round within what looks like no error."""
    problem = equations.problem
    reach = np.maximum(16 * abs(answer - root), abs(root) * 2 * problem.arithmetic.epsilon)
    reach = np.minimum(reach, abs(root) * min(2 * max(problem.tol, problem.arithmetic.epsilon), 0.05))
    reach = np.where(answer < root, -reach, reach)
    back = yield from equations.solve(matrix, equations.f(root + reach))
    if back is None:
        return None
    is_bent = (10 * abs(back - reach) > abs(reach)) & (abs(reach) > abs(root) * equations.fine)
    for j in np.flatnonzero(is_bent)[:3]:
        alone, samples = np.where(np.arange(len(root)) == j, reach, 0 * reach), []
        for k in range(11):
            samples.append(equations.f(root + alone * (k / 10) ** 1.2))
            yield
        rises = np.array([after > before for before, after in pairwise(samples) if all_finite(after - before)])
        if len(rises) and (rises[1:] != rises[:-1]).sum(axis=0).max() > is_singular:
            return int(j)
    return None
