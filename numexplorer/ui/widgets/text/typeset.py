"""Typeset mathematics: LaTeX through ziamath to SVG."""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache, lru_cache
from types import ModuleType

from PySide6.QtCore import QByteArray, QRectF, QSize, QSizeF, Qt, QTimer
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy, QWidget

from numexplorer.model.core.workers import give_way
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import configure

_SIZE = 24  # formulas are set at this size, and scaled when painted
_PAUSE = 0.16  # seconds: a stream of changes is not set one by one
# A formula takes 20 to 100 ms, too long for the GUI thread. ziamath can set only one at a time.
_SETTER = ThreadPoolExecutor(1, "typesetter")
_IN_USE = threading.Lock()


def _giving_way(method: Callable[..., object]) -> Callable[..., object]:
    def call(*arguments: object, **keywords: object) -> object:
        give_way()
        return method(*arguments, **keywords)

    return call


@cache
def _ziamath() -> ModuleType:
    import ziamath

    ziamath.config.svg2 = False  # Qt knows only SVG 1.1
    # It has no hook for pausing, and tracing would halve its speed. These two are called for every symbol.
    ziamath.nodes.Mnode.__init__ = _giving_way(ziamath.nodes.Mnode.__init__)
    ziamath.drawable.Glyph.draw = _giving_way(ziamath.drawable.Glyph.draw)
    return ziamath


@lru_cache(maxsize=256)
def _svg(latex: str) -> str:
    with _IN_USE:
        svg = _ziamath().Latex(latex, size=_SIZE, color="#010203").svg()
    # Without a stroke width of 0, Qt outlines each letter in SVG and PDF, and all looks bold.
    return svg.replace("<svg ", '<svg stroke-width="0" ', 1)


@lru_cache(maxsize=128)
def picture_of(latex: str, colour: str) -> QSvgRenderer:
    return QSvgRenderer(QByteArray(_svg(latex).replace("#010203", colour).encode()))


def natural_size(picture: QSvgRenderer, pixels: float) -> QSizeF:
    return picture.viewBoxF().size() * (pixels / _SIZE)


@guarded
class Typeset(QWidget):
    """A formula, shrunk if it must be to fit. With `lines`, the height is fixed so that nothing jumps."""

    def __init__(self, name: str, scale: float = 1.25, lines: float | None = None, centred: bool = False) -> None:
        super().__init__()
        configure(self, accessibleName=name)
        self.latex = ""
        self._shown = ""
        self._scale, self._lines, self._centred = scale, lines, centred
        self._changed = 0.0
        self._setting: tuple[str, Future[str]] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._catch_up)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        themes.changed.connect(self.updateGeometry)

    def set_latex(self, latex: str) -> None:
        if latex == self.latex:
            return
        self.latex = latex
        self.setAccessibleDescription(latex)
        hurried = time.perf_counter() - self._changed < _PAUSE
        self._changed = time.perf_counter()
        self.update()  # the old one fades until the new one is set
        self._timer.start(round(1000 * _PAUSE) if hurried else 1)

    def showEvent(self, event: object) -> None:
        self._timer.start(30)  # after the page has been painted

    def _catch_up(self) -> None:
        if self.latex and self.latex != self._shown:
            if not self.isVisible():
                return
            if self._setting is None or self._setting[0] != self.latex:
                if self._setting:
                    self._setting[1].cancel()
                self._setting = self.latex, _SETTER.submit(_svg, self.latex)
            if not self._setting[1].done():
                self._timer.start(5)
                return
        self._shown = self.latex
        self.updateGeometry()
        self.update()

    def _picture(self) -> tuple[QSvgRenderer, QSizeF]:
        picture = picture_of(self._shown, theme().text)
        return picture, natural_size(picture, theme().pixels * self._scale)

    def sizeHint(self) -> QSize:
        if self._lines or not self._shown:
            return QSize(0, round((self._lines or 1.1 * bool(self.latex)) * theme().pixels * self._scale))
        return QSize(0, math.ceil(self._picture()[1].height()) + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._shown:
            return
        picture, size = self._picture()
        room = QSizeF(self.size())
        if size.width() > room.width() or size.height() > room.height():
            # Beyond a point it is better to lose the end than to read none of it.
            widest = QSizeF(max(room.width(), 0.62 * size.width()), room.height())
            size = size.scaled(widest, Qt.AspectRatioMode.KeepAspectRatio)
        left = max(0, room.width() - size.width()) / 2 if self._centred else 0
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self._shown == self.latex and self.isEnabled() else 0.3)
            picture.render(painter, QRectF(left, (room.height() - size.height()) / 2, size.width(), size.height()))
            if size.width() > room.width() + 1:
                end = QRectF(room.width() - 18, 0, 18, room.height())
                painter.fillRect(end, theme().colour("card"))
                painter.drawText(end, Qt.AlignmentFlag.AlignCenter, "…")
