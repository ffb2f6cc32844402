"""What the Boundary values and Eigenvalues pages share: a picture, beside a matrix or a chart."""

from PySide6.QtWidgets import QWidget

from numexplorer.model.chapters.odes.boundary import SHOOTING
from numexplorer.ui.page.page import RunT
from numexplorer.ui.page.plot_page import PlotPage, stack
from numexplorer.ui.widgets.basics import card, row
from numexplorer.ui.widgets.plots.plot import Plot
from numexplorer.ui.widgets.tables.matrices import Matrices


class BoundaryPage(PlotPage[RunT]):
    chart: Plot

    def lay_out(self, matrices: Matrices, views: dict[str, str], picture_width: int) -> QWidget:
        """`views` are the matrix, the error and the miss."""
        self.matrices, self._views = self.add_figure(matrices), list(views)
        self.sides, self.mode = stack(matrices, self.chart), self.switch("side", "Side view", views)
        return self.arrange(self.picture(), card(row(self.mode, None), (self.sides, 1)), picture_width, 66)

    def offer_views(self, shooting_hint: str, grid_hint: str) -> None:
        shooting = self.scene.method in SHOOTING
        self.mode.show_only(self._views[2:] if shooting else self._views[:2], self.scene.view.get("side"))
        self.sides.setCurrentIndex(self.mode.key != self._views[0])
        self.hint.setText(shooting_hint if shooting else grid_hint)
        self.chart.held &= self.dragging
