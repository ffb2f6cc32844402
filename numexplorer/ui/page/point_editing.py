"""Dragging, adding and removing a table's points in a plot."""

from collections.abc import Callable

from numexplorer.model.core.numbers import Doubles
from numexplorer.model.tables.points import Points
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.widgets.plots.canvas import Canvas, Colour
from numexplorer.ui.widgets.plots.plot import Plot

MOST_DRAGGABLE = 200
HINT = "Drag a point. Double-click adds one, right-click removes it."


class PointEditing:
    """A point's handle is named by its row in the table, which stays the same while the points are sorted."""

    def __init__(self, page: AnyPage, plot: Plot, points: Callable[[], Points | None]) -> None:
        self._page, self._plot, self._points = page, plot, points
        plot.dragged.connect(self._drag)
        plot.double_clicked.connect(self._add)
        plot.handle_removed.connect(self._remove)

    @property
    def points(self) -> Points | None:
        """None unless they can be edited here."""
        points = self._points()
        usable = points and len(points.table.values) <= MOST_DRAGGABLE and not any(points.table.dates)
        return points if usable else None

    def draw(self, canvas: Canvas, xs: Doubles, ys: Doubles, colour: Colour = "text") -> None:
        if (points := self.points) and len(points.rows) == len(xs):  # the run may be ahead of the page
            for row, x, y in zip(points.rows.tolist(), xs.tolist(), ys.tolist(), strict=True):
                canvas.handle(f"point {row}", x, y, colour, small=True)
        else:
            canvas.cloud(xs, ys, colour)

    def _placed(self, points: Points, row: int, x: float, y: float) -> dict[str, str]:
        cells = {points.columns[0]: self._plot.typed(x), points.columns[1]: self._plot.typed(y, axis=1)}
        return {"data": points.table.edited(row, cells)}

    def _drag(self, key: str, x: float, y: float) -> None:
        if key.startswith("point") and (points := self.points):
            self._page.drag(self._placed(points, int(key.split()[1]), x, y))

    def _add(self, x: float, y: float) -> None:
        if points := self.points:
            self._page.edit_in_place(self._placed(points, -1, x, y))

    def _remove(self, key: str) -> None:
        if key.startswith("point") and (points := self.points):
            self._page.edit_in_place({"data": points.table.edited(int(key.split()[1]), None)})
