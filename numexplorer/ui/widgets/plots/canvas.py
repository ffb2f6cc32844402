"""Drawing in a plot's own coordinates. A page redraws its whole picture on one of these each frame.

There are no items to keep in step with a run, and positions are mapped to pixels in doubles, so the
picture holds at any zoom. Colours are theme roles or series numbers.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypedDict, Unpack

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike, NDArray
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPen, QPolygonF

from numexplorer.model.core.numbers import Doubles
from numexplorer.ui.theme import PAPER, Theme
from numexplorer.ui.widgets.plots.sampling import clip_segments, sample, subdivided, thin

Colour = str | int
Points = tuple[ArrayLike, ArrayLike]  # xs and ys
_TANGLE = 45_000  # pixels of line, beyond which a hairline shows as much and is many times as quick

# Corners of each series' marker, so that colour is never the only difference. None is a circle.
_SHAPES: list[list[tuple[float, float]] | None] = [
    [(-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)],
    None,
    [(0, -1.3), (1.2, 0.9), (-1.2, 0.9)],
    [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    [(0, 1.3), (1.2, -0.9), (-1.2, -0.9)],
    [(0, -1.2), (1.15, -0.35), (0.7, 1), (-0.7, 1), (-1.15, -0.35)],
    [(1.3, 0), (-0.9, 1.2), (-0.9, -1.2)],
    [(-1.3, 0), (0.9, 1.2), (0.9, -1.2)],
]
MARKERS = "■●▲◆▼⬟▶◀"  # the same, as text


class Stroke(TypedDict, total=False):
    opacity: float
    dashed: bool


class View(NamedTuple):
    """What a plot shows. On a logarithmic axis these are logarithms."""

    left: float
    right: float
    bottom: float
    top: float

    @staticmethod
    def read(edges: object) -> "View | None":
        """From a file, which may hold anything."""
        if not isinstance(edges, list) or not all(type(e) in (int, float) and abs(e) < 1e150 for e in edges):
            return None
        return View(*map(float, edges)) if len(edges) == 4 and edges[0] < edges[1] and edges[2] < edges[3] else None

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


class Handle(NamedTuple):
    key: str
    at: QPointF


class Canvas:
    def __init__(self, painter: QPainter, area: QRectF, view: View, logs: tuple[bool, bool], theme: Theme) -> None:
        self.painter, self.view, self.theme = painter, view, theme
        self.width, self.height = area.width(), area.height()
        self.handles: list[Handle] = []
        self.hot: str | None = None  # the handle under the mouse
        self._logs = logs
        self._taken: list[QRectF] = []  # by text
        self._drawn: list[Doubles] = []  # points of curves and markers, for the legend to keep clear of
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def pixels(self, xs: ArrayLike, ys: ArrayLike) -> Doubles:
        x, y = np.asarray(xs, float), np.asarray(ys, float)
        x, y = np.log10(x) if self._logs[0] else x, np.log10(y) if self._logs[1] else y
        across = (x - self.view.left) / self.view.width * self.width
        down = (self.view.top - y) / self.view.height * self.height
        points = np.empty((np.broadcast(across, down).size, 2))
        points[:, 0], points[:, 1] = across, down
        return points.clip(-1e150, 1e150, out=points)

    def limits(self, axis: int) -> tuple[float, float]:
        """The values at the two ends of the x axis (0) or the y axis (1)."""
        low, high = np.array(self.view[2 * axis : 2 * axis + 2])
        return (10**low, 10**high) if self._logs[axis] else (low, high)

    def pen(self, colour: Colour, width: float, opacity: float = 1.0, dashed: bool = False) -> QPen:
        pen = QPen(self.theme.colour(colour, opacity), width * self.theme.weight)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        pen.setCapStyle(Qt.PenCapStyle.FlatCap if dashed else Qt.PenCapStyle.RoundCap)
        if dashed:
            pen.setDashPattern([4, 3])
        return pen

    def line(
        self, xs: ArrayLike, ys: ArrayLike, colour: Colour, width: float = 2, opacity: float = 1, dashed: bool = False
    ) -> None:
        """A polyline, broken at each NaN."""
        self.stroke(self.pixels(xs, ys), self.pen(colour, width, opacity, dashed))

    def stroke(self, points: Doubles, pen: QPen) -> None:
        """A polyline in pixels."""
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        if len(points) < 5 and (abs(points) < 4000).all():  # most lines are short, and need no clipping
            if (corners := points.tolist()) and max(math.dist(corners[0], corner) for corner in corners) > 0.01:
                self.painter.setPen(pen)
                self.painter.drawPolyline([QPointF(*corner) for corner in corners])
            return
        self._drawn.append(points if len(points) > 100 else subdivided(points))
        points = thin(points)
        segments = clip_segments(points[:-1], points[1:], self.width, self.height)
        if not len(segments) or np.ptp(segments.reshape(-1, 2), axis=0).max() < 0.01:  # PDF has no empty lines
            return
        if len(segments) > 120 and pen.isSolid() and self.theme is not PAPER:
            self._many_lines(segments, pen)
            return
        self.painter.setPen(pen)
        joined = np.abs(segments[:-1, 2:] - segments[1:, :2]).sum(axis=1) < 1e-6
        keep = np.column_stack([np.concatenate([[True], ~joined]), np.full(len(segments), True)]).ravel()
        connect = np.column_stack([np.full(len(segments), True), np.concatenate([joined, [False]])]).ravel()
        corners = segments.reshape(-1, 2)[keep]
        self.painter.drawPath(pg.arrayToQPath(corners[:, 0], corners[:, 1], connect[keep].astype(np.int32)))

    def _many_lines(self, segments: Doubles, pen: QPen) -> None:
        """Qt takes far longer over one thick path than over its pieces, and over a tangle too long to wait for."""
        ink = np.abs(segments[:, 2:] - segments[:, :2]).sum()
        if pen.color().alpha() < 255:  # the pieces overlap, so they are made pale instead
            pen.setColor(QColor(self.theme.tint(pen.color().name(), pen.color().alphaF())))
            ink *= 7  # and being in the background, they turn to hairlines sooner
        pen.setCapStyle(Qt.PenCapStyle.SquareCap if len(segments) > 400 else pen.capStyle())
        if ink > _TANGLE or len(segments) > 4000:
            pen.setWidth(0)
        self.painter.setPen(pen)
        self._draw_lines(segments)

    def _draw_lines(self, segments: Doubles) -> None:
        lines = PrimitiveArray(QLineF, 4)  # Qt reads the array itself, with no Python object for each line
        lines.resize(len(segments))
        if len(segments):
            lines.ndarray()[:] = segments
            self.painter.drawLines(*lines.drawargs())

    def function(
        self, f: Callable[[Doubles], ArrayLike], colour: Colour, width: float = 2.2, **style: Unpack[Stroke]
    ) -> None:
        """The graph of f across the view, on linear axes."""
        xs = np.linspace(self.view.left, self.view.right, max(2, int(self.width / 2)))
        self.line(*sample(f, xs, self.view.height), colour, width, **style)

    def horizontal(self, y: float, colour: Colour, width: float = 1, **style: Unpack[Stroke]) -> None:
        self.line(self.limits(0), y, colour, width, **style)

    def vertical(self, x: float, colour: Colour, width: float = 1, **style: Unpack[Stroke]) -> None:
        self.line(x, self.limits(1), colour, width, **style)

    def band(self, left: float, right: float, colour: Colour, opacity: float = 0.12) -> None:
        a, b = np.clip(np.sort(self.pixels([left, right], 1)[:, 0]), -1, self.width + 1)
        self.painter.fillRect(QRectF(a, 0, b - a, self.height), self.theme.colour(colour, opacity))

    def segments(self, starts: Points, ends: Points, colour: Colour, width: float = 1.5, opacity: float = 1) -> None:
        """Many separate lines, each from (x, y) of `starts` to that of `ends`."""
        first, last = np.broadcast_arrays(self.pixels(*starts), self.pixels(*ends))
        lines, pen = clip_segments(first, last, self.width, self.height), self.pen(colour, width, opacity)
        if width >= 2:  # thinner ones are background
            self._drawn.append(first)
        if len(lines) > 100 and width <= 1 and self.theme is not PAPER:
            pen.setWidth(0)  # a hairline is many times as quick
        pen.setCapStyle(Qt.PenCapStyle.SquareCap if len(lines) > 100 else pen.capStyle())
        self.painter.setPen(pen)
        self._draw_lines(lines)

    def fill(self, xs: ArrayLike, ys: ArrayLike, colour: Colour, opacity: float = 0.18) -> None:
        """A polygon."""
        points = self.pixels(xs, ys)
        points = np.clip(points[~np.isnan(points).any(axis=1)], -1e5, 1e5)
        if len(points) > 2:
            # Smoothing the edges of a polygon that zigzags takes very long.
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, len(points) < 300)
            self.painter.fillPath(pg.arrayToQPath(points[:, 0], points[:, 1]), self.theme.colour(colour, opacity))
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def dots(
        self,
        xs: ArrayLike,
        ys: ArrayLike,
        colour: Colour,
        size: float = 4,
        opacity: float = 1,
        hollow: bool = False,
        shaped: bool = False,
    ) -> None:
        """Markers. `shaped` ones have their series' own shape."""
        points = self.pixels(xs, ys)
        self._markers(points[self._inside(points)], colour, size, opacity, hollow, shaped)

    def cloud(self, xs: Doubles, ys: Doubles, colour: Colour) -> None:
        """Any number of points. A crowd is drawn as an image, darker where more of them share a pixel."""
        if len(xs) <= 1500:
            self.dots(xs, ys, colour, 3.4 if len(xs) < 100 else 2)
            return
        width, height = int(self.width / 1.5) + 2, int(self.height / 1.5) + 2
        across = np.clip((xs - self.view.left) * ((width - 2) / self.view.width) + 1, 0, width - 1)
        down = np.clip((self.view.top - ys) * ((height - 2) / self.view.height) + 1, 0, height - 1)
        rows, columns = (np.nan_to_num(each, copy=False).astype(np.intp) for each in (down, across))
        cells = rows * width + columns
        if self.theme is PAPER:  # vectors, one for each place that is taken
            _, first = np.unique(cells, return_index=True)
            self.dots(xs[first], ys[first], colour, 1.1)
            return
        counts = np.bincount(cells, minlength=width * height).reshape(height, width)[1:-1, 1:-1]
        shades = np.array([self.theme.colour(colour, opacity).rgba() for opacity in (0, 0.6, 0.75, 0.88, 1)], np.uint32)
        pixels = shades.take(counts, mode="clip")
        self.image(QImage(pixels.data, width - 2, height - 2, 4 * (width - 2), QImage.Format.Format_ARGB32), self.view)

    def squares(self, xs: Doubles, ys: Doubles, others: Doubles, colour: Colour) -> None:
        """On each upright line from (x, y) to (x, other), a square as it looks on the screen."""
        self.painter.setPen(self.pen(colour, 1, 0.6))
        self.painter.setBrush(self.theme.colour(colour, 0.14))
        for (x, y), (_, other) in zip(self.pixels(xs, ys).tolist(), self.pixels(xs, others).tolist(), strict=True):
            if abs(x) + abs(y) + abs(other) < 1e5:
                self.painter.drawRect(QRectF(x, other, y - other, y - other).normalized())

    def _markers(
        self, points: Doubles, colour: Colour, size: float, opacity: float, hollow: bool, shaped: bool
    ) -> None:
        self._drawn.append(points)
        radius = size * self.theme.weight**0.6
        shape = _SHAPES[colour % len(_SHAPES)] if shaped and isinstance(colour, int) else None
        self.painter.setPen(self.pen(colour, 1.4, opacity) if hollow else QPen(Qt.PenStyle.NoPen))
        self.painter.setBrush(self.theme.colour("card" if hollow else colour, opacity))
        for x, y in points.tolist():
            if shape is None:
                self.painter.drawEllipse(QPointF(x, y), radius, radius)
            else:
                self.painter.drawPolygon(QPolygonF([QPointF(x + radius * u, y + radius * v) for u, v in shape]))

    def _inside(self, points: Doubles) -> NDArray[np.bool_]:
        return np.asarray(((points > -8) & (points < [self.width + 8, self.height + 8])).all(axis=1))

    def handle(self, key: str, x: float, y: float, colour: Colour = "accent", small: bool = False) -> None:
        """A point that can be dragged."""
        points = self.pixels(x, y)
        if self._inside(points)[0]:
            self.handles.append(Handle(key, QPointF(*points[0])))
            scale = 0.72 if small and key != self.hot else 1
            self._markers(points, colour, scale * (14 if key == self.hot else 11), 0.25 * scale**2, False, False)
            self._markers(points, "card", scale * 7, 1, False, False)
            self._markers(points, colour, scale * 5.4, 1, False, False)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        colour: Colour = "text",
        offset: tuple[float, float] = (0, 1),
        bold: bool = False,
    ) -> None:
        """A label beside a point, `offset` half-boxes right and down. It gives way to earlier labels."""
        point = self.pixels(x, y)
        if self._inside(point)[0]:
            box = self._box(text, 1.1, bold)
            dx, dy = offset[0] * (box.width() / 2 + 9), offset[1] * (box.height() / 2 + 9)
            box.moveCenter(QPointF(point[0, 0] + dx, point[0, 1] + dy))
            box.moveLeft(min(max(box.left(), 0), self.width - box.width()))
            box.moveTop(min(max(box.top(), 0), self.height - box.height()))
            if not any(box.intersects(other) for other in self._taken):
                self._write(box, text, colour)

    def note(self, text: str, colour: Colour = "muted", right: bool = True, top: bool = True) -> None:
        """A remark in a corner, below or above any that is there already."""
        box = self._box(text, 0.92)
        box.moveTo(self.width - box.width() - 4 if right else 4, 4 if top else self.height - box.height() - 4)
        while any(box.intersects(other) for other in self._taken):
            box.translate(0, 2 if top else -2)
        self._write(box, text, colour)

    def legend(self, entries: Sequence[tuple[str, Colour]], right: bool = True, top: bool = True) -> None:
        """In the corner asked for, unless it would hide something there and another place is clear."""
        texts = [f"{MARKERS[c % len(MARKERS)] if isinstance(c, int) else '━'} {text}" for text, c in entries]
        if not (boxes := [self._box(text, 0.92) for text in texts]):
            return
        width, line = max(box.width() for box in boxes), boxes[0].height()
        across, down = self.width - width - 8, self.height - line * len(boxes) - 8
        places = [
            (QRectF(4 + across * side, 4 + down * (depth if top else 1 - depth), width, line * len(boxes)), side)
            for depth in (0, 1, 0.25, 0.75, 0.5)
            for side in (right, not right)
        ]
        free = [place for place in places if not any(map(place[0].intersects, self._taken))] or places
        xs, ys = np.vstack([np.empty((0, 2)), *(points[:: len(points) // 1000 + 1] for points in self._drawn)]).T

        def is_clear(area: QRectF) -> bool:
            return not ((xs > area.left()) & (xs < area.right()) & (ys > area.top()) & (ys < area.bottom())).any()

        area, right = next((place for place in free if is_clear(place[0])), free[0])
        for k, (box, text, (_, colour)) in enumerate(zip(boxes, texts, entries, strict=True)):
            box.moveTo(area.right() - box.width() if right else area.left(), area.top() + k * line)
            self._write(box, text, colour)

    def _box(self, text: str, scale: float, bold: bool = False) -> QRectF:
        self.painter.setFont(self.theme.font(scale, bold))
        metrics = QFontMetricsF(self.painter.font())
        return QRectF(0, 0, metrics.horizontalAdvance(text) + 6, metrics.height())

    def _write(self, box: QRectF, text: str, colour: Colour) -> None:
        self._taken.append(box)
        self.painter.setPen(Qt.PenStyle.NoPen)
        self.painter.setBrush(self.theme.colour("card", 0.82))
        self.painter.drawRoundedRect(box, 3, 3)
        self.painter.setPen(self.theme.colour(colour))
        self.painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def image(self, image: QImage, edges: Sequence[float], smooth: bool = False) -> None:
        """An image that covers left, right, bottom, top."""
        (left, top), (right, bottom) = self.pixels([edges[0], edges[1]], [edges[3], edges[2]])
        if max(abs(left), abs(top), abs(right), abs(bottom)) < 1e6:
            self.painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, smooth)
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            self.painter.drawImage(QRectF(left, top, right - left, bottom - top), image)
            self.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
