"""The true integral of a formula, with its uncertainty.

A survey cuts the range into pieces. Gauss's rule in double gives each a value, and enclosures bound its round-off.
Then the pieces are done again with many digits, the least certain first, and each break is approached from both sides.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from numexplorer.model.arithmetic import DOUBLE, is_finite, is_nan
from numexplorer.model.arithmetic.precise import Precise, precise
from numexplorer.model.core.numbers import Doubles, Wide
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import Compiled, constant_value, function_of
from numexplorer.model.formula.tree import Node, post_order
from numexplorer.model.truth.enclosure import Interval, around, enclosure_of
from numexplorer.model.truth.judgement import Truth
from numexplorer.model.truth.survey import Break, survey
from numexplorer.model.truth.switches import switches_of, zero_between

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_FEW = 40  # so many pieces are all done again; of more, only those that double cannot do
_MOST_OPERATIONS = 150_000  # with many digits, breaks aside
_DEPTH = 256  # a break is approached to within e to the minus this
_PLACE_DIGITS = 130  # so its place must be known to these


@dataclass(frozen=True)
class Integral:
    kind: Literal["finite", "diverges", "undefined"]
    truth: Truth | None = None  # its size is the integral of |f|
    trouble_at: float | None = None  # where f is unbounded or undefined


class _Share(NamedTuple):
    value: Wide
    uncertainty: Wide
    size: Wide


class _NoIntegral(Exception):
    def __init__(self, kind: Literal["diverges", "undefined"], x: Wide) -> None:
        self.integral = Integral(kind, None, float(x))


def true_integral(formula: Node, variable: str, a: Node, b: Node, digits: int) -> Work[Integral]:
    """Between the limits as they were typed, to some more than these digits where that can be had."""
    ends = [constant_value(end, precise(4 * _PLACE_DIGITS)) for end in (a, b)]
    if ends[0] == ends[1]:
        return Integral("finite", Truth(0))
    integrator = _Integrator(formula, variable, min(ends), max(ends), max(digits, DOUBLE.digits) + 5)
    try:
        value, uncertainty, size = yield from integrator.whole()
    except _NoIntegral as proof:
        return proof.integral
    return Integral("finite", Truth(value if ends[0] < ends[1] else -value, uncertainty, size), integrator.unbounded_at)


@cache
def _gauss(n: int, digits: int) -> list[tuple[Wide, Wide]]:
    """Nodes and weights on [0, 1], for an even n."""
    rule = []
    for guess in np.polynomial.legendre.leggauss(n)[0][n // 2 :]:
        x = precise(digits).number(guess)
        for _ in range(math.ceil(math.log2(digits / 14)) + 1):  # Newton's method on Pₙ
            before, value = 1, x
            for k in range(2, n + 1):
                before, value = value, ((2 * k - 1) * x * value - (k - 1) * before) / k
            slope = n * (x * value - before) / (x * x - 1)
            x -= value / slope
        rule += [((1 + side * x) / 2, 1 / ((1 - x * x) * slope * slope)) for side in (-1, 1)]
    return rule


def _added(shares: list[_Share]) -> _Share:
    return _Share(*(sum(each[k] for each in shares) for k in range(3)))


class _Integrator:
    def __init__(self, formula: Node, variable: str, low: Wide, high: Wide, digits: int) -> None:
        self.formula, self.variable, self.low, self.high, self.digits = formula, variable, low, high, digits
        self.enclosed = enclosure_of(formula, [variable])
        self.unbounded_at: float | None = None
        self.small: Wide = 0  # an uncertainty not worth lessening
        self._evaluations_left = _MOST_OPERATIONS // len(list(post_order([formula])))
        self._functions: dict[int, Compiled] = {}

    def whole(self) -> Work[_Share]:
        ends = float(self.low), float(self.high)
        if not 1e-13 * max(map(abs, ends)) < ends[1] - ends[0] < math.inf:  # doubles cannot cut it up
            for switch in switches_of(self.variable, [self.formula]):
                if (yield from zero_between(switch, self.variable, self.low, self.high, _PLACE_DIGITS)) is not None:
                    return (yield from self._break(Break(*ends)))
            return (yield from self._piece(self.low, self.high))
        found = yield from survey([self.formula], self.variable, *ends)
        table = yield from self._in_double(found.pieces)
        breaks, rough = (self._bounded(np.reshape(ranges, (-1, 2))) for ranges in (found.breaks, found.rough))
        certain = table[:, 3] < table[:, 4]
        size = table[certain, 4].sum()
        self.small = precise(30).number(size) / 10**self.digits
        negligible = 0 if len(table) <= _FEW else 1e-15 * size
        shares = []
        again = np.zeros(len(breaks), bool)
        for k in np.argsort(-breaks[:, 3], kind="stable")[:200]:
            if breaks[k, 3] == math.inf or (breaks[k, 3] > negligible and self._evaluations_left > 0):
                again[k] = True
                shares.append((yield from self._break(found.breaks[k])))
        table = table[np.argsort(-table[:, 3], kind="stable")]
        done = 0
        while done < len(table) and table[done, 3] >= negligible and self._evaluations_left > 0:
            shares.append((yield from self._piece(*map(self._edge, table[done, :2]))))
            done += 1
        rest = np.vstack([table[done:], breaks[~again], rough])
        shares.append(_Share(math.fsum(rest[:, 2]), rest[:, 3].sum(), rest[:, 4].sum()))
        return _added([_Share(*map(precise(2 * self.digits).number, share)) for share in shares])

    def _edge(self, x: float) -> Wide:
        """The outermost edges are the limits themselves, unrounded."""
        return self.low if x == float(self.low) else self.high if x == float(self.high) else self.low * 0 + x

    def _bounded(self, ranges: Doubles) -> Doubles:
        """From the enclosure alone: a row of the two ends, the value, its uncertainty and its size, for each."""
        bounds = self.enclosed(Interval(around(ranges[:, 0]).low, around(ranges[:, 1]).high))
        width, slack = ranges[:, 1] - ranges[:, 0], DOUBLE.epsilon * abs(ranges).max(axis=1, initial=0)
        middle = np.nan_to_num(bounds.middle * np.ones(len(ranges)), nan=0, posinf=0, neginf=0)
        return np.column_stack(
            [ranges, middle * width, bounds.radius * width + abs(middle) * slack, abs(middle) * width]
        )

    def _gauss_in_double(self, left: Doubles, right: Doubles) -> tuple[Doubles, Doubles, Doubles]:
        """The values, bounds on their round-off, and the integrals of |f|."""
        half = (right - left) / 2
        xs = (left + half)[:, None] + half[:, None] * _NODES
        f, ones = self.enclosed(around(xs)), np.ones(xs.shape)
        value, noise, size = ((part * ones) @ _WEIGHTS * half for part in (f.middle, f.radius, abs(f.middle)))
        return value, noise + size * DOUBLE.epsilon * (4 + np.maximum(abs(left), abs(right)) / (self.span or 1)), size

    @property
    def span(self) -> float:
        return float(self.high - self.low)

    def _in_double(self, pieces: Doubles) -> Work[Doubles]:
        """Rows as from `_bounded`. A piece is halved until its halves agree with it as far as round-off lets them."""
        rows, size = [np.empty((0, 5))], 0.0
        for level in range(60):
            waiting = [np.empty((0, 2))]
            for first in range(0, len(pieces), 300):
                left, right = pieces[first : first + 300].T
                middle = left + (right - left) / 2
                three = self._gauss_in_double(np.hstack([left, left, middle]), np.hstack([right, middle, right]))
                value, noise, sizes = (part.reshape(3, -1) for part in three)
                gap, known = abs(value[1] + value[2] - value[0]), np.isfinite(noise.sum(axis=0) + value.sum(axis=0))
                size += sizes[0, known & (noise[0] < sizes[0])].sum() * (level == 0)
                halve = known & (gap > 2 * noise.sum(axis=0) + 1e-18 * size) & (level < 59) & (len(pieces) < 50_000)
                shares = np.where(
                    known,
                    [value[1] + value[2], gap + noise[1] + noise[2], sizes[1] + sizes[2]],
                    np.array([[0], [np.inf], [0]]),
                )
                rows.append(np.column_stack([left, right, *shares])[~halve])
                waiting += [np.column_stack(half)[halve] for half in ((left, middle), (middle, right))]
                yield
            if not len(pieces := np.vstack(waiting)):
                break
        return np.vstack(rows)

    def _f(self, x: Wide, digits: int) -> Wide:
        wide = self._wide(digits)
        self._evaluations_left -= 1 + digits // 150
        if wide.digits not in self._functions:
            self._functions[wide.digits] = function_of(self.formula, [self.variable], wide)
        return self._functions[wide.digits](wide.number(x))

    @staticmethod
    def _wide(digits: int) -> Precise:
        return precise(-(-digits // 50) * 50)

    def _rules(self) -> list[tuple[list[tuple[Wide, Wide]], int]]:
        """Two rules, each with digits of its own, so that both kinds of error show in their difference."""
        n = min(self.digits // 4 * 2 + 4, 40)
        return [(_gauss(n, self.digits + 20), self.digits + 25), (_gauss(n + 4, self.digits + 20), self.digits + 75)]

    def _piece(
        self, left: Wide, right: Wide, place: Wide | None = None, reach: Wide = 0, depth: int = 0
    ) -> Work[_Share]:
        """The integral over a piece: of x, or of s in x = place + reach·e⁻ˢ."""
        sums = []
        for rule, digits in self._rules():
            terms = []
            for node, weight in rule:
                t = left + (right - left) * node
                terms.append(weight * (self._f(t, digits) if place is None else self._beside(place, reach, t, digits)))
                if len(terms) % 6 == 0:
                    yield
            sums.append((sum(terms) * (right - left), sum(map(abs, terms)) * (right - left)))
        (coarse, _), (value, size) = sums
        if is_nan(value):
            raise _NoIntegral("undefined", (left + right) / 2 if place is None else place)
        gap = abs(value - coarse) + size / 10 ** (self.digits + 15)
        if not is_finite(gap):
            return _Share(0, math.inf, 0)
        if gap <= max(self.small, size / 10**self.digits) or depth == 8 or self._evaluations_left <= 0:
            return _Share(value, gap, size)
        halves = []
        for ends in ((left, (left + right) / 2), ((left + right) / 2, right)):
            halves.append((yield from self._piece(*ends, place, reach, depth + 1)))
        return _added(halves)

    def _beside(self, place: Wide, reach: Wide, s: Wide, digits: int) -> Wide:
        """|dx/ds|·f at x = place + reach·e⁻ˢ. The nearer, the more digits cancel, as in (1 − cos x)/x²."""
        near = max(0.0, float(s) / math.log(10) - float(precise(30).mp.log10(abs(reach) / max(abs(place), self.span))))
        wide = self._wide(digits := digits + 4 * round(near))
        distance = wide.number(reach) * wide.mp.exp(-s)
        return abs(distance) * self._f(wide.number(place) + distance, digits)

    def _break(self, found: Break) -> Work[_Share]:
        low, high = self._edge(found.low), self._edge(found.high)
        places = [end for end in (self.low, self.high, self.low * 0) if low <= end <= high]
        for switch in switches_of(self.variable, [self.formula]):
            bounds = enclosure_of(switch, [self.variable])(Interval(*around(np.array(found)).middle))
            if not (bounds.low > 4 * bounds.radius or bounds.high < -4 * bounds.radius):
                zero = yield from zero_between(switch, self.variable, low, high, _PLACE_DIGITS)
                apart = (high - low) / 10 ** (_PLACE_DIGITS - 20)
                if zero is not None and all(abs(zero - place) > apart for place in places):
                    places.append(zero)
        # Each stretch between two places is approached from its middle.
        stops, shares = sorted({low, high, *places}), []
        for left, right in pairwise(stops):
            ends = [(place, other) for place, other in ((left, right), (right, left)) if place in places]
            for place, other in ends:
                shares.append((yield from self._approach(place, (other - place) / len(ends))))
            if not ends:
                shares.append((yield from self._piece(left, right)))
        return _added(shares)

    def _beyond(self, place: Wide, reach: Wide, s: int) -> Wide:
        """The integral from s on, if f goes on as it does there: as a power of the distance, or of its logarithm.

        For both, the length L = −g/g′ over which g(s) dies away is linear in s, and the rest is g·L/(1 − L′).
        """
        h, log = self.low * 0 + 1e-4, precise(100).mp.log
        before, g, after = (self._beside(place, reach, s + k * h, self.digits + 25) for k in (-1, 0, 1))
        if is_nan(g):
            raise _NoIntegral("undefined", place)
        if not is_finite(g):
            return math.inf
        if not (before * g > 0 and after * g > 0):
            return 0 if not (before or g or after) else math.nan
        rate, bend = log(before / after) / (2 * h), log(before * after / (g * g)) / (h * h)
        return g / rate / (1 - bend / rate**2) if rate > 1e-9 and bend < (1 - 1e-4) * rate**2 else math.inf

    def _approach(self, place: Wide, reach: Wide) -> Work[_Share]:
        if all(self._beyond(place, reach, s) == math.inf for s in (_DEPTH * 3 // 4, _DEPTH * 7 // 8, _DEPTH)):
            sizes = [abs(self._beside(place, reach, s, self.digits + 25)) for s in (_DEPTH // 2, _DEPTH)]
            if sizes[1] > sizes[0] / 4:  # a bounded f that swings ever faster, as sin(1/x) does, dies away
                raise _NoIntegral("diverges", place)
        yield
        heights = [abs(self._beside(place, reach, s, self.digits + 25)) * precise(30).mp.exp(s) for s in (8, 40, 80)]
        if heights[2] > 1.2 * heights[1] > 1.44 * heights[0]:
            self.unbounded_at = float(place)
        shares: list[_Share] = []
        s, rest = 0, self._beyond(place, reach, 0)
        while True:
            end = max(2 * s, 2)
            shares.append((yield from self._piece(self.low * 0 + s, self.low * 0 + end, place, reach)))
            s, foreseen, rest = end, rest, self._beyond(place, reach, end)
            gap = 4 * abs(shares[-1].value + rest - foreseen)
            if (gap <= max(self.small, shares[0].size * 1e-8) and s >= 8) or s == _DEPTH:
                break
        if not is_finite(gap):  # f swings; what is left is no more than the last stretch held, if they dwindle
            dwindles = shares[-1].size < shares[-2].size / 4
            return _added([*shares, _Share(0, shares[-1].size if dwindles else math.inf, 0)])
        # A forecast that still drifts at the last stretch would go on drifting for as long again.
        return _added([*shares, _Share(rest, gap * (30 if s == _DEPTH else 1), abs(rest))])
