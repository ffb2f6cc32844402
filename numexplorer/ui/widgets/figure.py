"""A picture that is no plot, painted to fit any rectangle."""

import sys

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import themes


@guarded
class Figure(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(60, 40)
        themes.changed.connect(self.updateGeometry)

    def paint_figure(self, painter: QPainter, area: QRectF) -> None:
        raise NotImplementedError

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            try:
                self.paint_figure(painter, QRectF(self.rect()))
            except Exception:  # one that left a paint would take the painter down with it
                sys.excepthook(*sys.exc_info())
