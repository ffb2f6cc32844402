"""What the matrices look like at one step of an elimination."""

from typing import Any

import numpy as np

from numexplorer.model.chapters.systems.linear.methods import SHOWN_WHOLE
from numexplorer.model.chapters.systems.linear.topic import LinearRun
from numexplorer.model.notation import subscript, tex
from numexplorer.ui.widgets.plots.heat import heat_image
from numexplorer.ui.widgets.tables.matrices import Block, Mark, Place

_UNKNOWN: Any = None


class Stage:
    def __init__(self, run: LinearRun, index: int) -> None:
        self.run, self.n, self.step = run, run.n, run.steps[index]
        self.move = move = self.step.move
        self.digits = min(run.arithmetic.digits, 5 if run.n < 5 else 3 if run.n < 8 else 2)
        self.substituting = move.kind in ("forward", "back")
        if run.n <= SHOWN_WHOLE:
            # Which places below the diagonal hold a multiplier by now.
            i, j = np.indices((run.n, run.n))
            self.cleared = (i > j) & (
                self.substituting | (j < move.k) | ((j == move.k) & (i <= move.row) & (move.kind == "eliminate"))
            )
            self.packed = self.step.matrix[:, : run.n].astype(object)

    def _block(self, title: str, values: Any, marks: dict[Place, Mark] | None = None, **more: Any) -> Block:
        values = np.asarray(values, object).reshape(self.n, -1)
        faint: dict[Place, Mark] = {
            (i, j): "faint" for (i, j), value in np.ndenumerate(values) if value is None or value == 0
        }
        return Block(title, values, self.digits, faint | (marks or {}), most=16, **more)

    def reduced(self) -> Any:
        """[A | b] as it now stands, with zeros where it has been cleared."""
        matrix = self.step.matrix.astype(object)
        matrix[:, : self.n][self.cleared] = 0
        return matrix

    def working(self, choosing: int | None) -> list[Block | str]:
        move, n = self.move, self.n
        if n > SHOWN_WHOLE:
            return [
                Block(
                    "L and U in place",
                    image=heat_image(self.step.matrix, *self._heat_range()),
                )
            ]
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
        if self.step is self.run.steps[-1] and self.run.ending == "zero-pivot":
            marks = {(self.run.stuck_at, self.run.stuck_at): "pivot"}
        outline = None if choosing is None else ((choosing, choosing), (n - 1, n - 1))
        return [self._block("A | b" if matrix.shape[1] > n else "A", matrix, marks, divider=n, outline=outline)]

    def _heat_range(self) -> tuple[float, float]:
        sizes = np.concatenate([step.matrix.ravel() for step in (self.run.steps[0], self.run.steps[-1])]).astype(float)
        low, high = np.percentile(sizes[np.isfinite(sizes)], [3, 100]) if np.isfinite(sizes).any() else (0, 1)
        return low, high

    def _substitution(self) -> list[Block | str]:
        run, i, forward = self.run, self.move.row, self.move.kind == "forward"
        known = range(i) if forward else range(i + 1, self.n)
        whole = run.y if forward else None if run.x is None else run.x[list(self.step.columns)]
        unknowns = np.full(run.y.shape, None)
        for k in (*known, i) if whole is not None else ():
            unknowns[k] = np.asarray(whole)[k]
        given = run.given[list(self.step.rows), self.n :] if forward else run.y
        sides = range(given.shape[1])
        used: dict[Place, Mark] = {(i, j): "used" for j in known}
        found: dict[Place, Mark] = {(k, j): "changed" if k == i else "used" for k in (*known, i) for j in sides}
        matrix = self._block(
            "L" if forward else "U", self.lower() if forward else self.upper(), used | {(i, i): "pivot"}
        )
        name = "y" if forward else "x" if self._unpermuted(self.step.columns) else "Q⁻¹x"
        return [
            matrix,
            self._block(name, unknowns, found),
            "=",
            self._block("Pb" if forward else "y", given, {(i, j): "used" for j in sides}),
        ]

    @staticmethod
    def _unpermuted(order: tuple[int, ...]) -> bool:
        return list(order) == sorted(order)

    def lower(self) -> Any:
        return np.where(
            self.cleared, self.packed, np.where(np.tri(self.n, k=-1, dtype=bool), _UNKNOWN, np.eye(self.n, dtype=int))
        )

    def upper(self) -> Any:
        """A row belongs to U once everything left of its diagonal is cleared."""
        matrix = np.where(np.tri(self.n, k=-1, dtype=bool), 0, self.packed)
        unfinished = np.array([self.cleared[i].sum() < i for i in range(self.n)])
        return np.where(unfinished[:, None] & ~np.tri(self.n, k=-1, dtype=bool), _UNKNOWN, matrix)

    def factors(self, view: str) -> list[Block | str]:
        move, eye = self.move, np.eye(self.n, dtype=int)
        new: dict[Place, Mark] = {(move.row, move.k): "changed"} if move.kind == "eliminate" else {}
        p, lower, upper = (
            self._block("P", eye[list(self.step.rows)]),
            self._block("L", self.lower(), new),
            self._block("U", self.upper()),
        )
        q = [] if self._unpermuted(self.step.columns) else [self._block("Q", eye[:, list(self.step.columns)])]
        if view == "m":
            k = max(0, self.n - 2) if self.substituting else move.k
            # As it was when it was applied: later swaps reorder the multipliers in L.
            then = next(
                (s for s in reversed(self.run.steps) if s.move.kind == "eliminate" and s.move.k == k), self.step
            )
            inverse = eye.astype(object)
            inverse[k + 1 :, k] = np.where(self.cleared[k + 1 :, k], then.matrix[k + 1 :, k], None)
            m = inverse.copy()
            m[k + 1 :, k] = [None if value is None else -value for value in inverse[k + 1 :, k]]
            return [self._block(f"M{subscript(k + 1)}", m, new), self._block(f"M{subscript(k + 1)}⁻¹", inverse, new)]
        if view == "packed":
            marks: dict[Place, Mark] = {(int(i), int(j)): "used" for i, j in np.argwhere(self.cleared)}
            return [self._block("L (shaded) and U in place of A", self.packed, marks | new)]
        if view == "permuted":
            return ["AQ =" if q else "A =", self._block("P⁻¹L", self.lower()[np.argsort(self.step.rows)]), upper]
        return {"P": [p, *q], "L": [lower], "U": [upper]}.get(view) or [p, "A", *q, "=", lower, upper]  # type: ignore[return-value]

    def latex(self) -> str:
        move, k, i = self.move, self.move.k + 1, self.move.row + 1
        value = tex(move.value, self.digits + 1) if move.value is not None else ""
        if move.kind == "start":
            return r"\mathrm{A}\mathbf{x}=\mathbf{b}"
        if move.kind == "column":
            return rf"\text{{column {k} cleared, with the pivot }}{value}"
        if move.kind == "swap":
            swaps = [rf"R_{{{k}}}\leftrightarrow R_{{{i}}}"] * (i != k) + [
                rf"C_{{{k}}}\leftrightarrow C_{{{move.column + 1}}}"
            ] * (move.column != move.k)
            return r",\quad ".join([*swaps, rf"\text{{for the pivot }}{value}"])
        if move.kind == "eliminate":
            before = self.run.steps[next(n for n, step in enumerate(self.run.steps) if step is self.step) - 1].matrix
            ratio = (
                rf"\frac{{{tex(before[move.row, move.k], self.digits)}}}{{{tex(before[move.k, move.k], self.digits)}}}"
            )
            return (
                rf"m={ratio}={value},\qquad R_{{{i}}}\leftarrow "
                rf"R_{{{i}}}-{tex(move.value, self.digits + 1, operand=True)}\,R_{{{k}}}"
            )
        return self._substitution_latex(value)

    def _substitution_latex(self, value: str) -> str:
        run, i, forward = self.run, self.move.row, self.move.kind == "forward"
        assert run.factors is not None
        a, order = run.factors.matrix, run.factors.columns
        name = f"y_{{{i + 1}}}" if forward else f"x_{{{order[i] + 1}}}"
        if self.n > 4 or run.x is None:
            rule = (
                r"b_i-\sum_{j\lt i}l_{ij}\,y_j"
                if forward
                else r"\frac{1}{u_{ii}}\left(y_i-\sum_{j\gt i}u_{ij}\,x_j\right)"
            )
            return f"{name}={rule}={value}"
        first = run.given[run.factors.rows[i], self.n] if forward else run.y[i, 0]
        known = (
            [(j, run.y[j, 0]) for j in range(i)] if forward else [(j, run.x[order[j], 0]) for j in range(i + 1, self.n)]
        )
        terms = tex(first, self.digits) + "".join(
            rf"-{tex(a[i, j], self.digits, operand=True)}\cdot {tex(x, self.digits, operand=True)}" for j, x in known
        )
        if forward:
            return f"{name}={terms}={value}" if known else f"{name}={value}"
        return rf"{name}=\frac{{{terms}}}{{{tex(a[i, i], self.digits)}}}={value}"
