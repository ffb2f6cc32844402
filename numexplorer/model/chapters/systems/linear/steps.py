"""Which moves of an elimination are shown, and what is kept of the matrix after each."""

from collections.abc import Generator
from dataclasses import dataclass, replace

import numpy as np

from numexplorer.model.arithmetic import doubles
from numexplorer.model.chapters.systems.linear.methods import SHOWN_WHOLE, Answer, Factors, Move, Moves
from numexplorer.model.core.numbers import Array
from numexplorer.model.core.work import Progress, Returning

_THUMBNAIL = 72  # entries a side


@dataclass(frozen=True)
class Step:
    """A move and the state after it. A large matrix keeps only a thumbnail, so that memory stays of order n²."""

    move: Move
    matrix: Array
    rows: list[int]  # of a large matrix, these go on changing until it is factored
    columns: list[int]


def recorded(moves: Moves, factors: Factors, report: Progress) -> Generator[Step | None, None, Answer]:
    passed_over = ("column",) if factors.n <= SHOWN_WHOLE else ("swap", "eliminate")
    step = None
    for move in (returning := Returning(moves)):
        if move is None or move.kind in passed_over:
            yield None
            continue
        if move.kind == "column":
            report(1 - (1 - move.k / factors.n) ** 3)
        step = replace(step, move=move) if step and move.kind in ("forward", "back") else _after(move, factors)
        yield step
    return returning.value


def _after(move: Move, factors: Factors) -> Step:
    a, n = factors.matrix, factors.n
    if n <= SHOWN_WHOLE:
        return Step(move, a.copy(), factors.rows.copy(), factors.columns.copy())
    every = -(-n // _THUMBNAIL)
    return Step(move, np.log10(abs(doubles(a[::every, :n:every]))).astype(np.float16), factors.rows, factors.columns)
