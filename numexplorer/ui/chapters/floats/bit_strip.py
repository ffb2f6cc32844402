"""A bit pattern as a row of boxes to click, with its hex digits beneath."""

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPen
from PySide6.QtWidgets import QSizePolicy

from numexplorer.model.chapters.floats.bits import Bits
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme
from numexplorer.ui.widgets.figure import Figure

SIGN, EXPONENT, FRACTION = 3, 2, 0  # series colours
_CENTRE = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


@guarded
class BitStrip(Figure):
    flipped = Signal(int)  # counted from the left

    def __init__(self) -> None:
        super().__init__("Bits. Shift with an arrow picks one, and Enter flips it")
        self.bits: Bits | None = None
        self.found: str | None = None  # the bits of f so far, while they are being worked out
        self.boxes: list[QRectF] = []
        self._picked = 0
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, round(6.2 * theme().pixels))

    def show_bits(self, bits: Bits, found: str | None) -> None:
        self.bits, self.found = bits, found
        self.setAccessibleDescription(bits.binary)
        self.update()

    def paint_figure(self, painter: QPainter, area: QRectF) -> None:
        if (bits := self.bits) is None:
            return
        em, count, first_of_f = theme().pixels, bits.format.width, 1 + bits.format.exponent_bits
        width = min(3.2 * em, area.width() / count)
        left, top = area.center().x() - count * width / 2, area.center().y() - 1.4 * em
        self.boxes = [QRectF(left + k * width, top, width, 2.7 * em) for k in range(count)]
        digits = bits.binary if self.found is None else (bits.binary[:first_of_f] + self.found).ljust(count)
        painter.setFont(theme().font(min(1.5, 0.95 * width / em), bold=True))
        for k, (box, digit) in enumerate(zip(self.boxes, digits, strict=True)):
            colour = SIGN if k == 0 else EXPONENT if k < first_of_f else FRACTION
            newest = self.found and k == first_of_f + len(self.found) - 1
            ringed = newest or (self.hasFocus() and k == self._picked % count)
            painter.setPen(QPen(theme().colour("text"), 2) if ringed else QPen(Qt.PenStyle.NoPen))
            painter.setBrush(theme().colour(colour, {"1": 1, "0": 0.18}.get(digit, 0.06)))
            painter.drawRoundedRect(box.adjusted(0.8, 0, -0.8, 0), 3, 3)
            painter.setPen(theme().colour("card" if digit == "1" else "text"))
            painter.drawText(box, _CENTRE, digit)
        painter.setFont(theme().font())
        names = [
            ("s", SIGN, 0, 0),
            (f"exponent e = {bits.e}", EXPONENT, 1, first_of_f - 1),
            ("fraction f", FRACTION, first_of_f, count - 1),
        ]
        for name, colour, first, last in names:
            painter.setPen(theme().colour(colour))
            painter.drawText(self.boxes[first].united(self.boxes[last]).translated(0, -2.2 * em), _CENTRE, name)
        for k, digit in enumerate(bits.hex if self.found is None else ""):
            group = self.boxes[4 * k].united(self.boxes[4 * k + 3])
            painter.setPen(theme().colour("border"))
            painter.drawLine(group.adjusted(3, 0, -3, 4).bottomLeft(), group.adjusted(3, 0, -3, 4).bottomRight())
            painter.setPen(theme().colour("text"))
            painter.drawText(group.translated(0, 2.35 * em), _CENTRE, digit)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for k, box in enumerate(self.boxes):
            if box.contains(event.position()) and event.button() == Qt.MouseButton.LeftButton:
                self._picked = k
                self.flipped.emit(k)
                return

    def keyPressEvent(self, event: QKeyEvent) -> None:
        moves: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
        if event.key() in moves and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._picked += moves[event.key()]
            self.update()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.boxes:
            self.flipped.emit(self._picked % len(self.boxes))
        else:
            event.ignore()
