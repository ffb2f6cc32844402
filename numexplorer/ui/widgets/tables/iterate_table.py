"""A run's steps as a table, with the correct digits in bold."""

from functools import cache
from typing import cast

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QPoint, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetricsF, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView

from numexplorer.files.table_text import tab_separated
from numexplorer.model.core.numbers import Real
from numexplorer.model.core.run import AnyRun
from numexplorer.model.core.table import Cell, Column, Row, Sheet, cell_of
from numexplorer.model.notation import correct_length, fraction_of, plain, pretty
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import Theme, theme, themes
from numexplorer.ui.widgets.basics import configure, tip

Index = QModelIndex | QPersistentModelIndex
_PADDING = 6
_WIDEST = 26  # characters


def cell_text(row: Row, column: Column) -> tuple[str, int]:
    """The text, and how many of its characters are correct digits."""
    value = cell_of(row, column.key)
    if value is None or isinstance(value, str):
        return value or "", 0
    text = pretty(value, column.digits)
    if len(text) > _WIDEST and fraction_of(value) is not None:
        text = "/".join(part if len(part) < 12 else f"{part[:4]}…{part[-4:]}" for part in text.split("/"))
    if column.error is None or "/" in text or "…" in text:
        return text, 0
    return text, correct_length(plain(value, column.digits), cast(Real | None, row.get(column.error)))


@guarded
class _Steps(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.run: AnyRun | None = None
        self.columns: list[Column] = []
        self.count = 0
        self.cursor = 0
        self.last_shown: int | None = None  # later rows are kept secret
        self._cells: dict[int, list[tuple[str, int]]] = {}

    def show_run(self, run: AnyRun) -> None:
        self.beginResetModel()
        self.run, self.columns, self.count, self._cells = run, run.columns(), len(run.steps), {}
        self.endResetModel()

    def is_secret(self, k: int) -> bool:
        return self.last_shown is not None and k > self.last_shown

    def cells(self, k: int) -> list[tuple[str, int]]:
        """Rows are worked out only when they are seen."""
        if self.is_secret(k):
            return [("?", 0)] * len(self.columns)
        if k not in self._cells and self.run:
            with np.errstate(all="ignore"):
                row = self.run.row(k)
            self._cells[k] = [cell_text(row, column) for column in self.columns]
        return self._cells[k]

    def rowCount(self, parent: Index | None = None) -> int:
        return self.count

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return self.columns[section].title
        return None

    def data(self, index: Index, role: int = 0) -> object:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.cells(index.row())[index.column()][0]
        if role == Qt.ItemDataRole.ToolTipRole and self.run and not self.is_secret(index.row()):
            return tip(plain(cell_of(self.run.row(index.row()), self.columns[index.column()].key))[:400])
        return None


@cache
def _type(theme: Theme, bold: bool) -> tuple[QFont, QFontMetricsF]:
    return (font := theme.font(0.94, bold)), QFontMetricsF(font)


def _paint_cell(painter: QPainter, box: QRectF, text: str, correct: int, opacity: float) -> None:
    for part, bold in ((text[:correct], True), (text[correct:], False)):
        if not part:
            continue
        font, metrics = _type(theme(), bold)
        painter.setFont(font)
        painter.setPen(theme().colour("muted" if correct and not bold else "text", opacity))
        shown = metrics.elidedText(part, Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, shown)
        if shown != part:
            break
        box.adjust(metrics.horizontalAdvance(part), 0, 0, 0)


@guarded
class IterateTable(QTableView):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        configure(self, accessibleName="Table of steps", showGrid=False, tabKeyNavigation=False)
        self.steps = _Steps()
        self._picking = False
        self.setModel(self.steps)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(10)
        self.selectionModel().currentRowChanged.connect(self._pick)
        themes.changed.connect(self._fit)

    def show_run(self, run: AnyRun) -> None:
        self.steps.show_run(run)
        self._fit()

    def reveal_up_to(self, last: int | None) -> None:
        if last != self.steps.last_shown:
            self.steps.last_shown = last
            self._fit()

    def number_at(self, where: QPoint) -> Cell:
        index, steps = self.indexAt(self.viewport().mapFromGlobal(where)), self.steps
        if steps.run and index.isValid() and not steps.is_secret(index.row()):
            return cell_of(steps.run.row(index.row()), steps.columns[index.column()].key)
        return None

    def show_step(self, k: int) -> None:
        self.steps.cursor = k
        if not self._picking and self.steps.count:
            self._picking = True
            self.setCurrentIndex(self.steps.index(k, 0))
            self.clearSelection()
            self.updateGeometries()  # or the scroll bar still has the last run's range
            self.scrollTo(self.currentIndex())
            self._picking = False
        self.viewport().update()

    def _pick(self, index: QModelIndex) -> None:
        if not self._picking and index.isValid():
            self._picking = True
            self.picked.emit(index.row())
            self._picking = False

    def _fit(self) -> None:
        """Size columns by the first rows and the last. The minor ones, then the widest, give way."""
        self.verticalHeader().setDefaultSectionSize(round(1.62 * theme().pixels))
        count, columns = self.steps.count, self.steps.columns
        rows = [self.steps.cells(k) for k in {*range(min(6, count)), *range(max(0, count - 3), count)}]
        regular, bold = (_type(theme(), bold)[1] for bold in (False, True))
        widths = [regular.horizontalAdvance(column.title) + 2 * _PADDING + 4 for column in columns]
        for row in rows:
            for c, (text, correct) in enumerate(row):
                width = bold.horizontalAdvance(text[:correct]) + regular.horizontalAdvance(text[correct:])
                widths[c] = max(widths[c], width + _PADDING + 4)
        for c in reversed(range(len(columns))):
            left_out = columns[c].minor and sum(widths) > self.width()
            self.setColumnHidden(c, left_out)
            widths[c] *= not left_out
        spare = self.width() - 10 - sum(widths)
        while spare < -1 and max(widths, default=0) > 6.5 * theme().pixels:
            widths[widths.index(max(widths))] -= 2
            spare += 2
        for c, width in enumerate(widths):
            self.setColumnWidth(c, int(width + max(0, spare) / sum(map(bool, widths))))

    def paintEvent(self, event: QPaintEvent) -> None:
        """With a delegate, Qt would call into Python many times for each cell."""
        steps, area, height = self.steps, event.rect(), self.verticalHeader().defaultSectionSize()
        spans = [(self.columnViewportPosition(c), self.columnWidth(c)) for c in range(len(steps.columns))]
        parts = self.selectionModel().selection()
        selected = [range(parts.at(n).top(), parts.at(n).bottom() + 1) for n in range(parts.count())]
        first, last = self.rowAt(area.top()), self.rowAt(area.bottom())
        with QPainter(self.viewport()) as painter:
            for k in range(first, last + 1 if last >= 0 else steps.count) if first >= 0 else ():
                top = self.rowViewportPosition(k)
                if k == steps.cursor or any(k in rows for rows in selected):
                    painter.fillRect(0, top, self.horizontalHeader().length(), height, theme().colour("accent", 0.14))
                # Steps still to come are faint, so that the table follows the cursor too.
                opacity = 1.0 if k <= steps.cursor and self.isEnabled() else 0.35
                for (left, width), cell in zip(spans, steps.cells(k), strict=True):
                    if width:
                        _paint_cell(painter, QRectF(left + _PADDING, top, width - _PADDING, height), *cell, opacity)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
        self.scrollTo(self.currentIndex())

    def copy(self) -> None:
        """Several selected rows, or else all, at full precision."""
        if self.steps.run:
            selected = sorted(index.row() for index in self.selectionModel().selectedRows())
            rows = selected if len(selected) > 1 else range(self.steps.count)
            sheet = Sheet(self.steps.columns, self.steps.count, self.steps.run.row)
            QApplication.clipboard().setText(tab_separated(sheet, rows))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) or event.matches(QKeySequence.StandardKey.SelectAll):
            super().keyPressEvent(event)
        else:
            event.ignore()
