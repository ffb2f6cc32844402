"""The pages that have been opened, each with its controller, and which of them is on show."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from numexplorer.model.core.scene import Scene
from numexplorer.ui.page.controller import Controller
from numexplorer.ui.page.history import History
from numexplorer.ui.page.page import AnyPage


class OpenPages(QObject):
    added = Signal(object)  # a controller, whose page is yet to show its first scene
    turned = Signal(bool)  # to a page; and whether it is to take the focus

    controller: Controller  # of the page on show, from the first `go_to` on

    def __init__(self, new_page: Callable[[str], AnyPage], history: History) -> None:
        super().__init__()
        self._new_page, self.history = new_page, history
        self.controllers: dict[str, Controller] = {}

    @property
    def page(self) -> AnyPage:
        return self.controller.page

    def go_to(self, topic: str, focus: bool = True) -> Controller:
        if topic not in self.controllers:
            self.controller = self.controllers[topic] = Controller(self._new_page(topic), self.history)
            self.added.emit(self.controller)
            self.controller.show(self.page.scene, fresh=True)
        self.controller = self.controllers[topic]
        self.turned.emit(focus)
        return self.controller

    def open_scene(self, scene: Scene) -> None:
        self.go_to(scene.topic).open(scene)
