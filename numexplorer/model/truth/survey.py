"""Cutting a range into pieces on which samples of a formula can be trusted.

Samples alone can step over a narrow pulse. So each part of the formula is enclosed on each piece, and a piece is cut
again while any part could go far beyond its own samples. Looking at every part finds a faint pulse on a large curve.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

from numexplorer.model.arithmetic import DOUBLE
from numexplorer.model.core.numbers import Doubles, Flags
from numexplorer.model.core.work import Work
from numexplorer.model.formula.program import operations
from numexplorer.model.formula.tree import Node
from numexplorer.model.truth.enclosure import INTERVALS, Interval, around
from numexplorer.model.truth.switches import parts_in, switches_of

_CUTS = np.linspace(0, 1, 9)  # a piece is sampled here, and cut here
_ASKEW = np.sqrt([0.002, 0.93])  # the ends of a stretch of a piece whose samples are out of step with those
_MOST_PIECES = 100_000
_AT_ONCE = 400  # pieces, between two pauses
_FINEST = 1e-26  # of the whole range; this matters only beside 0
_FAINT = 1e-13  # of a part's greatest size


class Break(NamedTuple):
    """A range, mostly a few doubles wide, in which a switch is or may be 0."""

    low: float
    high: float


@dataclass(frozen=True)
class Survey:
    """The pieces, the breaks and the rough ranges make up the whole. Each is a row of its two ends."""

    pieces: Doubles
    breaks: list[Break]
    rough: Doubles  # where the limit on the number of pieces was reached first

    @property
    def edges(self) -> Doubles:
        """A solver that stops at each of these steps over nothing."""
        return np.unique(np.concatenate([self.pieces.ravel(), self.rough.ravel(), np.ravel(self.breaks)]))


class _View(NamedTuple):
    """One part of a formula on many pieces."""

    samples: Interval  # a row for each piece, with the round-off of each sample
    bounds: Interval  # on each piece


def survey(formulas: Sequence[Node], variable: str, low: float, high: float) -> Work[Survey]:
    """Of the parts that depend on this variable alone, as the forcing of a differential equation does."""
    parts, switches = parts_in(variable, formulas), switches_of(variable, formulas)
    whole, finest = np.array([[low, high]]), _FINEST * (high - low)
    stuck = rough = np.empty((0, 2))
    if switches:
        look = _looker(switches, variable)
        _, stuck, rough = yield from _refined(whole, finest, lambda pieces: _switching(look, pieces, switches))
    stuck, rough = _joined(stuck), _joined(rough)
    gaps = np.concatenate([[low], _joined(np.vstack([stuck, rough])).ravel(), [high]]).reshape(-1, 2)
    gaps, look, sizes = gaps[gaps[:, 0] < gaps[:, 1]], _looker(parts, variable), dict.fromkeys(parts, 0.0)
    pieces, finest_pieces, more = yield from _refined(
        gaps, finest, lambda each: _unresolved(look(each), sizes, len(each))
    )
    pieces = np.vstack([pieces, finest_pieces])
    return Survey(pieces[np.argsort(pieces[:, 0])], [Break(*ends) for ends in stuck.tolist()], np.vstack([rough, more]))


def _refined(
    pieces: Doubles, finest: float, test: Callable[[Doubles], tuple[Flags, Flags]]
) -> Work[tuple[Doubles, Doubles, Doubles]]:
    """Cut while the test is in doubt. Return the pieces that passed, those that cutting cannot help, and those left."""
    passed, stuck, count = [np.empty((0, 2))], [np.empty((0, 2))], 0
    left: list[Doubles] = []
    while len(pieces):
        doubtful = []
        for first in range(0, len(pieces), _AT_ONCE):
            some = pieces[first : first + _AT_ONCE]
            doubt, hopeless = test(some)
            hopeless |= some[:, 1] - some[:, 0] <= np.maximum(finest, 16 * DOUBLE.epsilon * abs(some).max(axis=1))
            passed.append(some[~doubt])
            stuck.append(some[doubt & hopeless])
            doubtful.append(some[doubt & ~hopeless])
            yield
        count, pieces = count + len(pieces), np.vstack(doubtful)
        room = max(_MOST_PIECES - count, 0) // 10
        if len(pieces) > room:  # the crowded places are given up, and the lone ones followed
            order = np.argsort(_crowding(pieces), kind="stable")
            left.append(pieces[order[room // 100 :]])
            pieces = pieces[np.sort(order[: room // 100])]
        xs = _samples(pieces)
        pieces = np.column_stack([xs[:, :-1].ravel(), xs[:, 1:].ravel()])
    return np.vstack(passed), np.vstack(stuck), np.vstack([np.empty((0, 2)), *left])


def _crowding(pieces: Doubles) -> Doubles:
    """The length of the unbroken run that each piece is in."""
    run = np.cumsum(np.append(True, pieces[1:, 0] != pieces[:-1, 1]))
    return np.bincount(run)[run].astype(float)


def _samples(pieces: Doubles) -> Doubles:
    xs = pieces[:, :1] + (pieces[:, 1:] - pieces[:, :1]) * _CUTS
    xs[:, -1] = pieces[:, 1]
    return xs


def _joined(ranges: Doubles) -> Doubles:
    """In order, with neighbours made one."""
    if not len(ranges):
        return ranges
    ranges = ranges[np.argsort(ranges[:, 0])]
    apart = ranges[1:, 0] > ranges[:-1, 1]
    return np.column_stack([ranges[np.append(True, apart), 0], ranges[np.append(apart, True), 1]])


def _looker(roots: Sequence[Node], variable: str) -> Callable[[Doubles], dict[Node, _View]]:
    varying = set(parts_in(variable, roots))
    plan = []
    constants: dict[Node, _View] = {}
    for node, function, arguments in operations(roots, INTERVALS):
        if node in varying:
            plan.append((node, function, arguments))
        else:
            value = cast(Interval, function(*(constants[argument].samples for argument in arguments)))
            constants[node] = _View(value, value)

    def look(pieces: Doubles) -> dict[Node, _View]:
        x = _View(around(_samples(pieces)), Interval(around(pieces[:, 0]).low, around(pieces[:, 1]).high))
        views = constants | {node: x for node in varying if node.op == "variable"}
        for node, function, arguments in plan:
            samples, bounds = (function(*each) for each in zip(*(views[a] for a in arguments), strict=True))
            if len(arguments) == 2 and not any(argument in constants for argument in arguments):
                bounds = _tightened(bounds, samples)
            views[node] = _View(samples, bounds)
        return views

    return look


def _bend(samples: Interval) -> Doubles:
    """The largest second difference."""
    y = samples.middle
    return abs(y[:, 2:] - 2 * y[:, 1:-1] + y[:, :-2]).max(axis=1)


def _tightened(bounds: Interval, samples: Interval) -> Interval:
    """Intervals take the two x in x² − 2x for strangers. But where both sides are resolved, so is their sum or product,
    and between samples it strays by about an eighth of a second difference."""
    stray = _bend(samples) / 2
    low, high = samples.low.min(axis=1) - stray, samples.high.max(axis=1) + stray
    return Interval(np.fmax(bounds.low, low), np.fmin(bounds.high, high))


def _switching(
    look: Callable[[Doubles], dict[Node, _View]], pieces: Doubles, switches: Sequence[Node]
) -> tuple[Flags, Flags]:
    """The samples may be in step with a wave, as with sin x on [0, 8π]. So a second look is taken between them."""
    doubt, blind = _may_switch(look(np.vstack([pieces, pieces[:, :1] + np.diff(pieces) * _ASKEW])), switches)
    return np.logical_or(*np.split(doubt, 2)), np.logical_and(*np.split(blind, 2))


def _may_switch(views: dict[Node, _View], switches: Sequence[Node]) -> tuple[Flags, Flags]:
    doubts, blind = [], []
    for samples, bounds in map(views.__getitem__, switches):
        # A switch that is 0 all along, as by underflow, switches nothing.
        doubt = (bounds.low <= 0) & (bounds.high >= 0) & (bounds.low < bounds.high)
        doubts.append(doubt)
        blind.append(~doubt | ((samples.low <= 0) & (samples.high >= 0)).all(axis=1))  # its sign is lost in round-off
    return np.logical_or.reduce(doubts), np.logical_and.reduce(blind)


def _unresolved(views: dict[Node, _View], sizes: dict[Node, float], count: int) -> tuple[Flags, Flags]:
    doubt = np.zeros(count, bool)
    for node in sizes.keys() & views.keys():
        samples, bounds = views[node]
        low, high = samples.low.min(axis=1), samples.high.max(axis=1)
        size = np.minimum(abs(samples.low), abs(samples.high))
        sizes[node] = max(sizes[node], size.max(initial=0, where=size < np.inf))
        seen, faint = high - low, _FAINT * sizes[node] + 4 * samples.radius.max(axis=1)
        hidden = np.maximum(bounds.high - high, low - bounds.low) > seen / 2 + faint
        doubt |= hidden | (_bend(samples) > 0.3 * seen + faint)
        if node.op in ("sin", "cos"):  # many waves between two samples can look like few
            doubt |= views[node.args[0]].bounds.radius > 4 + 100 * views[node.args[0]].samples.radius.max(axis=1)
    return doubt, np.zeros(count, bool)
