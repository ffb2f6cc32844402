"""A cover for a panel that would give the answer away."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QLabel, QWidget

from numexplorer.ui.guard import guarded
from numexplorer.ui.widgets.basics import configure


@guarded
class Veil(QLabel):
    def __init__(self, covered: QWidget) -> None:
        super().__init__("Hidden for now", covered)
        configure(self, objectName="veil", geometry=covered.rect(), visible=False)
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        covered.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.setGeometry(watched.rect())
        return False
