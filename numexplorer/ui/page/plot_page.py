"""The usual page: a picture under a hint and over the step's formula, and beside it a side view over the table."""

from collections.abc import Mapping

from PySide6.QtWidgets import QBoxLayout, QStackedWidget, QWidget

from numexplorer.ui.page.page import Page, RunT
from numexplorer.ui.widgets.basics import Segments, card, label, row, split


def stack(*views: QWidget) -> QStackedWidget:
    """One of them shows at a time."""
    stacked = QStackedWidget()
    for view in views:
        stacked.addWidget(view)
    return stacked


class PlotPage(Page[RunT]):
    def switch(self, key: str, name: str, options: Mapping[str, str]) -> Segments:
        """Its choice goes into the scene's view, under `key`."""
        segments = Segments(name, options)
        segments.chosen.connect(lambda choice: self.set_view(key, choice))
        return segments

    def top_row(self, *controls: QWidget, hint: str = "") -> QBoxLayout:
        """A hint that is left to be set later may be long, so it wraps."""
        self.hint = label(hint, "muted", wrap=not hint)
        return row((self.hint, 1), *controls, self.fit_button())

    def picture(self, *controls: QWidget, hint: str = "") -> QWidget:
        return card(self.top_row(*controls, hint=hint), (self.plots[0], 1), self.formula)

    def arrange(self, picture: QWidget, side: QWidget, picture_width: int, side_height: int) -> QWidget:
        """Both sizes are in percent."""
        self.right = split((side, side_height), (card(self.table), 100 - side_height), vertical=True)
        return split((picture, picture_width), (self.right, 100 - picture_width))

    def colour_of(self, run: RunT) -> int:
        """A method has the same colour in every picture."""
        return list(self.topic.methods).index(run.scene.method)
