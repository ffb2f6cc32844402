"""A message across the top of the window, which stays until dismissed and blocks nothing."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton

from numexplorer.ui.widgets.basics import configure, label, row


class Notice(QFrame):
    def __init__(self) -> None:
        super().__init__()
        configure(self, objectName="notice", accessibleName="Notice", visible=False)
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        dismiss = QPushButton("Dismiss")
        dismiss.clicked.connect(self.hide)
        self.setLayout(row((self.message, 1), dismiss, margin=6))

    def tell(self, text: str) -> None:
        self.message.setText(text)
        self.show()
