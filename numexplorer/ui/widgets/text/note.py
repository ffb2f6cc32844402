"""Running text with typeset math in it. The text is only ever drawn, never interpreted."""

import logging
import re
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QFontMetricsF, QPainter, QResizeEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QSizePolicy

from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme
from numexplorer.ui.widgets.basics import tip
from numexplorer.ui.widgets.figure import Figure
from numexplorer.ui.widgets.text.typeset import natural_size, picture_of

# As in pandoc, so that "$5 or $6" stays money.
_MATH = re.compile(r"\$\$([^$]{1,500})\$\$|\$(?!\s)([^$\n]{1,500}?)(?<!\s)\$(?!\d)")


class Piece(NamedTuple):
    text: str
    is_math: bool = False


def pieces_of(note: str) -> list[Piece]:
    parts = _MATH.split(note)
    return [Piece(part, k % 3 > 0) for k, part in enumerate(parts) if part]


def _picture(latex: str, colour: str) -> QSvgRenderer | None:
    if re.search(r"\\(def|newcommand|newenvironment|DeclareMathOperator)", latex):  # these can expand without end
        return None
    try:
        picture = picture_of(latex, colour)
    except Exception as error:  # the typesetter raises whatever it likes on faulty LaTeX, which is then shown as typed
        logging.getLogger(__name__).debug("Cannot typeset %r: %r", latex, error)
        return None
    return picture if picture.isValid() and picture.viewBoxF().height() < 400 else None


class Line(NamedTuple):
    ascent: float
    height: float
    words: list[tuple[float, str | QSvgRenderer, QRectF]]  # each one's left edge; a formula's box about the baseline


class Paragraph:
    def __init__(
        self, pieces: Sequence[Piece], width: float, scale: float = 1, role: str = "text", bold: bool = False
    ) -> None:
        self.font, self.colour = theme().font(scale, bold), theme().colour(role)
        metrics, x = QFontMetricsF(self.font), 0.0
        rows: list[list[tuple[float, str | QSvgRenderer, QRectF]]] = [[]]
        for piece in pieces:
            picture = _picture(piece.text, self.colour.name()) if piece.is_math else None
            text = f"${piece.text}$" if piece.is_math else piece.text
            for word in [picture] if picture else re.findall(r"\n|[ \t\r]+|[^ \t\r\n]{1,40}", text):
                if isinstance(word, str):
                    box = QRectF(0, -metrics.ascent(), metrics.horizontalAdvance(word), metrics.height())
                else:
                    size = natural_size(word, 1.12 * self.font.pixelSize())
                    size *= min(1, width / max(size.width(), 1))
                    box = QRectF(QPointF(0, word.viewBoxF().top() / word.viewBoxF().height() * size.height()), size)
                blank = isinstance(word, str) and word.isspace()
                if word == "\n" or (x and not blank and x + box.width() > width):
                    rows.append([])
                    x = 0
                if word != "\n":
                    rows[-1].append((x, word, box))
                    x += box.width()
        self.lines = []
        for words in rows if any(rows) else ():
            ascent = max([metrics.ascent(), *(-box.top() for _, _, box in words)])
            descent = max([metrics.descent(), *(box.bottom() for _, _, box in words)])
            self.lines.append(Line(ascent, ascent + descent, words))
        self.height = sum(line.height for line in self.lines)

    def paint(self, painter: QPainter, left: float, top: float, lines: Sequence[Line] | None = None) -> None:
        for line in self.lines if lines is None else lines:
            run, start = "", 0.0  # words are drawn together, so that a PDF or an SVG can be searched
            for x, word, box in [*line.words, (0.0, QSvgRenderer(), QRectF())]:
                if isinstance(word, str):
                    run, start = run + word, start if run else x
                    continue
                painter.setFont(self.font)
                painter.setPen(self.colour)
                painter.drawText(QPointF(left + start, top + line.ascent), run)
                run = ""
                if word.isValid():
                    word.render(painter, box.translated(left + x, top + line.ascent))
            top += line.height


@guarded
class Note(Figure):
    """It grows with its text, but does not shrink until told, so that the page below does not jump."""

    def __init__(self, name: str, scale: float = 1, role: str = "text", lines: tuple[float, float] = (0, 6)) -> None:
        super().__init__(name)
        self.pieces: Sequence[Piece] = ()
        self._scale, self._role, self._lines = scale, role, lines
        self._height = 0.0
        self.setMinimumSize(0, 0)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_pieces(self, pieces: Sequence[Piece], steady: bool = False) -> None:
        if pieces != self.pieces:
            self.pieces = pieces
            self.setAccessibleDescription(text := "".join(piece.text for piece in pieces))
            self.setToolTip(tip(text[:2000]) if len(text) > 200 else "")
            if not steady:
                self._measure()
            self.update()

    def _paragraph(self, width: float) -> Paragraph:
        """In smaller type, if that is what it takes to fit."""
        most = self._lines[1] * 1.2 * theme().pixels * self._scale
        tries = (Paragraph(self.pieces, max(width, 50), self._scale * shrink, self._role) for shrink in (1, 0.88, 0.78))
        for paragraph in tries:
            if paragraph.height <= most:
                break
        return paragraph

    def _measure(self) -> None:
        self._height = self._paragraph(self.width()).height if self.isVisible() else 0
        self.updateGeometry()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._measure()

    def showEvent(self, event: object) -> None:
        self._measure()

    def sizeHint(self) -> QSize:
        least, most = (lines * 1.2 * theme().pixels * self._scale for lines in self._lines)
        return QSize(0, round(min(max(self._height + 2, least), most)))

    def paint_figure(self, painter: QPainter, area: QRectF) -> None:
        paragraph = self._paragraph(area.width())
        paragraph.paint(painter, area.left(), area.top() + max(0, area.height() - paragraph.height) / 2)
