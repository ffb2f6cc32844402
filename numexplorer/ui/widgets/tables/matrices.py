"""Matrices side by side, with entries marked, scaled to fit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF, Qt, Signal, SignalInstance
from PySide6.QtGui import QFontMetricsF, QImage, QMouseEvent, QPainter, QPen

from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal
from numexplorer.model.core.table import Cell
from numexplorer.model.notation import plain, pretty, subscript
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import PAPER, theme
from numexplorer.ui.widgets.figure import Figure

Place = tuple[int, int]
Mark = Literal["pivot", "changed", "used", "faint"]
_CENTRE = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


@dataclass
class Block:
    """One matrix or vector. `values` may hold None for an entry not yet known, and text."""

    title: str
    values: object = None
    digits: int = 4
    marks: Mapping[Place, Mark] = field(default_factory=dict)
    divider: int | None = None  # a bar before this column
    outline: tuple[Place, Place] | None = None  # first and last entry of a framed part
    most: int = 13  # rows or columns; beyond it the middle ones are left out
    image: QImage | None = None  # in place of entries

    def __post_init__(self) -> None:
        if self.image is not None:
            return
        values = np.asarray(self.values)
        self.entries = values[:, None] if values.ndim == 1 else values
        self.rows, self.columns = (self._kept(count) for count in self.entries.shape)
        self.cells = [[self._text(i, j) for j in self.columns] for i in self.rows]

    def _kept(self, count: int) -> list[int]:
        """−1 stands for those left out."""
        return list(range(count)) if count <= self.most else [*range(self.most - 3), -1, count - 2, count - 1]

    def _text(self, i: int, j: int) -> str:
        if min(i, j) < 0:
            return "⋱" if i == j else "⋮" if i < 0 else "⋯"
        value = self.entries[i, j]
        if value is None or isinstance(value, str):
            return value or "·"
        if self.digits < 3 and value and not 0.001 <= abs(value) < 1e5:  # a crowded matrix has no room for ×10
            return plain(value, self.digits).replace("-", "−")
        return pretty(value, self.digits) if value else "0"


def system_blocks(system: Tridiagonal, letter: str, first: int, row: int) -> list[Block | str]:
    """A tridiagonal system with one row marked. Of a large one, only the two ends are made."""
    n = len(system.diagonal)
    rows = list(range(n)) if n <= 7 else [*range(6), n - 2, n - 1]
    at = rows.index(row) if row in rows else -1
    matrix = system.dense(rows)
    marks: dict[Place, Mark] = {
        (i, j): "changed" if i == at else "faint" for (i, j), v in np.ndenumerate(matrix) if (i == at) == (v != 0)
    }
    unknowns = np.array([letter + subscript(first + i) for i in rows], object)
    return [
        Block("", matrix, 3, marks, most=7),
        Block("", unknowns, most=7),
        "=",
        Block("", system.right[rows], 3, {(at, 0): "changed"}, most=7),
    ]


@guarded
class Matrices(Figure):
    clicked = Signal(int, int)  # an entry of the first block
    double_clicked = Signal(int, int)

    def __init__(self, name: str, largest: float = 1.5) -> None:
        super().__init__(name)
        self.parts: Sequence[Block | str] = ()
        self.boxes: list[tuple[QRectF, Block, Place]] = []  # where each entry was painted
        self._largest = largest

    def show_parts(self, *parts: Block | str) -> None:
        """Blocks, and signs such as = between them."""
        self.parts, self.boxes = parts, []
        blocks = [part for part in parts if isinstance(part, Block) and part.image is None]
        self.setAccessibleDescription(". ".join(f"{b.title}: {'; '.join(map(' '.join, b.cells))}" for b in blocks))
        self.update()

    def _widths(self, part: Block | str, metrics: QFontMetricsF, em: float) -> list[float]:
        if isinstance(part, str):
            return [metrics.horizontalAdvance(part)]
        if part.image is not None:
            return [16 * em]
        return [max(map(metrics.horizontalAdvance, column)) + 0.9 * em for column in zip(*part.cells, strict=True)]

    def paint_figure(self, painter: QPainter, area: QRectF) -> None:
        self.boxes = []
        if theme() is PAPER:
            self.update()  # for the boxes to be those on the screen again
        em, metrics = theme().pixels, QFontMetricsF(theme().font())
        widths = [self._widths(part, metrics, em) for part in self.parts]
        titles = [0 if isinstance(part, str) else metrics.horizontalAdvance(part.title) for part in self.parts]
        spans = [max(sum(w), title) + 0.9 * em for w, title in zip(widths, titles, strict=True)]
        heights = [0 if isinstance(p, str) else 16 * em if p.image else 1.55 * em * len(p.rows) for p in self.parts]
        if not spans:
            return
        tall = max(heights) + 1.7 * em
        scale = min(self._largest, area.width() / sum(spans), area.height() / tall)
        painter.save()
        painter.translate(area.center().x() - scale * sum(spans) / 2, area.center().y() - scale * tall / 2)
        painter.scale(scale, scale)
        painter.setFont(theme().font())
        left, middle = 0.0, 1.5 * em + max(heights) / 2
        for part, columns, span, height in zip(self.parts, widths, spans, heights, strict=True):
            box = QRectF(left + (span - sum(columns)) / 2, middle - height / 2, sum(columns), height)
            painter.setPen(theme().colour("text" if isinstance(part, str) else "muted"))
            if isinstance(part, str):
                painter.drawText(box.adjusted(0, -em, 0, em), _CENTRE, part)
            else:
                painter.drawText(QRectF(left, box.top() - 1.5 * em, span, 1.3 * em), _CENTRE, part.title)
                self._paint_block(painter, box, part, columns)
            left += span
        painter.restore()

    def _paint_block(self, painter: QPainter, box: QRectF, block: Block, widths: list[float]) -> None:
        painter.setPen(QPen(theme().colour("text"), 1.1))
        for x, tip in ((box.left() - 2, 4), (box.right() + 2, -4)):
            corners = [(x + tip, box.top()), (x, box.top()), (x, box.bottom()), (x + tip, box.bottom())]
            painter.drawPolyline([QPointF(*corner) for corner in corners])
        if block.image is not None:
            painter.drawImage(box.adjusted(2, 2, -2, -2), block.image)
            return
        edges, height = box.left() + np.cumsum([0, *widths]), box.height() / len(block.rows)
        framed = QRectF()
        for r, i in enumerate(block.rows):
            for c, j in enumerate(block.columns):
                cell = QRectF(edges[c], box.top() + r * height, widths[c], height)
                self._paint_entry(painter, cell, block.cells[r][c], block.marks.get((i, j)))
                framed = framed.united(cell) if block.outline and (i, j) in block.outline else framed
                if min(i, j) >= 0:
                    self.boxes.append((painter.transform().mapRect(cell), block, (i, j)))
        if block.divider in block.columns:
            x = edges[block.columns.index(block.divider)]
            painter.setPen(QPen(theme().colour("muted"), 0.8))
            painter.drawLine(QLineF(x, box.top(), x, box.bottom()))
        if not framed.isNull():
            painter.setPen(QPen(theme().colour("accent"), 1.2, Qt.PenStyle.DashLine))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(framed, 3, 3)

    def _paint_entry(self, painter: QPainter, cell: QRectF, text: str, mark: Mark | None) -> None:
        if mark in ("pivot", "changed", "used"):
            # The pivot has a ring as well, so that it is not told by colour alone.
            painter.setPen(QPen(theme().colour(1), 1.3) if mark == "pivot" else QPen(Qt.PenStyle.NoPen))
            colour: str | int = 1 if mark == "pivot" else "accent" if mark == "changed" else "muted"
            painter.setBrush(theme().colour(colour, 0.1 if mark == "used" else 0.2))
            painter.drawRoundedRect(cell.adjusted(1, 1, -1, -1), 4, 4)
        painter.setPen(theme().colour("text", 0.4 if mark == "faint" else 1))
        painter.drawText(cell, _CENTRE, text)

    def entry_at(self, point: QPointF) -> tuple[QRectF, Block, Place] | None:
        return next((entry for entry in self.boxes if entry[0].contains(point)), None)

    def number_at(self, where: QPoint) -> Cell:
        entry = self.entry_at(QPointF(self.mapFromGlobal(where)))
        return entry[1].entries[entry[2]] if entry else None

    def _signal(self, signal: SignalInstance, event: QMouseEvent) -> None:
        entry = self.entry_at(event.position())
        if entry and entry[1] is self.parts[0] and event.button() == Qt.MouseButton.LeftButton:
            signal.emit(*entry[2])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._signal(self.clicked, event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._signal(self.double_clicked, event)
