"""A whole lesson as one PDF: each scene's note, figures, table and verdict."""

import contextlib
from collections.abc import Generator
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPageSize, QPainter, QPdfWriter

from numexplorer.files.lessons import Lesson
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import Returning
from numexplorer.ui.export.backstage import Backstage
from numexplorer.ui.export.figures import facts_beside, height_for, new_buffer, pdf_writer, shown_figures
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.page.statement import statement
from numexplorer.ui.theme import PAPER, theme, using
from numexplorer.ui.widgets.figure import Figure
from numexplorer.ui.widgets.plots.plot import Plot
from numexplorer.ui.widgets.tables.iterate_table import cell_text
from numexplorer.ui.widgets.text.note import Paragraph, Piece, pieces_of
from numexplorer.ui.widgets.text.verdict_bar import LOOKS

_MARGIN = 60
_FIRST_ROWS, _LAST_ROWS = 9, 3


class _Flow:
    """Hands out room down the page, and turns the page when there is none."""

    def __init__(self, writer: QPdfWriter, painter: QPainter) -> None:
        self.writer, self.painter = writer, painter
        self.width = writer.width() - 2 * _MARGIN
        self.top, self.page = float(_MARGIN), 1

    def new_page(self) -> None:
        self.number_page()
        self.writer.newPage()
        self.top, self.page = _MARGIN, self.page + 1

    def number_page(self) -> None:
        Paragraph([Piece(str(self.page))], 50, 0.85, "muted").paint(
            self.painter, self.writer.width() / 2, self.writer.height() - 44
        )

    def room(self, height: float, gap: float = 0) -> QRectF:
        if self.top + height > self.writer.height() - _MARGIN and self.top > _MARGIN:
            self.new_page()
        self.top += height + gap
        return QRectF(_MARGIN, self.top - height - gap, self.width, height)

    def write(self, pieces: list[Piece], scale: float = 1, role: str = "text", bold: bool = False) -> None:
        paragraph = Paragraph(pieces, self.width, scale, role, bold)
        for line in paragraph.lines:
            paragraph.paint(self.painter, _MARGIN, self.room(line.height).top(), [line])
        self.top += 8 * bool(paragraph.lines)

    def draw(self, figure: Plot | Figure, area: QRectF, scale: float = 0.85) -> None:
        self.painter.save()
        self.painter.translate(area.topLeft())
        self.painter.scale(scale, scale)
        figure.paint_figure(self.painter, QRectF(0, 0, area.width() / scale, area.height() / scale))
        self.painter.restore()

    def figures(self, figures: list[Plot | Figure], tallest: float) -> None:
        """In one row, each above its facts."""
        width = (self.width - 14 * (len(figures) - 1)) / len(figures)
        height = max(min(height_for(figure, width), tallest) for figure in figures)
        notes = [facts_beside(figure) for figure in figures]
        area = self.room(height + max(sum(0.85 * f.sizeHint().height() for f in each) for each in notes), 8)
        for k, (figure, each) in enumerate(zip(figures, notes, strict=True)):
            box = QRectF(area.left() + k * (width + 14), area.top(), width, height)
            self.draw(figure, box)
            for facts in each:
                box = QRectF(box.left(), box.bottom(), width, 0.85 * facts.sizeHint().height())
                self.draw(facts, box)

    def table(self, run: AnyRun) -> None:
        count, columns = len(run.steps), run.columns()[:8]
        shown = (
            range(count)
            if count <= _FIRST_ROWS + _LAST_ROWS + 1
            else [*range(_FIRST_ROWS), -1, *range(count - _LAST_ROWS, count)]
        )
        rows = [[cell_text(run.row(k), column)[0] if k >= 0 else "⋮" for column in columns] for k in shown]
        rows.insert(0, [column.title for column in columns])
        metrics = QFontMetricsF(font := theme().font(0.82))
        widths = np.array([max(map(metrics.horizontalAdvance, column)) + 18 for column in zip(*rows, strict=True)])
        edges = _MARGIN + np.cumsum([0, *widths * min(1, self.width / widths.sum())])
        area = self.room(len(rows) * (height := metrics.height() + 2), 8)
        self.painter.setFont(font)
        for k, cells in enumerate(rows):
            self.painter.setPen(theme().colour("text" if k else "muted"))
            for left, right, text in zip(edges, edges[1:], cells, strict=False):
                box = QRectF(left, area.top() + k * height, right - left - 4, height)
                self.painter.drawText(
                    box,
                    Qt.AlignmentFlag.AlignVCenter,
                    metrics.elidedText(text, Qt.TextElideMode.ElideRight, box.width()),
                )
        self.painter.setPen(theme().colour("border"))
        self.painter.drawLine(QLineF(_MARGIN, area.top() + height, edges[-1], area.top() + height))

    def scene(self, page: AnyPage) -> None:
        self.write(statement(page), 0.92, "muted")
        if page.run and page.stage.isEnabled():
            first, *rest = shown_figures(page)
            self.figures([first], 300)
            self.write([Piece(page.formula.latex, True)] if page.formula.latex else [])
            for k in range(0, len(rest), 2):
                self.figures(rest[k : k + 2], 170)
            if page.run.steps:
                self.table(page.run)
        if verdict := page.verdict.verdict:
            self.write([Piece(verdict.message)], 0.95, LOOKS[verdict.badge].colour)


def handout(lesson: Lesson) -> Generator[float, None, bytes]:
    buffer = new_buffer()
    writer = pdf_writer(buffer, QPageSize(QPageSize.PageSizeId.A4), lesson.title)
    with QPainter(writer) as painter, contextlib.closing(Backstage()) as backstage:
        flow = _Flow(writer, painter)
        for k in range(len(lesson.entries)):
            page, trouble = None, ""
            try:
                scene = lesson.scene(k)
                # One that waits at its start to be walked through is printed as it ends.
                for _ in (staging := Returning(backstage.staged(replace(scene, step=scene.step or None)))):
                    yield k / len(lesson.entries)
                page = staging.value
            except InputError as error:
                trouble = error.verdict().message
            with using(PAPER), np.errstate(all="ignore"):
                if k:
                    flow.new_page()
                flow.write([Piece(lesson.title)] if k == 0 else [], 1.6, bold=True)
                flow.write([Piece(f"{k + 1}. {lesson.title_of(k)}")], 1.25, bold=True)
                flow.write(pieces_of(lesson.text_of(k, "note")))
                flow.scene(page) if page else flow.write([Piece(trouble)], role="bad")
            yield (k + 1) / len(lesson.entries)
        with using(PAPER):
            flow.number_page()
    return bytes(buffer.data().data())
