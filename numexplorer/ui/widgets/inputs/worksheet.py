"""Boxes for the student's own numbers, each marked as it is typed."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from numexplorer.model.checking.marks import BLANK, Mark, first_wrong
from numexplorer.ui.guard import guarded
from numexplorer.ui.widgets.basics import column, configure, label, set_style_flag
from numexplorer.ui.widgets.inputs.formula_field import LineEdit
from numexplorer.ui.widgets.text.note import Note


@guarded
class Worksheet(QWidget):
    edited = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        configure(self, objectName="scrolled")
        self.problem = Note("The problem", 0.96, lines=(0, 9))
        self.advice = label(style="muted", wrap=True)
        self.rows: list[tuple[QLabel, LineEdit, QLabel, QLabel]] = []
        self._count = 0
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self.setLayout(column(self.problem, self.advice, self._grid, None))

    def _add_row(self) -> None:
        name, box, tick, hint = row = label(), LineEdit(), label(style="tick"), label(style="fault", wrap=True)
        box.textEdited.connect(self._typed)
        tick.setFixedWidth(20)
        for place, widget in enumerate((name, box, tick)):
            self._grid.addWidget(widget, 2 * len(self.rows), place)
        self._grid.addWidget(hint, 2 * len(self.rows) + 1, 0, 1, 3)
        self.rows.append(row)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.focusNextChild()
        else:
            event.ignore()

    def _typed(self) -> None:
        entries = [box.text().replace(";", "").strip() or BLANK for _, box, _, _ in self.rows[: self._count]]
        self.edited.emit("; ".join(entries).rstrip(f"{BLANK}; "))

    def show_marks(self, marks: Sequence[Mark]) -> None:
        self._count, first = len(marks), first_wrong(marks)
        self.advice.setText(
            "The answers are hidden until you go back to Problem. Any box may be left empty, and more appear."
            if marks
            else "There is nothing to check by hand for this method or at this size."
        )
        while len(self.rows) < len(marks):
            self._add_row()
        for k, (name, box, tick, hint) in enumerate(self.rows):
            for widget in (name, box, tick):
                widget.setVisible(k < len(marks))
            each = marks[k] if k < len(marks) else Mark("", "")
            name.setText(each.label.removeprefix("the "))
            box.setAccessibleName(f"Your {each.label}")
            typed = box.text().replace("−", "-").strip()
            if typed != each.text and not (box.hasFocus() and typed == BLANK):
                box.setText(each.text)
            tick.setText({True: "✓", False: "✗", None: ""}[each.right])
            set_style_flag(tick, "right", bool(each.right))
            set_style_flag(box, "faulty", k == first)
            hint.setText(each.hint[:1].upper() + each.hint[1:].strip() + ".")
            hint.setVisible(bool(each.hint))
