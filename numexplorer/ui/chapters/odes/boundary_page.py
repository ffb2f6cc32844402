"""What the Boundary values and Eigenvalues pages share: a picture, beside a matrix or a chart."""

from PySide6.QtWidgets import QStackedWidget, QWidget

from numexplorer.model.chapters.odes.boundary import SHOOTING
from numexplorer.ui.page.page import Page, RunT
from numexplorer.ui.widgets.basics import Segments, card, label, row, split
from numexplorer.ui.widgets.plots.plot import Plot
from numexplorer.ui.widgets.tables.matrices import Matrices


class BoundaryPage(Page[RunT]):
    def lay_out(self, plot: Plot, chart: Plot, matrices: Matrices, views: dict[str, str], share: int) -> QWidget:
        """`views` are the matrix, the error and the miss. `share` is the picture's, in percent."""
        self.sides, self._views = QStackedWidget(), list(views)
        self.sides.addWidget(matrices)
        self.sides.addWidget(chart)
        self.mode = Segments("Side view", views)
        self.mode.chosen.connect(lambda key: self.set_view("side", key))
        self.hint = label(style="muted", wrap=True)
        picture = card(row((self.hint, 1), self.fit_button()), (plot, 1), self.formula)
        side = split((card(row(self.mode, None), (self.sides, 1)), 66), (card(self.table), 34), vertical=True)
        return split((picture, share), (side, 100 - share))

    def offer_views(self, shooting_hint: str, grid_hint: str) -> None:
        shooting = self.scene.method in SHOOTING
        self.mode.show_only(self._views[2:] if shooting else self._views[:2], self.scene.view.get("side"))
        self.sides.setCurrentIndex(self.mode.key != self._views[0])
        self.hint.setText(shooting_hint if shooting else grid_hint)
