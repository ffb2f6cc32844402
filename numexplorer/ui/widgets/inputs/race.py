"""Ticking other methods to run beside the page's own."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QMenu, QToolButton, QWidget, QWidgetAction

from numexplorer.model.core.scene import Scene
from numexplorer.ui.widgets.basics import configure, label


class Race(QWidget):
    changed = Signal(list)

    def __init__(self, methods: Mapping[str, str], title: str = "Race against") -> None:
        super().__init__()
        self.boxes = {name: QCheckBox(text) for name, text in methods.items()}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 6, 0, 0)
        self._grid.setSpacing(4)
        self._grid.addWidget(label(title, "heading"), 0, 0, 1, 2)
        for k, box in enumerate(self.boxes.values()):
            self._grid.addWidget(box, 1 + k // 2, k % 2)
            box.setAccessibleName(f"{title} {box.text()}")
            box.clicked.connect(self._tick)

    def as_button(self) -> QToolButton:
        """For a page with no room in its form: a button that drops these boxes down."""
        button = configure(QToolButton(), text="Race…", popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setMenu(menu := QMenu(button))
        action = QWidgetAction(menu)
        action.setDefaultWidget(self)
        menu.addAction(action)
        self._grid.setContentsMargins(8, 4, 8, 8)
        return button

    def chosen_in(self, scene: Scene) -> list[str]:
        names = scene.view.get("race")
        return [name for name in self.boxes if isinstance(names, list) and name in names and name != scene.method]

    def show_scene(self, scene: Scene) -> None:
        for name, box in self.boxes.items():
            box.setEnabled(name != scene.method)
            box.setChecked(name == scene.method or name in self.chosen_in(scene))

    def _tick(self) -> None:
        self.changed.emit([name for name, box in self.boxes.items() if box.isChecked() and box.isEnabled()])
