"""The step that a page's pictures, table and formula all follow."""

import numpy as np

from numexplorer.model.core.run import AnyRun
from numexplorer.ui.page.concealment import Concealment
from numexplorer.ui.page.layout import Layout
from numexplorer.ui.page.page import AnyPage


class Cursor:
    def __init__(self, page: AnyPage, layout: Layout) -> None:
        self._page, self._link = page, layout.link
        self._concealment = Concealment(page, layout.sidebar.worksheet)

    def place(self, run: AnyRun) -> None:
        """At the scene's step, or as near to it as the run has come."""
        page, last = self._page, _last_step(run)
        page.step = 0 if page.checking else last if page.scene.step is None else min(page.scene.step, last)

    def show(self) -> None:
        page = self._page
        if run := page.run:
            self.place(run)
            page.playback.show_step(page.step, _last_step(run), page.position(run))
            page.table.show_step(page.step)
            with np.errstate(all="ignore"):
                page.step_changed(run)
            self._concealment.show(run)
            self._link.setVisible(page.linear_system(run) is not None)
            for plot in page.plots:
                plot.redraw()

    def let_guess(self, guessing: bool) -> None:
        if guessing != self._page.guessing:
            self._page.guessing = guessing
            if self._page.stage.isEnabled():
                self.show()


def _last_step(run: AnyRun) -> int:
    return max(0, len(run.steps) - 1)
