"""The topic `linear`: Ax = b by elimination."""

import re
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from numexplorer.model.arithmetic import all_finite, doubles, exact_value
from numexplorer.model.chapters.systems.linear import methods as elimination
from numexplorer.model.chapters.systems.linear.methods import SHOWN_WHOLE, Factors, Move
from numexplorer.model.chapters.systems.linear.reference import EXACT_UP_TO, Truth, exact_truth, refined_truth
from numexplorer.model.chapters.systems.linear.verdict import judge
from numexplorer.model.chapters.systems.linear.worksheet import worksheet
from numexplorer.model.checking.marks import Worksheet, attempt_field
from numexplorer.model.checking.run import MarkedRun
from numexplorer.model.core.field import PARAMETERS, Field
from numexplorer.model.core.numbers import Arithmetic
from numexplorer.model.core.table import Column
from numexplorer.model.core.topic import Topic
from numexplorer.model.core.verdict import InputError, Verdict, blaming
from numexplorer.model.core.work import Returning, Work
from numexplorer.model.core.workers import in_thread
from numexplorer.model.inputs import Inputs, items
from numexplorer.model.notation import counted, plain, pretty, subscript
from numexplorer.model.tables.matrix import read_matrix
from numexplorer.model.tables.numbers import Numbers
from numexplorer.model.truth.matrices import exact_residual

_THUMBNAIL = 72  # entries a side


@dataclass(frozen=True)
class Step:
    """A move and the state after it. A large matrix keeps only a thumbnail, so that memory stays of order n²."""

    move: Move
    matrix: Any
    rows: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()


class LinearRun(MarkedRun[None, Step]):
    def __init__(self, inputs: Inputs) -> None:
        super().__init__(inputs, None)
        self.inputs = inputs
        inputs.text("A")
        self.typed: tuple[Numbers, Numbers] | None = None
        self.factors: Factors | None = None
        self.given: Any = None  # [A | b], rounded
        self.y: Any = None
        self.x: Any = None
        self.truth: Truth | None = None
        self.ending, self.stuck_at = "", 0
        self.residual = self.relative_error = self.growth = float("nan")
        self.chosen = _read_pivots(inputs) if self.scene.method == "manual" else []

    @property
    def n(self) -> int:
        return self.factors.n if self.factors else 0

    def _read(self) -> Work[None]:
        a = yield from read_matrix(self.inputs, "A")
        n, width = a.doubles.shape
        if n != width:
            raise InputError(f"The matrix must be square, and this one is {n} × {width}.", "A")
        b = (
            (yield from read_matrix(self.inputs, "b", is_vector=True))
            if self.inputs.given("b")
            else Numbers(np.empty((n, 0)))
        )
        b = b.transposed() if b.doubles.shape == (1, n) else b
        if len(b.doubles) != n:
            have = counted(b.doubles.size, "number") if 1 in b.doubles.shape else counted(len(b.doubles), "row")
            raise InputError(f"The sizes do not match: A has {counted(n, 'row')}, and b has {have}.", "b")
        self.typed, parts = (a, b), []
        for name, numbers in (("A", a), ("b", b)):
            with blaming(name):
                parts.append((yield from numbers.rounded(self.inputs, self.arithmetic)))
        self.given = yield from in_thread(lambda *each: np.hstack(each), *parts)

    def _clicked(self, block: Any, k: int) -> tuple[int, int] | None:
        if k >= len(self.chosen):
            return None
        row, column = self.chosen[k][0] - 1 - k, (self.chosen[k][1] or k + 1) - 1 - k
        if not (0 <= row < len(block) and 0 <= column < len(block)):
            raise InputError(f"Pivot {k + 1} must lie in rows and columns {k + 1} to {self.n}.", "pivots")
        return row, column

    def _record(self, moves: Generator[Move | None, None, Any]) -> Generator[Step | None, None, Any]:
        for move in (returning := Returning(moves)):
            if move and move.kind == "column":
                self.progress = 1 - (1 - move.k / self.n) ** 3
            yield self._state(move) if move else None
        return returning.value

    def _state(self, move: Move) -> Step:
        factors = self.factors
        assert factors is not None
        if move.kind in ("forward", "back"):
            last = self.steps[-1]
            return Step(move, last.matrix, last.rows, last.columns)
        if factors.n <= SHOWN_WHOLE:
            return Step(move, factors.matrix.copy(), tuple(factors.rows), tuple(factors.columns))
        every = -(-factors.n // _THUMBNAIL)
        return Step(move, np.log10(abs(doubles(factors.matrix[::every, : factors.n : every]))).astype(np.float16))

    def generate(self) -> Generator[Step | None, None, Verdict]:
        yield from self._read()
        self.factors = factors = yield from in_thread(Factors, self.given)
        n = factors.n
        yield self._state(Move("start"))
        pivoting = _PIVOTING.get(self.scene.method, self._clicked)
        self.ending, self.stuck_at = yield from self._record(elimination.eliminate(factors, pivoting))
        if self.ending == "done" and self.given.shape[1] > n:
            self.y = self.given[factors.rows, n:]
            yield from self._record(elimination.forward_substitute(factors, self.y))
            solved = self.y.copy()
            yield from self._record(elimination.back_substitute(factors, solved))
            self.x = solved[np.argsort(factors.columns)]  # complete pivoting has reordered the unknowns
        yield from self._check()
        return judge(self)

    def _check(self) -> Work[None]:
        assert self.typed is not None and self.factors is not None
        n, exact = self.n, self.n <= EXACT_UP_TO
        a, b = (part.true(self.inputs) if exact else part.doubles for part in self.typed)
        self.truth = yield from (exact_truth if exact else refined_truth)(a, b)
        if self.ending == "done":
            self.growth = yield from in_thread(_growth, self.factors.matrix[:, :n], self.given[:, :n])
        if self.x is None or not all_finite(self.x):
            return
        x = np.frompyfunc(exact_value, 1, 1)(self.x) if exact else doubles(self.x)
        residual = b - a @ x if exact else (yield from in_thread(exact_residual, a, x, b))
        self.residual = _relative(residual, b)
        if self.truth.x is not None:
            self.relative_error = _relative(x - self.truth.x, self.truth.x)
        if self.arithmetic.epsilon == 0:  # a large system's check is in doubles, and so the worse of the two
            self.residual = self.relative_error = 0.0

    def columns(self) -> list[Column]:
        return [Column("step", "step"), Column("value", "value", digits=min(self.arithmetic.digits, 7))]

    def row(self, k: int) -> dict[str, Any]:
        move = self.steps[k].move
        pivot, row = subscript(move.k + 1), subscript(move.row + 1)
        swaps = [f"R{pivot} ↔ R{row}"] * (move.row != move.k) + [f"C{pivot} ↔ C{subscript(move.column + 1)}"] * (
            move.column != move.k
        )
        unknown = self.factors.columns[move.row] + 1 if self.factors else 0
        text = {
            "start": "start",
            "swap": f"{', '.join(swaps)} for the pivot",
            "eliminate": f"R{row} − m R{pivot}, m =",
            "column": f"pivot {move.k + 1}",
            "forward": f"forward: y{row}",
            "back": f"back: x{subscript(unknown)}",
        }[move.kind]
        return {"n": k, "kind": move.kind, "step": text, "value": move.value}

    def summary(self) -> list[str]:
        rows = [] if self.x is None or self.n > SHOWN_WHOLE else self.x
        return [f"x{k + 1} = {', '.join(map(plain, row))}" for k, row in enumerate(rows)]

    def worksheet(self, arithmetic: Arithmetic, length: int) -> Worksheet:
        return worksheet(self, arithmetic)

    def result(self) -> dict[str, Any]:
        factors, n = self.factors, self.n
        if factors is None:
            return {}
        zero, one, done = self.arithmetic.number(0), self.arithmetic.number(1), self.ending == "done"
        below, packed = np.tri(n, k=-1, dtype=bool), factors.matrix[:, :n]
        return {
            "x": None if self.x is None else self.x[:, 0] if self.x.shape[1] == 1 else self.x,
            "L": np.where(below, packed, np.where(below.T, zero, one)) if done else None,
            "U": np.where(below, zero, packed) if done else None,
            "rows": factors.rows,
            "columns": factors.columns,
            "condition": self.truth and self.truth.condition,
            **{key: None if value != value else value for key, value in self.measures().items()},
            "operations": factors.operations,
        }

    def measures(self) -> dict[str, float]:
        return {"residual": self.residual, "error": self.relative_error, "growth": self.growth}

    def solution_text(self) -> str:
        digits = min(self.arithmetic.digits, 6)
        return f"x = ({', '.join(pretty(value, digits) for value in self.x[:, 0])})"


def _growth(packed: Any, a: Any) -> float:
    return float(abs(np.triu(doubles(packed))).max() / abs(doubles(a)).max())


def _relative(difference: Any, size: Any) -> float:
    """In the ∞-norm, for the worst right-hand side."""
    ratios = [
        top / (bottom or 1) for top, bottom in zip(abs(difference).max(axis=0), abs(size).max(axis=0), strict=True)
    ]
    return float(min(max(ratios), 1e308))


def _read_pivots(inputs: Inputs) -> list[tuple[int, int | None]]:
    places = [re.fullmatch(r"\(?(\d{1,4})(?:[\s,]+(\d{1,4}))?\)?", item) for item in items(inputs.text("pivots"))]
    if not all(places):
        raise InputError("Each pivot is a row, or a row and a column, counted from 1, as in 2; 3,3.", "pivots")
    return [(int(place[1]), int(place[2]) if place[2] else None) for place in places if place]


_PIVOTING: dict[str, elimination.Pivoting] = {
    "no-pivoting": elimination.no_pivoting,
    "partial": elimination.partial_pivoting,
    "complete": elimination.complete_pivoting,
}

TOPIC = Topic(
    "linear",
    "solve Ax = b by Gaussian elimination",
    {
        "no-pivoting": "No pivoting",
        "partial": "Partial pivoting",
        "complete": "Complete pivoting",
        "manual": "I click the pivots",
    },
    (
        Field(
            "A",
            "A",
            "a square matrix: [1 2; 3 4], NumPy's brackets, rows of text, hilb(8) or rand(500)",
            "matrix",
            leads=True,
        ),
        Field("b", "b", "the right-hand side, or a column for each of several", "matrix", optional=True, leads=True),
        Field(
            "pivots", "Pivots", "each pivot's row, or row,column, from 1", "list", methods=("manual",), optional=True
        ),
        PARAMETERS,
        attempt_field("multipliers and new entries row by row, then the unknowns from the last"),
    ),
)
RUN = LinearRun
