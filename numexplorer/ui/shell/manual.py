"""The Help windows: the manual and About, from the files that ship with the app."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QDialog, QListWidget, QPushButton, QTextBrowser, QWidget

from numexplorer import __version__
from numexplorer.files.resources import icon_path, licence_notices, manual_page
from numexplorer.ui.theme import theme
from numexplorer.ui.widgets.basics import GAP, card, column, configure, label, row
from numexplorer.ui.widgets.text.prose import PlainText, space_out

PAGES = (
    "students", "lecturers", "window", "verdicts", "formulas", "data", "arithmetic", "roots", "systems",
    "least-squares", "interpolation", "integration", "odes", "command-line",
)  # fmt: skip


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("numexplorer manual")
        self._texts = [manual_page(name) for name in PAGES]
        self.contents = configure(QListWidget(), accessibleName="Contents", fixedWidth=13 * theme().pixels)
        self.contents.addItems([text.partition("\n")[0].removeprefix("# ") for text in self._texts])
        self.contents.currentRowChanged.connect(self._show)
        self.text = configure(QTextBrowser(), accessibleName="Manual", openLinks=False)
        self.text.anchorClicked.connect(self._follow)
        self.setLayout(row(card(self.contents), (card(self.text), 1), margin=GAP))
        self.resize(parent.size() * 0.8)

    def _show(self, index: int) -> None:
        self.text.setMarkdown(re.sub(r"!\[.*\]\(.*\)", "", self._texts[index]))
        space_out(self.text.document())

    def _follow(self, url: QUrl) -> None:
        if (name := url.path().removesuffix(".md")) in PAGES:
            self.open_at(name)

    def open_at(self, name: str, heading: str = "") -> None:
        self.show()
        self.raise_()
        self.contents.setCurrentRow(PAGES.index(name))
        block, top = self.text.document().begin(), 0.0
        while block.isValid():
            if block.blockFormat().headingLevel() == 2 and block.text() == heading:
                top = self.text.document().documentLayout().blockBoundingRect(block).top()
            block = block.next()
        self.text.verticalScrollBar().setValue(round(top))


class About(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        configure(self, windowTitle="About numexplorer", attribute=Qt.WidgetAttribute.WA_DeleteOnClose)
        logo = configure(label(), pixmap=QIcon(icon_path("numexplorer")).pixmap(64))
        words = column(
            label(f"numexplorer {__version__}", "title"),
            label("A first course in numerical methods, to type into, drag and step through.", wrap=True),
        )
        self.notices = PlainText("Third-party licences")
        self.notices.setPlainText(licence_notices())
        close = QPushButton("Close")
        close.clicked.connect(self.close)
        self.setLayout(column(row(logo, (words, 1)), (card(self.notices), 1), row(None, close), margin=2 * GAP))
        self.resize(48 * theme().pixels, 32 * theme().pixels)
