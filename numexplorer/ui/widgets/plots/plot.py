"""A plot: axes, a view that pans and zooms, and points that can be dragged."""

import math
import sys
from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QEasingCurve, QLineF, QPointF, QRectF, QSizeF, Qt, QVariantAnimation, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QGraphicsWidget

from numexplorer.model.core.numbers import Doubles
from numexplorer.model.notation import rounded_to
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.plots.axis import Axis
from numexplorer.ui.widgets.plots.canvas import Canvas, Handle, View
from numexplorer.ui.widgets.plots.printed_axes import inner_box, paint_axes

_FARTHEST = 1e140
_DECADES = 308  # on a logarithmic axis
_PANS = {Qt.Key.Key_Left: (1, 0), Qt.Key.Key_Right: (-1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


@guarded
class _Layer(QGraphicsWidget):
    def __init__(self, plot: "Plot") -> None:
        super().__init__(plot.box)
        self.plot = plot

    def paint(self, painter: QPainter, *_: object) -> None:
        try:
            self.plot.paint_picture(painter, self.rect())
        except Exception:  # one that left a paint would take the painter down with it
            sys.excepthook(*sys.exc_info())


@guarded
class Plot(pg.PlotWidget):
    dragged = Signal(str, float, float)  # a handle's key, and where it is now
    released = Signal()
    moved = Signal()  # the user has panned or zoomed
    resized = Signal()
    hovered = Signal(object)  # (x, y), or None on leaving
    clicked = Signal(float, float)
    double_clicked = Signal(float, float)
    handle_removed = Signal(str)  # by a right click

    def __init__(
        self, name: str, draw: Callable[[Canvas], None], x: str = "", y: str = "", square: bool = False
    ) -> None:
        axes = Axis("bottom"), Axis("left")
        super().__init__(axisItems={axis.orientation: axis for axis in axes}, enableMenu=False)
        self.x_axis, self.y_axis = axes
        self.x_axis.title, self.y_axis.title = x, y
        self.draw = draw
        self.square = square  # equal scales on the two axes
        self.has_grid = True
        self.view = self.wanted = self.home = View(0, 1, 0, 1)  # as pyqtgraph begins
        self.held = False  # the user has chosen the view, so it is not framed anew
        self.handles: list[Handle] = []
        self.grabbed: str | None = None
        self._hot: str | None = None
        self._press: tuple[QPointF, View] | None = None
        self._grip = QPointF()
        self._panning = self._removing = False
        self._glide = QVariantAnimation(self, startValue=0.0, endValue=1.0, duration=320)
        self._glide.setEasingCurve(QEasingCurve.Type.InOutQuad)
        self._glide.valueChanged.connect(self._glide_on)
        self._glide_ends = self.view, self.view
        self.box = self.plotItem.vb
        self.box.disableAutoRange()
        self.plotItem.hideButtons()
        self.plotItem.layout.setContentsMargins(0, 4, 8, 0)
        self._layer = _Layer(self)
        self.box.sigResized.connect(self._on_resize)
        self.setAccessibleName(name)
        self.setMinimumSize(150, 70)
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # pyqtgraph would keep megabytes of plain background
        self.setAcceptDrops(False)
        self.viewport().setAcceptDrops(False)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        themes.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        self.setBackground(theme().colour("card"))
        self.x_axis.restyle()
        self.y_axis.restyle()
        self._show(self.wanted)

    def _on_resize(self) -> None:
        self._layer.resize(self.box.size())
        self._show(self.wanted)
        self.resized.emit()

    def make_number_line(self) -> None:
        """No y axis: heights run from −1 to 1, whatever the zoom."""
        self.plotItem.hideAxis("left")
        self.y_axis.marks = {}
        self.plotItem.layout.setContentsMargins(8, 4, 8, 0)

    def redraw(self) -> None:
        self._layer.update()

    def paint_picture(self, painter: QPainter, area: QRectF) -> None:
        logs = self.x_axis.is_log, self.y_axis.is_log
        with np.errstate(all="ignore"):
            if self.has_grid:
                self._paint_grid(painter, area)
            canvas = Canvas(painter, area, self.view, logs, theme())
            canvas.hot = self.grabbed or self._hot
            self.draw(canvas)
        self.handles = canvas.handles
        if not self.isEnabled():
            painter.fillRect(area, theme().colour("card", 0.65))

    def paint_figure(self, painter: QPainter, area: QRectF) -> None:
        """The whole plot, axes too, for export."""
        view, y_axis = self.view, self.y_axis if self.y_axis.isVisible() else None
        box = inner_box(area, view, self.x_axis, y_axis)
        if self.square:  # the box takes the view's shape
            size, centre = QSizeF(self.box.size()).scaled(box.size(), Qt.AspectRatioMode.KeepAspectRatio), box.center()
            area = area.adjusted((box.width() - size.width()) / 2, 0, 0, 0)
            box.setSize(size)
            box.moveCenter(centre)
        painter.save()
        paint_axes(painter, area, box, view, self.x_axis, y_axis, self.has_grid)
        painter.translate(box.topLeft())
        box.moveTo(0, 0)
        painter.setClipRect(box)
        with np.errstate(all="ignore"):
            self.draw(Canvas(painter, box, view, (self.x_axis.is_log, self.y_axis.is_log), theme()))
        painter.restore()

    def _paint_grid(self, painter: QPainter, area: QRectF) -> None:
        view, width, height = self.view, area.width(), area.height()
        across = [(x - view.left) / view.width * width for x in self.x_axis.marks]
        down = [(view.top - y) / view.height * height for y in self.y_axis.marks]
        painter.setPen(theme().colour("grid"))
        painter.drawLines([QLineF(x, 0, x, height) for x in across] + [QLineF(0, y, width, y) for y in down])

    # The view

    def frame(self, xs: ArrayLike, ys: ArrayLike, margin: float = 0.08, glide: bool = False) -> None:
        """Make the view that holds these points the home view, and go there unless it is held."""
        edges: list[float] = []
        for values, axis in ((xs, self.x_axis), (ys, self.y_axis)):
            with np.errstate(all="ignore"):
                values = np.log10(np.asarray(values, float)) if axis.is_log else np.asarray(values, float)
            values = values[np.isfinite(values)]
            low, high = np.clip([values.min(), values.max()], -_FARTHEST, _FARTHEST).tolist() if values.size else (0, 1)
            pad = margin * (high - low) if high > low else 1.0 if axis.is_log else abs(low) / 2 or 1.0
            edges += [low - pad, high + pad]
        self.home = View(*edges)
        if not self.held:
            self.go_to(self.home, glide)

    def frame_around(self, points: Doubles, reach: float) -> None:
        """Frame rows of (x, y), with this much room on every side."""
        corners = np.vstack([points - reach, points + reach])
        self.frame(corners[:, 0], corners[:, 1], margin=0)

    def go_home(self) -> None:
        self.held = False
        self.go_to(self.home, glide=False)
        self.moved.emit()

    def go_to(self, view: View, glide: bool = False) -> None:
        self._glide.stop()
        if glide and self.isVisible():
            self._glide_ends = self.view, self._usable(view)
            self._glide.start()
        else:
            self._show(view)

    def end_glide(self) -> None:
        if self._glide.state() == QVariantAnimation.State.Running:
            self.go_to(self._glide_ends[1])

    def _glide_on(self, t: float) -> None:
        start, end = self._glide_ends
        edges: list[float] = []
        for (a, b), (c, d) in ((start[:2], end[:2]), (start[2:], end[2:])):
            # The size changes by equal factors, and the edges keep pace with it.
            ratio = (d - c) / (b - a)
            rest = (ratio**t - ratio) / (1 - ratio) if abs(ratio - 1) > 1e-6 else 1 - t
            edges += [c + rest * (a - c), d + rest * (b - d)]
        self._show(View(*edges))

    def device_size(self) -> tuple[int, int]:
        ratio = self.devicePixelRatioF()
        return max(1, round(self.box.width() * ratio)), max(1, round(self.box.height() * ratio))

    def _least_spans(self, view: View) -> list[float]:
        """Zooming ends where a pixel is two doubles wide."""
        sizes = [max(map(abs, view if self.square else view[k : k + 2])) for k in (0, 2)]
        return [max(2 * math.ulp(size), 1e-130) * n for size, n in zip(sizes, self.device_size(), strict=True)]

    def _usable(self, view: View) -> View:
        reach = [_DECADES if axis.is_log else _FARTHEST for axis in (self.x_axis, self.y_axis) for _ in range(2)]
        view = View(*(min(max(edge, -most), most) for edge, most in zip(view, reach, strict=True)))
        spans = [max(pair) for pair in zip((view.width, view.height), self._least_spans(view), strict=True)]
        if self.square:
            pixel = max(span / n for span, n in zip(spans, self.device_size(), strict=True))
            spans = [pixel * n for n in self.device_size()]
        x, y = (view.left + view.right) / 2, (view.bottom + view.top) / 2
        return View(x - spans[0] / 2, x + spans[0] / 2, y - spans[1] / 2, y + spans[1] / 2)

    def _show(self, view: View) -> None:
        view = view if self.y_axis.isVisible() else view._replace(bottom=-1, top=1)
        before, self.wanted, self.view = self.view, view, self._usable(view)
        if self.view != before:
            self.box.setRange(xRange=self.view[:2], yRange=self.view[2:], padding=0)
        self.x_axis.lay_out(*self.view[:2], self.box.width())
        if self.y_axis.isVisible():
            self.y_axis.lay_out(*self.view[2:], self.box.height())
        self.redraw()

    def _move(self, view: View) -> None:
        self.held = True
        self.go_to(view)
        self.moved.emit()

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        view = self.view
        least = self._least_spans(view)
        factor = max(factor, min(1.0, max(least[0] / view.width, least[1] / view.height)))
        if factor == 1 or max(map(abs, view)) * factor > _FARTHEST:
            return
        x, y = self._in_view(about or self._layer.rect().center())
        self._move(View(*(c + (edge - c) * factor for c, edge in zip((x, x, y, y), view, strict=True))))

    def _pan(self, view: View, by: QPointF) -> None:
        dx, dy = -by.x() / self.box.width() * view.width, by.y() / self.box.height() * view.height
        self._move(View(view.left + dx, view.right + dx, view.bottom + dy, view.top + dy))

    def _in_view(self, at: QPointF) -> tuple[float, float]:
        view, box = self.view, self.box
        return view.left + at.x() / box.width() * view.width, view.top - at.y() / box.height() * view.height

    def value_at(self, at: QPointF) -> tuple[float, float]:
        x, y = self._in_view(at)
        return (10 ** min(x, 308) if self.x_axis.is_log else x), (10 ** min(y, 308) if self.y_axis.is_log else y)

    def typed(self, value: float, axis: int = 0) -> str:
        """A dragged value as a user would type it: no more digits than a pixel can tell."""
        pixel = self.view.height / self.box.height() if axis else self.view.width / self.box.width()
        is_log = (self.y_axis if axis else self.x_axis).is_log
        return rounded_to(value, min(max(4 * pixel * (value if is_log else 1), 1e-320), 1e300))

    # The mouse and the keys

    def _local(self, event: QMouseEvent | QWheelEvent) -> QPointF:
        return event.position() - self.box.scenePos()

    def drop_handles(self) -> None:
        """They belong to an earlier problem, and the next picture may be a while in coming."""
        self.handles = []
        if self.grabbed:
            self._press = self.grabbed = None
        self.redraw()

    def _handle_at(self, at: QPointF) -> Handle | None:
        nearest = min(reversed(self.handles), key=lambda h: QLineF(h.at, at).length(), default=None)
        return nearest if nearest and QLineF(nearest.at, at).length() < 14 * theme().weight else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at = self._local(event)
        handle = self._handle_at(at)
        self._removing = event.button() == Qt.MouseButton.RightButton and handle is not None
        if self._removing and handle:
            self.handle_removed.emit(handle.key)
        elif event.button() == Qt.MouseButton.LeftButton:
            self._glide.stop()
            self._press, self._panning = (at, self.view), False
            if handle:
                self.grabbed, self._grip = handle.key, handle.at - at

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = self._local(event)
        if self.grabbed:
            self.held = True  # or the picture would slide away under the hand
            self.dragged.emit(self.grabbed, *self.value_at(at + self._grip))
        elif self._press:
            self._panning |= (at - self._press[0]).manhattanLength() > 3
            if self._panning:
                self._pan(self._press[1], at - self._press[0])
        else:
            handle = self._handle_at(at)
            if (handle and handle.key) != self._hot:
                self._hot = handle.key if handle else None
                self.viewport().setCursor(Qt.CursorShape.OpenHandCursor if handle else Qt.CursorShape.ArrowCursor)
                self.redraw()
            self.hovered.emit(self.value_at(at) if self._layer.rect().contains(at) and not handle else None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        at = self._local(event)
        was_click = self._press and not (self.grabbed or self._panning) and self._layer.rect().contains(at)
        self._press = self.grabbed = None
        self.released.emit()
        if was_click:
            self.clicked.emit(*self.value_at(at))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        at = self._local(event)
        if self._handle_at(at):
            self.mousePressEvent(event)
        elif event.button() == Qt.MouseButton.LeftButton and self._layer.rect().contains(at):
            self.double_clicked.emit(*self.value_at(at))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        event.setAccepted(self._removing)  # otherwise the window has a menu

    def leaveEvent(self, event: object) -> None:
        self.hovered.emit(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not self._press:
            self.zoom(0.998 ** event.angleDelta().y(), self._local(event))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if event.text() in ("+", "=", "-"):
            self.zoom(1.5 if event.text() == "-" else 1 / 1.5)
        elif event.text() == "0":
            self.go_home()
        elif key in _PANS and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._pan(self.view, QPointF(*_PANS[key]) * 40)
        else:
            event.ignore()  # the page steps with the arrows
