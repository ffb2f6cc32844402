"""A plot's axes on paper, where the widget's own cannot go."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPen

from numexplorer.ui.theme import theme
from numexplorer.ui.widgets.plots.axis import Axis
from numexplorer.ui.widgets.plots.canvas import View

_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip


def inner_box(area: QRectF, view: View, x_axis: Axis, y_axis: Axis | None) -> QRectF:
    em = theme().pixels
    marks, title = y_axis.labels(*view[2:], area.height() - 3 * em) if y_axis else ({}, "")
    widest = max(map(QFontMetricsF(theme().font(0.92)).horizontalAdvance, marks.values()), default=0)
    return area.adjusted(widest + em * (2.4 if title else 0.9), 4, -em, -em * (3 if x_axis.title else 1.7))


def paint_axes(
    painter: QPainter, area: QRectF, box: QRectF, view: View, x_axis: Axis, y_axis: Axis | None, grid: bool
) -> None:
    em = theme().pixels
    across, x_title = x_axis.labels(*view[:2], box.width())
    up, y_title = y_axis.labels(*view[2:], area.height() - 3 * em) if y_axis else ({}, "")
    xs = {box.left() + (x - view.left) / view.width * box.width(): text for x, text in across.items()}
    ys = {box.top() + (view.top - y) / view.height * box.height(): text for y, text in up.items()}
    if grid:
        painter.setPen(QPen(theme().colour("grid"), 0.8))
        uprights = [QLineF(x, box.top(), x, box.bottom()) for x in xs]
        painter.drawLines(uprights + [QLineF(box.left(), y, box.right(), y) for y in ys])
    painter.setPen(QPen(theme().colour("muted"), 0.8))
    painter.setFont(theme().font(0.92))
    bottom, left = QLineF(box.bottomLeft(), box.bottomRight()), QLineF(box.topLeft(), box.bottomLeft())
    painter.drawLines([bottom, left] if y_axis else [bottom])
    for x, text in xs.items():
        painter.drawLine(QLineF(x, box.bottom(), x, box.bottom() + 4))
        painter.drawText(QRectF(x - 50, box.bottom() + 5, 100, 1.2 * em), _CENTRED, text)
    for y, text in ys.items():
        painter.drawLine(QLineF(box.left() - 4, y, box.left(), y))
        painter.drawText(QRectF(box.left() - 107, y - em, 100, 2 * em), _RIGHT, text)
    painter.setPen(theme().colour("text"))
    painter.setFont(theme().font())
    painter.drawText(QRectF(box.left(), box.bottom() + 1.7 * em, box.width(), 1.3 * em), _CENTRED, x_title)
    painter.save()
    painter.translate(area.left(), box.bottom())
    painter.rotate(-90)
    painter.drawText(QRectF(0, 0, box.height(), 1.3 * em), _CENTRED, y_title)
    painter.restore()
