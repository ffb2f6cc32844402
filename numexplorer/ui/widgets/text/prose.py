"""Markdown with typeset formulas, each on a line of its own between $$ signs."""

import re

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QImage, QPainter, QShowEvent, QTextCursor, QTextDocument, QTextOption
from PySide6.QtWidgets import QPlainTextEdit, QTextBrowser

from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import configure
from numexplorer.ui.widgets.text.typeset import natural_size, picture_of

_FORMULA = re.compile(r"^\$\$(.+)\$\$$", re.MULTILINE)


def space_out(document: QTextDocument) -> None:
    document.setIndentWidth(1.3 * theme().pixels)
    block = document.begin()
    while block.isValid():
        cursor, style = QTextCursor(block), block.blockFormat()
        if cursor.currentTable() is None:
            style.setBottomMargin(theme().pixels * (0.3 if block.textList() else 0.6))
            style.setTopMargin(theme().pixels * 0.8 * bool(style.headingLevel()))
            if block.text() == "\ufffc":  # a formula or a figure by itself
                style.setAlignment(Qt.AlignmentFlag.AlignHCenter)
            cursor.setBlockFormat(style)
        block = block.next()


@guarded
class Prose(QTextBrowser):
    def __init__(self, name: str, markdown: str) -> None:
        super().__init__()
        configure(self, accessibleName=name, openLinks=False)
        self._markdown = markdown
        self._formulas = _FORMULA.findall(markdown)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        themes.changed.connect(self._set)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._set()

    def _set(self) -> None:
        if self.isVisible():  # typesetting waits until someone looks
            index = self._formulas.index
            self.document().clear()
            self.setMarkdown(_FORMULA.sub(lambda match: f"![formula](math:{index(match[1])})", self._markdown))
            space_out(self.document())

    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        picture = picture_of(self._formulas[int(QUrl(name).path())], theme().text)
        size = natural_size(picture, 1.15 * theme().pixels)
        ratio = self.devicePixelRatioF()
        size *= ratio * min(1, (self.width() - 24) / size.width())
        image = QImage(size.toSize(), QImage.Format.Format_ARGB32_Premultiplied)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            picture.render(painter)
        image.setDevicePixelRatio(ratio)
        return image


@guarded
class PlainText(QPlainTextEdit):
    """Text to read and copy, which wraps even inside a long number."""

    def __init__(self, name: str) -> None:
        super().__init__()
        configure(self, readOnly=True, tabChangesFocus=True)
        configure(self, accessibleName=name, objectName="plain", minimumHeight=20)
        self.setWordWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        self.document().setDocumentMargin(0)

    def sizeHint(self) -> QSize:
        return QSize(100, 20)
