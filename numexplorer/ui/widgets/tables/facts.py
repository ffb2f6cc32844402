"""A few rows of figures, which can double as a legend."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPainter
from PySide6.QtWidgets import QSizePolicy

from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme
from numexplorer.ui.widgets.figure import Figure
from numexplorer.ui.widgets.plots.canvas import MARKERS, Colour

# A series number gives the row its marker, another colour a swatch, and None nothing.
Row = tuple[Colour | None, Sequence[str]]


@guarded
class Facts(Figure):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.setMinimumSize(0, 0)
        self.header: Sequence[str] = ()
        self.rows: Sequence[Row] = ()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_rows(self, header: Sequence[str], rows: Sequence[Row]) -> None:
        """A row with fewer cells than the others lets its last one run on."""
        resized = (len(rows), bool(header)) != (len(self.rows), bool(self.header))
        self.header, self.rows = header, rows
        self.setAccessibleDescription("; ".join(", ".join(cells) for _, cells in self._lines()))
        if resized:
            self.updateGeometry()
        self.update()

    def _lines(self) -> list[Row]:
        return [*([(None, self.header)] if self.header else []), *self.rows]

    def sizeHint(self) -> QSize:
        return QSize(0, round(1.42 * theme().pixels * len(self._lines())))

    def paint_figure(self, painter: QPainter, area: QRectF) -> None:
        lines, em = self._lines(), theme().pixels
        count = max((len(cells) for _, cells in lines), default=0)
        indent = 1.3 * em if any(colour is not None for colour, _ in lines) else 0
        columns = [[cells[c] for _, cells in lines if c + 1 < len(cells) or len(cells) == count] for c in range(count)]
        for scale in (0.96, 0.88, 0.8):  # smaller type before cut text
            metrics = QFontMetricsF(font := theme().font(scale))
            widths = [max(map(metrics.horizontalAdvance, column)) for column in columns]
            gap = (area.width() - indent - sum(widths)) / max(1, count - 1)
            if gap >= 6:
                break
        painter.setFont(font)
        for k, (colour, cells) in enumerate(lines):
            box = QRectF(area.left(), area.top() + 1.42 * em * k, area.width(), 1.42 * em)
            if colour is not None:
                self._key(painter, box, colour)
            painter.setPen(theme().colour("muted" if self.header and k == 0 else "text"))
            box.setLeft(area.left() + indent)
            for width, text in zip(widths, cells, strict=False):
                shown = metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width() + 1)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, shown)
                box.setLeft(box.left() + width + min(max(gap, 6), 3 * em))

    def _key(self, painter: QPainter, box: QRectF, colour: Colour) -> None:
        side = 0.85 * theme().pixels
        if isinstance(colour, int):
            painter.setPen(theme().colour(colour))
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, MARKERS[colour % len(MARKERS)])
        elif colour != "card":
            painter.setPen(theme().colour("border"))
            painter.setBrush(theme().colour(colour))
            painter.drawRect(QRectF(box.left(), box.center().y() - side / 2, side, side))
