"""The true eigenvalues, by Gauss collocation. Each is found by its count of zeros, whatever the method said."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.chapters.odes.eigen.problem import Problem
from numexplorer.model.chapters.odes.eigen.search import crossing
from numexplorer.model.chapters.odes.elements import (
    MOST_ELEMENTS,
    Mesh,
    NoValue,
    Rule,
    Sampler,
    crossings,
    first_mesh,
    gauss,
)
from numexplorer.model.core.numbers import Doubles
from numexplorer.model.core.work import Work
from numexplorer.model.truth.judgement import Truth

Reference = dict[int, Truth | None]  # by the number of zeros; None where it cannot be had

_DIED_AWAY = 22  # a mode that has fallen by e to this power has no more say in its eigenvalue


class _Unresolved(Exception):
    pass


def find_reference(problem: Problem, found: Mapping[int, float], reference: Reference) -> Work[None]:
    """Fill in what `reference` lacks."""
    wanted, q = [k for k in found if k not in reference], Sampler(problem.formula, ["x"])
    if not wanted:
        return
    try:
        mesh = yield from _mesh_for(problem, q)
        coarse = _Elements(problem, q, mesh.backed_off(), gauss(10), is_disturbed=True)
        fine = _Elements(problem, q, mesh, gauss(14))
        for k in wanted:
            near, step = _foreseen(reference, k) or (found[k], problem.size_of(found[k]) / 100)
            rough = yield from crossing(partial(coarse.excess, k), near, step, problem.unit, 8 * DOUBLE.epsilon)
            if math.isnan(rough):
                raise _Unresolved
            size = problem.size_of(rough)
            true = yield from crossing(partial(fine.excess, k), rough, 1e-13 * size, problem.unit, 8 * DOUBLE.epsilon)
            gap = 2 * abs(true - rough) + (30 * DOUBLE.epsilon + 4 * mesh.blur) * size
            reference[k] = Truth(true, gap, size) if gap < (abs(true) + problem.unit) / 1000 else None
    except (_Unresolved, NoValue):
        reference.update({k: None for k in wanted if k not in reference})


def _foreseen(reference: Reference, k: int) -> tuple[float, float] | None:
    """From the four before it, with how far off that may be. A grid's high eigenvalues are a poorer start."""
    before = [float(truth.value) for j in range(k - 4, k) if (truth := reference.get(j))]
    if len(before) < 4:
        return None
    a, b, c, d = before
    return 3 * (d - c) + b, 2 * abs(d - 3 * (c - b) - a) + 1e-13 * (abs(a) + abs(d))


def _mesh_for(problem: Problem, q: Sampler) -> Work[Mesh]:
    """Elements on each of which q is as good as a polynomial."""
    mesh, rule = (yield from first_mesh(problem.formula, "x", problem.a, problem.b)), gauss(10)
    while mesh and len(mesh.edges) <= MOST_ELEMENTS:
        values, noise = yield from q(mesh.nodes(rule))
        tail = abs(values @ rule.series[-2:].T).sum(axis=1)
        # Gauss's rule doubles the digits to which q is resolved.
        cut = mesh.can_be_cut & (tail > 1e-8 * (abs(values).max(axis=1) + problem.unit) + 20 * noise.max(axis=1))
        if not cut.any():
            if not _is_too_singular(problem, q, mesh):
                return mesh
            break
        mesh = mesh.halved(cut)
    raise _Unresolved


def _is_too_singular(problem: Problem, q: Sampler, mesh: Mesh) -> bool:
    """Only at a fixed end may the integral of q diverge. Anywhere else the problem would need more conditions."""
    fixed = [x for x, is_free in zip((problem.a, problem.b), problem.free, strict=True) if not is_free]
    others = ~np.isin(mesh.breaks, fixed)
    steps = mesh.reaches[others, None] * np.array([-1, 1])
    near, far = (abs(q.rough(np.clip(mesh.breaks[others, None] + k * steps, problem.a, problem.b))) for k in (1, 1000))
    return bool((near > 900 * far + problem.unit).any())


class _Elements:
    def __init__(self, problem: Problem, q: Sampler, mesh: Mesh, rule: Rule, is_disturbed: bool = False) -> None:
        """A disturbed q has its round-off added, to show what that can do."""
        self._problem, self._q, self._mesh, self._rule, self._is_disturbed = problem, q, mesh, rule, is_disturbed
        self._values: Doubles | None = None

    def excess(self, k: int, mu: float) -> Work[float]:
        """The half turns of (y, y′) from end to end, less k. It rises with μ, and is 0 at eigenvalue k."""
        if (q := (yield from self._fitted(mu, k))) is None:
            return math.inf
        h = self._mesh.widths
        across = (yield from crossings(self._rule, h, 0 * q, q, 0 * q))[1][:, :, :2]
        # Where no mode reaches, and beside a break, a constant q will do, and its solution is known.
        if (plain := self._mesh.innermost | (h * h * q.max(axis=1) > 10)).any():
            w = h[plain]
            mean = np.maximum(q[plain] @ self._rule.once[-1], -1 / w**2)
            rate = np.sqrt(np.maximum(mean, 0)) + 1e-10 / w
            reach, one = np.tanh(rate * w) / rate, np.ones(len(w))
            across[plain] = np.array([[one, reach], [mean * reach, one]]).transpose(2, 0, 1)
        meeting = int(np.argmin(np.where(h > h.max() / 1000, q.max(axis=1), np.inf)))
        scale = math.sqrt(max(-q[meeting].max(), self._problem.unit))
        rows, (left, right) = across.reshape(-1, 4), self._problem.free
        # From the right, an element's matrix is that of its mirror image.
        turns = _turns(rows[:meeting], left, scale) + _turns(rows[meeting:][::-1, [3, 1, 2, 0]], right, scale)
        return turns - 1 - k

    def _fitted(self, mu: float, k: int) -> Work[Doubles | None]:
        """q − μ, on elements that hold under half a wave wherever a mode can reach. None if μ is plainly too large."""
        while len(self._mesh.edges) <= MOST_ELEMENTS:
            if self._values is None:
                values, noise = yield from self._q(self._mesh.nodes(self._rule))
                self._values = values + noise * self._is_disturbed
            q, h = self._values - mu, self._mesh.widths
            if not (cut := self._mesh.can_be_cut & (h * h * abs(q).max(axis=1) > 9)).any():
                return q
            if np.floor(h * np.sqrt(np.maximum(-q.max(axis=1), 0)) / math.pi).sum() > 2 * k + 4:
                return None
            if not (cut := cut & (_decay(h, q.min(axis=1)) < _DIED_AWAY)).any():
                return q
            self._mesh, self._values = self._mesh.halved(cut), None
        raise _Unresolved


def _decay(h: Doubles, q: Doubles) -> Doubles:
    """By what power of e a mode has fallen on reaching each element, from the nearest place where it can live."""
    falls = np.minimum(h * np.sqrt(np.maximum(q, 0)), 2 * _DIED_AWAY)
    lives = (q <= 0) | (q == q.min())

    def onwards(way: slice) -> Doubles:
        total = np.cumsum(falls[way])
        return (total - falls[way] - np.maximum.accumulate(np.where(lives[way], total, -np.inf)))[way]

    return np.minimum(onwards(slice(None)), onwards(slice(None, None, -1)))


def _turns(rows: Doubles, is_free: bool, scale: float) -> float:
    """The angle of (y, y′) in half turns, after these elements. None of them holds two zeros."""
    y, z, zeros = float(is_free), float(not is_free), 0
    for a, b, c, d in rows.tolist():
        y, z = a * y + b * z, c * y + d * z
        size = abs(y) * scale + abs(z) or math.nan
        if y < 0:
            zeros, size = zeros + 1, -size
        y, z = y / size, z / size
    return zeros + math.atan2(abs(y) * scale, z) / math.pi
