"""A message across the top of the window, which stays until dismissed and blocks nothing."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QFrame, QProgressBar, QPushButton

from numexplorer.ui.widgets.basics import configure, label, row, set_style_flag


class Notice(QFrame):
    cancelled = Signal()

    def __init__(self) -> None:
        super().__init__()
        configure(self, objectName="notice", accessibleName="Notice", visible=False)
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.progress = configure(QProgressBar(), accessibleName="Progress", textVisible=False, fixedWidth=200)
        self.buttons: dict[str, QPushButton] = {}
        self._row = row((self.message, 1), self.progress, margin=6)
        self.setLayout(self._row)
        self._fading = QTimer(self, singleShot=True, interval=4000)
        self._fading.timeout.connect(self.hide)

    def tell(self, text: str, answers: Mapping[str, Callable[[], object]] | None = None) -> None:
        """Each answer is a button. Without any, there is one to dismiss it."""
        for button in self.buttons.values():
            button.hide()
            button.deleteLater()
        self.buttons = {}
        self._fading.stop()
        set_style_flag(self, "calm", False)
        for title, action in (answers or {"Dismiss": lambda: None}).items():
            self.buttons[title] = button = QPushButton(title)
            button.clicked.connect(self.hide)
            button.clicked.connect(lambda _=False, action=action: action())
            self._row.addWidget(button)
        self.message.setText(text)
        self.progress.hide()
        self.show()

    def mention(self, text: str) -> None:
        """Something that needs no answer, and goes by itself."""
        self.tell(text)
        set_style_flag(self, "calm", True)
        self._fading.start()

    def show_progress(self, text: str, share: float | None) -> None:
        if self.isHidden() or self.progress.isHidden():
            self.tell(text, {"Stop": self.cancelled.emit})
            self.progress.show()
        if share is not None or self.progress.value() <= 0:
            self.progress.setRange(0, 0 if share is None else 1000)
            self.progress.setValue(round(1000 * (share or 0)))

    def end_progress(self) -> None:
        if not self.progress.isHidden():
            self.progress.reset()
            self.hide()
