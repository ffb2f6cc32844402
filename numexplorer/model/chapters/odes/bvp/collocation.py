"""A boundary value problem by Gauss collocation in double, on elements that are halved until y″ is resolved."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.polynomial import legendre

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.bvp.problem import Problem
from numexplorer.model.chapters.odes.elements import MOST_ELEMENTS, Mesh, Rule, Sampler, crossings
from numexplorer.model.core.numbers import Doubles, Flags
from numexplorer.model.core.work import Work
from numexplorer.model.formula.derivative import derivative

Guess = Callable[[Doubles], tuple[Doubles, Doubles]]  # y and y′ at any x

_RESOLVED = 1e-12  # of the solution's size: what the last terms of an element's series may add


@dataclass(frozen=True)
class Curve:
    mesh: Mesh
    rule: Rule
    states: Doubles  # y and y′ at each edge
    bends: Doubles  # y″ at each element's nodes

    @cached_property
    def at_nodes(self) -> tuple[Doubles, Doubles]:
        h, (y, z), rule = self.mesh.widths[:, None], self.states[:-1].T[..., None], self.rule
        return y + h * (z * rule.nodes + h * (self.bends @ rule.twice[:-1].T)), z + h * (self.bends @ rule.once[:-1].T)

    @cached_property
    def sizes(self) -> Doubles:
        """The largest |y| and |y′|."""
        return np.maximum([abs(each).max() for each in self.at_nodes], abs(self.states).max(axis=0))

    @cached_property
    def _integrals(self) -> list[Doubles]:
        return [legendre.legint(self.rule.series @ self.bends.T, k, lbnd=-1, scl=0.5).astype(float) for k in (1, 2)]

    def _integral(self, times: int, x: Doubles) -> tuple[Doubles, Doubles, Doubles]:
        """Of y″ from the edge before x; the state at that edge; and the distance from it."""
        edges = self.mesh.edges
        j = np.searchsorted(edges[1:-1], x, side="right")
        h, t = self.mesh.widths[j], x - edges[j]
        series = self._integrals[times - 1][:, j]
        return h**times * legendre.legval(np.clip(2 * t / h - 1, -1, 1), series, tensor=False), self.states[j], t

    def __call__(self, x: Doubles) -> Doubles:
        rise, state, t = self._integral(2, x)
        return state[..., 0] + t * state[..., 1] + rise

    def with_slope(self, x: Doubles) -> tuple[Doubles, Doubles]:
        rise, state, _ = self._integral(1, x)
        return self(x), state[..., 1] + rise


@dataclass(frozen=True)
class Linear:
    """y″ = p·y′ + q·y + r, known at the nodes of a mesh."""

    mesh: Mesh
    rule: Rule
    p: Doubles
    q: Doubles
    r: Doubles
    slopes: tuple[bool, bool]  # is it y′ that is given at that end?
    given: tuple[float, float]

    @property
    def length(self) -> float:
        return float(self.mesh.edges[-1] - self.mesh.edges[0])

    @property
    def rates(self) -> Doubles:
        """At which a solution can grow, die away or turn."""
        return abs(self.p) + np.sqrt(abs(self.q))

    def solve(self) -> Work[tuple[Curve, float]]:
        """The solution, and what the problem without a load misses the right end by, which is 0 at resonance.

        The states that the left end allows form a line, (y, z) + t·(dy, dz). It is carried across, and measured afresh
        at each edge so that growth loses nothing. The right end picks t, which is then carried back.
        """
        bends, across = yield from crossings(self.rule, self.mesh.widths, self.p, self.q, self.r)
        lengths = 1 / (1 / self.length + self.rates[:, -1])
        y, z, dy, dz = (0.0, self.given[0], 1.0, 0.0) if self.slopes[0] else (self.given[0], 0.0, 0.0, 1.0)
        lines, changes = [(y, z, dy, dz)], []
        for ((a, b, e), (c, d, f)), length in zip(across.tolist(), lengths.tolist(), strict=True):
            y, z, dy, dz = a * y + b * z + e, c * y + d * z + f, a * dy + b * dz, c * dy + d * dz
            value, lead = (y, dy) if abs(dy) >= length * abs(dz) else (z, dz)
            growth = abs(lead) or np.nan
            dy, dz, shift = dy / growth, dz / growth, value * (lead / growth)
            y, z = y - shift * dy, z - shift * dz
            lines.append((y, z, dy, dz))
            changes.append((shift, growth))
            if len(changes) % 1000 == 0:
                yield
        value, miss = (z, dz) if self.slopes[1] else (y, dy)
        ts = [(self.given[1] - value) / miss if miss else 0.0]
        for shift, growth in reversed(changes):
            ts.append((ts[-1] - shift) / growth)
        table = np.array(lines)
        states = table[:, :2] + np.array(ts[::-1])[:, None] * table[:, 2:]
        bends = (bends[..., :2] * states[:-1, None]).sum(axis=-1) + bends[..., 2]
        return Curve(self.mesh, self.rule, states, bends), miss

    def too_wide(self) -> Flags:
        """Elements that hold more than half a wave, or in which a thin layer could start."""
        h, rates, beside = self.mesh.widths, self.rates, np.pad(self.mesh.innermost, 1, constant_values=True)
        starts = beside[:-2] | beside[2:] | (2 * rates.min(axis=1) < rates.max(axis=1))
        waves = np.sqrt(np.maximum(-self.q - self.p**2 / 4, 0))
        return self.mesh.can_be_cut & ((h * waves.max(axis=1) > 3) | starts & (h * rates.max(axis=1) > 6))


@dataclass(frozen=True)
class Solved:
    linear: Linear  # the equation, linearised about its solution
    curve: Curve
    noise: Doubles  # a bound on the round-off of y″ at each node


class Collocation:
    def __init__(self, problem: Problem) -> None:
        """The problem must be in double."""
        system, (left, right) = problem.system, problem.ends
        f, variables = system.slopes[1], [system.variable, *system.names]
        self._f, self._by_y, self._by_slope = (
            Sampler(node, variables) for node in (f, *(derivative(f, name) for name in system.names))
        )
        self._ends = (left.is_slope, right.is_slope), (float(left.value), float(right.value))
        self._is_linear = problem.is_linear

    def resolved(self, mesh: Mesh, rule: Rule, guess: Guess) -> Work[Solved | None]:
        """None if Newton's method finds nothing, or the elements become too many."""
        retries = 0 if self._is_linear else 3
        while len(mesh.edges) <= MOST_ELEMENTS:
            linear = self._linearised(mesh, rule, *guess(mesh.nodes(rule)))
            yield
            if not (cut := linear.too_wide()).any():
                if solved := (yield from self.solved(mesh, rule, guess)):
                    if not (cut := (yield from _unresolved(solved))).any():
                        return solved
                    guess = guess if self._is_linear else solved.curve.with_slope
                elif (retries := retries - 1) >= 0:
                    cut = mesh.can_be_cut
                else:
                    break
            mesh = mesh.halved(cut)
        return None

    def solved(self, mesh: Mesh, rule: Rule, guess: Guess) -> Work[Solved | None]:
        """On this mesh, by Newton's method."""
        if self._is_linear:
            return (yield from self._solved_at_once(mesh, rule))
        y, z = guess(x := mesh.nodes(rule))
        first, before = abs(y).max(), np.inf
        for _ in range(50):
            linear = self._linearised(mesh, rule, y, z)
            curve, _ = yield from linear.solve()
            if not np.isfinite(curve.sizes).all():
                return None
            new, slope = curve.at_nodes
            change, size = abs(new - y).max(), curve.sizes[0]
            if change <= 1e-13 * size or before / 2 <= change <= 1e-8 * size:
                noise = (yield from self._f(x, new, slope))[1]
                added = abs(linear.p * slope) + abs(linear.q * new) + abs(linear.r)
                return Solved(linear, curve, noise + DOUBLE.epsilon * added)
            share = min(1, (abs(y).max() or change) / change)  # no leap beyond the solution's own size
            y, z, before = y + share * (new - y), z + share * (slope - z), change
            if size < 1e-10 * first:  # it is heading for 0, which it would never reach
                y, z, first = 0 * y, 0 * z, 0
        return None

    def _solved_at_once(self, mesh: Mesh, rule: Rule) -> Work[Solved | None]:
        x, parts = mesh.nodes(rule), []
        for sampler in (self._by_slope, self._by_y, self._f):
            parts.append((yield from sampler(x, 0 * x, 0 * x)))
        (p, p_noise), (q, q_noise), (r, r_noise) = parts
        linear = Linear(mesh, rule, _eased(p, mesh), _eased(q, mesh), r, *self._ends)
        curve, _ = yield from linear.solve()
        y, z = map(abs, curve.at_nodes)
        noise = p_noise * z + q_noise * y + r_noise + 2 * DOUBLE.epsilon * (abs(p) * z + abs(q) * y + abs(r))
        return Solved(linear, curve, noise) if np.isfinite(curve.sizes).all() else None

    def _linearised(self, mesh: Mesh, rule: Rule, y: Doubles, z: Doubles) -> Linear:
        x = mesh.nodes(rule)
        p, q = (_eased(sampler.rough(x, y, z), mesh) for sampler in (self._by_slope, self._by_y))
        return Linear(mesh, rule, p, q, self._f.rough(x, y, z) - p * z - q * y, *self._ends)


def _eased(coefficient: Doubles, mesh: Mesh) -> Doubles:
    """Beside a singular point, a power of x can solve an element's equations all by itself. This keeps them regular."""
    return coefficient * (1 + 1e-3 * mesh.innermost[:, None])


def _unresolved(solved: Solved) -> Work[Flags]:
    linear, curve, noise = solved.linear, solved.curve, solved.noise
    if not curve.sizes.any():  # y = 0 shows nothing of the equation, but its answer to a load does
        x = linear.mesh.nodes(linear.rule)
        curve, _ = yield from replace(linear, r=np.exp((x - x[0, 0]) / linear.length)).solve()
        noise = 4 * DOUBLE.epsilon * (abs(linear.q * curve.at_nodes[0]) + abs(linear.p * curve.at_nodes[1]))
    h, tail = linear.mesh.widths, abs(curve.bends @ linear.rule.series[-2:].T).sum(axis=1)
    slopes = abs(curve.at_nodes[1]).max(axis=1) + curve.sizes[0] / linear.length
    matters = (h * tail > _RESOLVED * slopes) & (tail > 20 * noise.max(axis=1))
    return linear.mesh.can_be_cut & matters | linear.too_wide()
