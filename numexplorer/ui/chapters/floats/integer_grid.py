"""The same bits cut into integers of 1, 2, 4 and 8 bytes."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from numexplorer.model.chapters.floats.bits import Bits
from numexplorer.ui.theme import theme
from numexplorer.ui.widgets.figure import Figure


class IntegerGrid(Figure):
    def __init__(self) -> None:
        super().__init__("The same bits as integers")
        self.rows: list[tuple[str, list[str]]] = []

    def show_bits(self, bits: Bits) -> None:
        self.rows = [("hex", [f"{byte:02x}" for byte in bits.integers(1, signed=False)])]
        for size in (1, 2, 4, 8):
            padded = ", padded" if 8 * size > bits.format.width else ""
            for name, signed in ((f"{size}-byte unsigned", False), (f"signed{padded}", True)):
                self.rows.append((name, [str(value).replace("-", "−") for value in bits.integers(size, signed)]))
        self.setAccessibleDescription(". ".join(f"{name}: {' '.join(cells)}" for name, cells in self.rows))
        self.update()

    def paint_figure(self, painter: QPainter, area: QRectF) -> None:
        painter.setFont(theme().font(0.96))
        margin = QFontMetricsF(painter.font()).horizontalAdvance("8-byte unsigned  ")
        height = min(area.height() / 9.8, 2.6 * theme().pixels)
        for k, (name, cells) in enumerate(self.rows):
            top, width = area.top() + height * (k + 0.2 * ((k + 1) // 2)), (area.width() - margin) / len(cells)
            painter.setPen(theme().colour("muted"))
            heading = QRectF(area.left(), top, margin - 6, height)
            painter.drawText(heading, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, name)
            for j, text in enumerate(cells):
                box = QRectF(area.left() + margin + j * width, top, width, height).adjusted(1, 1, -1, -1)
                painter.fillRect(box, theme().colour("accent" if k else "muted", 0.08 if k % 2 else 0.16))
                painter.setPen(theme().colour("text"))
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
