"""What the matrices look like at one step of an elimination."""

from collections.abc import Sequence

import numpy as np

from numexplorer.model.chapters.systems.linear.methods import SHOWN_WHOLE, Answer
from numexplorer.model.chapters.systems.linear.problem import Problem
from numexplorer.model.chapters.systems.linear.steps import Step
from numexplorer.model.core.numbers import Array
from numexplorer.model.notation import subscript, tex
from numexplorer.ui.widgets.plots.heat import heat_image
from numexplorer.ui.widgets.tables.matrices import Block, Mark, Place

_UNKNOWN = np.array(None)
_FORWARD = r"b_i-\sum_{j\lt i}l_{ij}\,y_j"
_BACK = r"\frac{1}{u_{ii}}\left(y_i-\sum_{j\gt i}u_{ij}\,x_j\right)"


class Stage:
    def __init__(self, problem: Problem, steps: Sequence[Step], index: int, answer: Answer | None) -> None:
        self.problem, self.steps, self.index, self.step = problem, steps, index, steps[index]
        self.n, self.move = n, move = problem.n, self.step.move
        self.digits = min(problem.arithmetic.digits, 5 if n < 5 else 3 if n < 8 else 2)
        self.substituting = move.kind in ("forward", "back")
        at_end = index == len(steps) - 1
        self.zero_pivot = answer.stuck_at if at_end and answer and answer.ending == "zero-pivot" else None
        if n <= SHOWN_WHOLE:
            i, j = np.indices((n, n))
            self.below = i > j
            in_this_column = (j == move.k) & (i <= move.row) & (move.kind == "eliminate")
            self.cleared = self.below & (self.substituting | (j < move.k) | in_this_column)  # holds a multiplier by now
            self.packed = self.step.matrix[:, :n].astype(object)
            self.reordered = self.step.columns != sorted(self.step.columns)

    def next_pivot(self) -> int | None:
        """Which pivot a click would choose, if this step stands between two columns."""
        move = self.move
        k = 0 if move.kind == "start" else move.k + 1 if move.kind == "eliminate" and move.row == self.n - 1 else None
        if self.zero_pivot is not None and move.kind != "swap":
            k = self.zero_pivot
        return k if k is not None and k < self.n - 1 else None

    def _block(self, title: str, values: Array, marks: dict[Place, Mark] | None = None) -> Block:
        values = np.asarray(values, object).reshape(self.n, -1)
        faint: dict[Place, Mark] = {(i, j): "faint" for (i, j), x in np.ndenumerate(values) if x is None or x == 0}
        return Block(title, values, self.digits, faint | (marks or {}), most=16)

    def reduced(self) -> Array:
        """[A | b] as it now stands, with zeros where it has been cleared."""
        matrix = self.step.matrix.astype(object)
        matrix[:, : self.n][self.cleared] = 0
        return matrix

    def working(self, choosing: int | None) -> list[Block | str]:
        move, n = self.move, self.n
        if n > SHOWN_WHOLE:
            return [Block("L and U in place", image=heat_image(self.step.matrix, *self._heat_range()))]
        if self.substituting:
            return self._substitution()
        matrix, marks = self.reduced(), dict[Place, Mark]()
        columns = range(move.k, matrix.shape[1])
        if move.kind == "eliminate":
            marks |= {(move.k, j): "used" for j in columns}
            marks |= {(move.row, j): "changed" for j in columns}
        if move.kind == "swap":
            marks |= {(i, j): "changed" for i in (move.k, move.row) for j in columns if move.row != move.k}
            marks |= {(i, j): "changed" for i in range(n) for j in (move.k, move.column) if move.column != move.k}
        if move.kind != "start":
            marks[move.k, move.k] = "pivot"
        if self.zero_pivot is not None:
            marks = {(self.zero_pivot, self.zero_pivot): "pivot"}
        block = self._block("A | b" if self.problem.sides else "A", matrix, marks)
        block.divider, block.outline = n, None if choosing is None else ((choosing, choosing), (n - 1, n - 1))
        return [block]

    def _heat_range(self) -> tuple[float, float]:
        sizes = np.concatenate([step.matrix.ravel() for step in (self.steps[0], self.steps[-1])]).astype(float)
        low, high = np.percentile(sizes[np.isfinite(sizes)], [3, 100]) if np.isfinite(sizes).any() else (0, 1)
        return low, high

    def _known(self) -> range:
        """The unknowns that a substitution has found before this step."""
        return range(self.move.row) if self.move.kind == "forward" else range(self.move.row + 1, self.n)

    def _right_side(self) -> Array:
        if self.move.kind == "forward":
            return self.problem.given[self.step.rows, self.n :]
        return next(step.move.unknowns for step in self.steps if step.move.kind == "forward")

    def _substitution(self) -> list[Block | str]:
        i, forward, known, sides = self.move.row, self.move.kind == "forward", self._known(), range(self.problem.sides)
        unknowns = np.full(self.move.unknowns.shape, None)
        unknowns[[*known, i]] = self.move.unknowns[[*known, i]]
        used: dict[Place, Mark] = {(i, j): "used" for j in known}
        found: dict[Place, Mark] = {(k, j): "changed" if k == i else "used" for k in (*known, i) for j in sides}
        return [
            self._block("L" if forward else "U", self.lower() if forward else self.upper(), used | {(i, i): "pivot"}),
            self._block("y" if forward else "Q⁻¹x" if self.reordered else "x", unknowns, found),
            "=",
            self._block("Pb" if forward else "y", self._right_side(), {(i, j): "used" for j in sides}),
        ]

    def lower(self) -> Array:
        return np.where(self.cleared, self.packed, np.where(self.below, _UNKNOWN, np.eye(self.n, dtype=int)))

    def upper(self) -> Array:
        """A row belongs to U once everything left of its diagonal is cleared."""
        unfinished = self.cleared.sum(axis=1) < np.arange(self.n)
        return np.where(self.below, 0, np.where(unfinished[:, None], _UNKNOWN, self.packed))

    def factors(self, view: str) -> list[Block | str]:
        move, eye = self.move, np.eye(self.n, dtype=int)
        new: dict[Place, Mark] = {(move.row, move.k): "changed"} if move.kind == "eliminate" else {}
        lower, upper = self._block("L", self.lower(), new), self._block("U", self.upper())
        p = self._block("P", eye[self.step.rows])
        q = [self._block("Q", eye[:, self.step.columns])] if self.reordered else []
        if view == "m":
            k = max(0, self.n - 2) if self.substituting else move.k
            # As it was when it was applied: later swaps reorder the multipliers in L.
            then = next((s for s in reversed(self.steps) if s.move.kind == "eliminate" and s.move.k == k), self.step)
            inverse = eye.astype(object)
            inverse[k + 1 :, k] = np.where(self.cleared[k + 1 :, k], then.matrix[k + 1 :, k], _UNKNOWN)
            m = inverse.copy()
            m[k + 1 :, k] = [None if value is None else -value for value in inverse[k + 1 :, k]]
            return [self._block(f"M{subscript(k + 1)}", m, new), self._block(f"M{subscript(k + 1)}⁻¹", inverse, new)]
        if view == "packed":
            marks: dict[Place, Mark] = {(int(i), int(j)): "used" for i, j in np.argwhere(self.cleared)}
            return [self._block("L (shaded) and U in place of A", self.packed, marks | new)]
        if view == "permuted":
            return ["AQ =" if q else "A =", self._block("P⁻¹L", self.lower()[np.argsort(self.step.rows)]), upper]
        alone: dict[str, list[Block | str]] = {"P": [p, *q], "L": [lower], "U": [upper]}
        return alone.get(view) or [p, "A", *q, "=", lower, upper]

    def latex(self) -> str:
        move, k, i, j = self.move, self.move.k + 1, self.move.row + 1, self.move.column + 1
        if move.value is None:  # the start
            return r"\mathrm{A}\mathbf{x}=\mathbf{b}"
        value = tex(move.value, self.digits + 1)
        if move.kind == "column":
            return rf"\text{{column {k} cleared, with the pivot }}{value}"
        if move.kind == "swap":
            rows, columns = rf"R_{{{k}}}\leftrightarrow R_{{{i}}}", rf"C_{{{k}}}\leftrightarrow C_{{{j}}}"
            return r",\quad ".join([rows] * (i != k) + [columns] * (j != k) + [rf"\text{{for the pivot }}{value}"])
        if move.kind == "eliminate":
            top, bottom = (tex(x, self.digits) for x in self.steps[self.index - 1].matrix[[move.row, move.k], move.k])
            m = tex(move.value, self.digits + 1, operand=True)
            return rf"m=\frac{{{top}}}{{{bottom}}}={value},\qquad R_{{{i}}}\leftarrow R_{{{i}}}-{m}\,R_{{{k}}}"
        return self._substitution_latex(value)

    def _substitution_latex(self, value: str) -> str:
        a, i, forward = self.step.matrix, self.move.row, self.move.kind == "forward"
        name = f"y_{{{i + 1}}}" if forward else f"x_{{{self.step.columns[i] + 1}}}"
        if self.n > 4:
            return f"{name}={_FORWARD if forward else _BACK}={value}"
        terms = tex(self._right_side()[i, 0], self.digits)
        for j in self._known():
            entry, unknown = (tex(x, self.digits, operand=True) for x in (a[i, j], self.move.unknowns[j, 0]))
            terms += rf"-{entry}\cdot {unknown}"
        if forward:
            return f"{name}={terms}={value}" if i else f"{name}={value}"
        return rf"{name}=\frac{{{terms}}}{{{tex(a[i, i], self.digits)}}}={value}"
