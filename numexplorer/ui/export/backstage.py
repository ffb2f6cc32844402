"""Pages that are never seen, for exporting scenes other than the one on show."""

from collections.abc import Generator

from PySide6.QtCore import QCoreApplication, QEvent, Qt

from numexplorer.model.core.scene import Scene
from numexplorer.ui.chapters import new_page
from numexplorer.ui.page.controller import Controller
from numexplorer.ui.page.history import History
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.theme import style_sheet, theme


class Backstage:
    def __init__(self) -> None:
        self._controllers: dict[str, Controller] = {}

    def staged(self, scene: Scene) -> Generator[None, None, AnyPage]:
        """The scene's page, once it has run to its end."""
        if scene.topic not in self._controllers:
            page = new_page(scene.topic)
            self._controllers[scene.topic] = Controller(page, History())
            page.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
            page.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
            page.setStyleSheet(style_sheet(theme()))
            page.resize(1800, 940)
            page.show()
        controller = self._controllers[scene.topic]
        controller.page.run = None
        controller.show(scene.with_view({"check": False}), fresh=True)
        for _ in range(2):  # the first run settles the layout, on which a picture of basins depends
            while controller.busy:
                controller.advance()
                yield
            QCoreApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
            controller.page.grab()
            controller.page.rerun_wanted.emit()
        for plot in controller.page.plots:
            plot.end_glide()
        return controller.page

    def close(self) -> None:
        for controller in self._controllers.values():
            controller.stop()
            controller.page.deleteLater()
