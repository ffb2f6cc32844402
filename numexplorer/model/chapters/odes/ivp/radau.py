"""One step of Radau collocation: the polynomial that meets the equations at s nodes, the last of them the step's end.

The end is right to order 2s − 1 however stiff the problem, and the polynomial gives the solution in between.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cache, cached_property
from typing import NamedTuple, cast

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.equations import System
from numexplorer.model.core.numbers import Array, Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import ZERO
from numexplorer.model.formula.program import Program
from numexplorer.model.truth.enclosure import INTERVALS, Interval, around

TINY = 1e-280  # below this, doubles are too near underflow to keep their digits


@dataclass(frozen=True)
class Rule:
    """The Butcher tableau of Radau IIA, in decimals of many digits."""

    wide_c: Array
    wide_a: Array

    @cached_property
    def nodes(self) -> Doubles:
        """The start, and then each cᵢ."""
        return np.append(0.0, self.wide_c.astype(float))

    @cached_property
    def a(self) -> Doubles:
        return self.wide_a.astype(float)

    @cached_property
    def barycentric(self) -> Doubles:
        return 1 / (self.nodes[:, None] - self.nodes + np.eye(len(self.nodes))).prod(axis=1)

    def basis(self, shares: Doubles) -> Doubles:
        """Lagrange's polynomials on the nodes, a row for each share of the step."""
        gaps = shares[:, None] - self.nodes
        terms = self.barycentric / np.where(abs(gaps) < TINY, TINY, gaps) * TINY**0.5
        return terms / terms.sum(axis=1, keepdims=True)


def _legendre(x: Array, degree: int) -> list[Array]:
    p = [x * 0 + 1, x]
    for k in range(2, degree + 1):
        p.append(((2 * k - 1) * x * p[-1] - (k - 1) * p[-2]) / k)
    return p


@cache
def rule_of(s: int) -> Rule:
    """On [−1, 1] the nodes are the zeros of Pₛ − Pₛ₋₁."""
    with localcontext(prec=60):
        guesses = np.sort(np.polynomial.legendre.legroots([0] * (s - 1) + [-1, 1]))[:-1]
        x = np.array([Decimal(guess) for guess in guesses])
        for _ in range(3):  # Newton's method
            p = _legendre(x, s)
            x = x - (p[s] - p[s - 1]) * (x + 1) / (s * (p[s] + p[s - 1]))
        x = np.append(x, np.array([Decimal(1)]))
        p = _legendre(x, s)
        weights = (1 + x) / (2 * s * s * p[s - 1] ** 2)
        integrals = np.array([x + 1, *(p[k + 1] - p[k - 1] for k in range(1, s))]) / 2
        return Rule((x + 1) / 2, integrals.T @ np.array(p[:s]) * weights)


class Collocated(NamedTuple):
    """A step. The last four fields are for each unknown."""

    xs: Doubles  # a row for each node, the start included
    slopes: Doubles  # the same
    jacobian: Doubles  # times h, in the middle
    inverse: Doubles  # of Newton's matrix, by node, unknown, node and unknown
    error: Doubles  # of the polynomial, estimated from how far it misses the slope at the start
    noise: Doubles  # how much of that may be round-off
    end_noise: Doubles  # the round-off in the end
    terms: Doubles  # the size of the terms in the slope, before they cancel

    @property
    def sensitivity(self) -> Doubles:
        """The derivative of the end with respect to the start."""
        return self.inverse[-1].sum(axis=1)

    @property
    def damps_growth(self) -> bool:
        """So long a step damps even a mode that should grow, and no estimate shows that while the mode is faint."""
        most, matrix = len(self.inverse) / 2, self.jacobian
        if not (most < abs(matrix).sum(axis=1).max() < math.inf and self.xs.any()):
            return False
        return bool(np.linalg.eigvals(matrix).real.max() > most)


class Collocation:
    def __init__(self, system: System, stages: int) -> None:
        self.rule, self.count = rule_of(stages), len(system.names)
        variables = [system.variable, *system.names]
        self._f, self._enclosed = (Program(system.slopes, variables, each) for each in (DOUBLE, INTERVALS))
        self._places = [k for k, partial in enumerate(system.partials) if partial is not ZERO] or [0]
        self._partials = Program([system.partials[k] for k in self._places], variables, DOUBLE)
        self._identity = np.eye(stages * self.count)

    def slopes(self, ts: Doubles, xs: Doubles) -> Doubles:
        slopes = np.empty_like(xs)
        for i, column in enumerate(self._f(ts, *xs.T)):
            slopes[:, i] = column
        return slopes

    def step(
        self, t: float, x: Doubles, end: float, tol: float, guess: Doubles | None = None, at_break: bool = False
    ) -> Work[Collocated | None]:
        """Solve Xᵢ = x + h Σ aᵢⱼ f(tⱼ, Xⱼ) by Newton's method. At a break, a slope with no value counts as 0."""
        h, a = end - t, self.rule.a
        ts, xs = t + h * self.rule.nodes, np.tile(x, (len(a) + 1, 1))
        ts[-1] = end
        if guess is not None:
            xs[1:] = guess
        before, jacobians, inverse = math.inf, np.empty(0), self._identity
        for count in range(12):
            slopes = self.slopes(ts, xs)
            if not np.isfinite(slopes).all():
                if not at_break:
                    return None
                slopes = _finite(slopes)
            miss = x - xs[1:] + h * (a @ slopes[1:])
            if before > 1e-6 and not np.array_equal(jacobians, jacobians := self._jacobians(ts[1:], xs[1:])):
                try:
                    inverse = self._inverted(h, jacobians, np.maximum(abs(xs).max(axis=0), abs(miss).max(axis=0)))
                except np.linalg.LinAlgError:
                    return None
                yield
            change = (inverse @ miss.ravel()).reshape(miss.shape)
            xs[1:] += change
            sizes, changes = abs(xs).max(axis=0) + TINY, abs(change).max(axis=0)
            if not math.isfinite(share := (changes / sizes).max()):
                return None
            is_solved = share * (min(1, share / before) if count > 1 else 1) <= tol / 100
            if is_solved or (count > 0 and (share < 1e-10 or share > before / 4)):
                slopes[1:] += (jacobians @ change[:, :, None])[:, :, 0]
                step = self._measured(h, ts, xs, slopes, inverse, jacobians)
                if is_solved:
                    return step
                if (changes <= 2 * step.noise + tol / 100 * sizes).all():
                    # An iterate that has run away has huge round-off too, but it is far from meeting the equations.
                    left = x - xs[1:] + h * (a @ _finite(self.slopes(ts, xs))[1:])
                    if (abs(left) <= (1e-6 + tol) * (sizes + abs(h) * step.terms)).all():
                        return step
                if count > 3 + self.count // 4 and share > before / 2:
                    return None
            before = share
        return None

    def _jacobians(self, ts: Doubles, xs: Doubles) -> Doubles:
        entries = np.zeros((len(ts), self.count**2))
        for place, column in zip(self._places, self._partials(ts, *xs.T), strict=True):
            entries[:, place] = column
        return _finite(entries).reshape(-1, self.count, self.count)

    def _inverted(self, h: float, jacobians: Doubles, sizes: Doubles) -> Doubles:
        """Each equation is scaled by the size of its terms, so that a large unknown does not swamp a small one."""
        blocks = (h * self.rule.a)[:, None, :, None] * jacobians.transpose(1, 0, 2)
        sizes = np.maximum(sizes / (sizes.max() or 1), 1e-100)
        scales = np.tile(sizes + abs(h) * abs(jacobians).max(axis=0) @ sizes, len(jacobians))
        return np.linalg.inv((self._identity - blocks.reshape(self._identity.shape)) / scales[:, None]) / scales

    def _measured(
        self, h: float, ts: Doubles, xs: Doubles, slopes: Doubles, inverse: Doubles, jacobians: Doubles
    ) -> Collocated:
        a, weights = self.rule.a, self.rule.barycentric
        s, noise = len(a), np.empty_like(xs)
        for i, bounds in enumerate(cast(Sequence[Interval], self._enclosed(*map(_around, (ts, *xs.T))))):
            noise[:, i] = bounds.high - bounds.low
        noise = _finite(noise) / 2
        usual = np.sort(noise, axis=0)[s // 2]  # one node beside a pole must not excuse the whole step
        blocks = inverse.reshape(s, self.count, s, self.count)
        by_start, by_slopes = blocks.sum(axis=2), abs(h * a.T @ blocks)  # how each node responds to those
        error = abs(by_start @ (weights @ slopes) * (h / s / weights[0])).mean(axis=0)  # stiffness damps it
        inner = 4 * (by_slopes * np.minimum(noise[1:], 2 * usual)).sum(axis=(2, 3)).max(axis=0)
        rounding = DOUBLE.epsilon * (abs(xs[-1]) + abs(by_start[-1]) @ abs(xs[0]) / 2)
        at_end = (by_slopes[-1] * noise[1:]).sum(axis=(1, 2)) + rounding
        return Collocated(xs, slopes, h * jacobians[s // 2], blocks, error, inner, at_end, usual / DOUBLE.epsilon)


def _around(x: Doubles) -> Doubles:
    """A program takes intervals as it does arrays."""
    return cast(Doubles, around(x))


def _finite(values: Doubles) -> Doubles:
    return np.where(np.isfinite(values), values, 0.0)
