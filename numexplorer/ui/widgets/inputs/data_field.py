"""The editor of a table: what was understood, as a grid to type in, with the text behind it."""

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QStackedWidget, QTableView

from numexplorer.model.core.field import Field
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.model.tables.points import chosen_columns, skip_cause
from numexplorer.model.tables.table import Table, known_table
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import Choice, Segments, column, configure, label, row, tip
from numexplorer.ui.widgets.inputs.editors import LinesField
from numexplorer.ui.widgets.inputs.formula_field import Editor
from numexplorer.ui.widgets.tables.iterate_table import Index

Role = Qt.ItemDataRole
Resize = QHeaderView.ResizeMode
_DECIMAL_MARKS = {"auto": "Find the decimal mark", "point": "Decimal point", "comma": "Decimal comma"}
NEW_COLUMNS = {"x": "", "y": "", "decimal": ""}  # what other data makes meaningless


@guarded
class _Cells(QAbstractTableModel):
    """The table's rows, and a blank one to add to."""

    edited = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.table: Table | None = None
        self.chosen: list[int] = []

    def show_table(self, table: Table | None, chosen: list[int]) -> None:
        shape = (len(table.values) + 1, table.layout.width) if table else (0, 0)
        if shape == (self.rowCount(), self.columnCount()):  # without a reset, typing goes on where it was
            self.table, self.chosen = table, chosen
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(0, shape[1] - 1))
            return
        self.beginResetModel()
        self.table, self.chosen = table, chosen
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.table.values) + 1 if self.table else 0

    def columnCount(self, parent: Index | None = None) -> int:
        return self.table.layout.width if self.table else 0

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if role != Role.DisplayRole or not self.table:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return self.table.name(section)[:40]
        return str(self.table.places[section] + 1) if section < len(self.table.places) else "+"

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = 0) -> object:
        table, i, j = self.table, index.row(), index.column()
        if not table or i >= len(table.values):
            return None
        if role in (Role.DisplayRole, Role.EditRole):
            return table.cells_of(i)[j].strip()
        if role in (Role.BackgroundRole, Role.ToolTipRole) and (cause := skip_cause(table, i, self.chosen)):
            return theme().colour("bad", 0.2) if role == Role.BackgroundRole else tip(f"Skipped: {cause}")
        return theme().colour("muted", 0.7) if role == Role.ForegroundRole and j not in self.chosen else None

    def setData(self, index: Index, value: object, role: int = 0) -> bool:
        if self.table and str(value) != (self.data(index, Role.EditRole) or ""):
            i = index.row() if index.row() < len(self.table.values) else -1
            self.edited.emit(self.table.edited(i, {index.column(): " ".join(str(value).split())}))
        return True


@guarded
class _Grid(QTableView):
    pasted = Signal(str)
    row_removed = Signal(int)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.pasted.emit(QApplication.clipboard().text())
        elif event.matches(QKeySequence.StandardKey.Delete):
            self.row_removed.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)


class DataField(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._scene: Scene | None = None
        self.cells = _Cells()
        self.cells.edited.connect(self.edited, Qt.ConnectionType.QueuedConnection)  # once the cell's editor is gone
        self.grid = configure(_Grid(), model=self.cells, tabKeyNavigation=False, objectName="grid")
        self.grid.setAccessibleName("The table as it was understood")
        self.grid.setToolTip("Type to change a cell, paste to replace the table, Delete to remove a row")
        self.grid.verticalHeader().setSectionResizeMode(Resize.Fixed)
        self.grid.verticalHeader().setMinimumSectionSize(10)
        self.grid.pasted.connect(self.replace)
        self.grid.row_removed.connect(self._remove)
        self.lines = LinesField(field, fixed=False)
        self.lines.edited.connect(self.edited)
        self.stack = QStackedWidget()
        self.stack.addWidget(self.grid)
        self.stack.addWidget(self.lines)
        self.mode = Segments("Show the data as", {"table": "Table", "text": "Text"})
        self.mode.chosen.connect(self._show_mode)
        self.pickers = {name: Choice(f"{name} column", {}) for name in "xy"}
        self.mark = Choice("Decimal mark", _DECIMAL_MARKS)
        for name, picker in (*self.pickers.items(), ("decimal", self.mark)):
            picker.chosen.connect(lambda key, name=name: self._pick(name, key))
        self.summary = label(style="muted", wrap=True)
        pickers = row(label("x"), (self.pickers["x"], 1), label("y"), (self.pickers["y"], 1), gap=5)
        top = row(self.mode, None, self.open_button())
        self.setLayout(column(top, self.stack, self.summary, self.mark, pickers, gap=3))
        self.setFocusProxy(self.grid)
        themes.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        self.stack.setFixedHeight(round(10.4 * theme().pixels))
        self.grid.verticalHeader().setDefaultSectionSize(round(1.45 * theme().pixels))

    def replace(self, text: str) -> None:
        self.edited_with.emit({self.field.name: text, **NEW_COLUMNS})

    def _pick(self, name: str, key: str) -> None:
        both = {each: picker.currentData() or "" for each, picker in self.pickers.items() if name != "decimal"}
        self.edited_with.emit(both | {name: key})

    def _remove(self, index: int) -> None:
        if self.cells.table and 0 <= index < len(self.cells.table.values):
            self.edited.emit(self.cells.table.edited(index, None))

    def _show_mode(self, mode: str) -> None:
        self.mode.show_key(mode)
        self.stack.setCurrentIndex(mode == "text")

    def take_focus(self) -> None:
        self._show_mode("text")
        self.lines.take_focus()

    def show_scene(self, scene: Scene) -> None:
        self._scene = scene
        self.lines.show_text(scene.inputs.get(self.field.name, ""))

    def show_fault(self, error: InputError | None) -> None:
        """Called whenever a run has read the text, or has failed to."""
        super().show_fault(error)
        inputs = self._scene.inputs if self._scene else {}
        table = known_table(self.lines.text())
        if table is None and error:
            self._show_mode("text")
        try:
            chosen = chosen_columns(table, inputs.get("x", ""), inputs.get("y", "")) if table else []
        except InputError:
            chosen = []
        mark = inputs.get("decimal") or "auto"
        doubtful = table is None and error is not None and error.remedy is not None
        self.mark.show_key(mark)
        self.mark.setVisible(doubtful or mark != "auto" or bool(table and "," in table.marks))
        if table is not self.cells.table or chosen != self.cells.chosen:
            self._show_table(table, chosen)

    def _show_table(self, table: Table | None, chosen: list[int]) -> None:
        current = self.grid.currentIndex()
        place = current.row(), current.column()
        self.cells.show_table(table, chosen)
        self.grid.viewport().update()
        if self.grid.hasFocus():
            self.grid.setCurrentIndex(self.cells.index(*place))
        self.summary.setText(table.description() if table else "")
        numeric = np.flatnonzero(table.layout.is_numeric).tolist() if table else []
        for picker, j in zip(self.pickers.values(), chosen or (-1, -1), strict=True):
            picker.set_options({str(k + 1): table.name(k)[:40] for k in numeric if table})
            picker.show_key(str(j + 1))
        stretch = self.cells.columnCount() <= 3
        self.grid.horizontalHeader().setSectionResizeMode(Resize.Stretch if stretch else Resize.Interactive)
        self.grid.horizontalHeader().setDefaultSectionSize(5 * theme().pixels)
