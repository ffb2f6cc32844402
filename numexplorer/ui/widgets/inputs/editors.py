"""The editors of the fields that are not one line of text."""

from fractions import Fraction

from PySide6.QtCore import QEvent, QMimeData, QSignalBlocker, Signal
from PySide6.QtGui import QFontDatabase, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from numexplorer.model.core.field import Field
from numexplorer.model.core.verdict import InputError
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import Choice, column, row, set_style_flag
from numexplorer.ui.widgets.inputs.formula_field import Editor, FormulaField, is_undo_key
from numexplorer.ui.widgets.inputs.sliders import Slider

_LONGEST_EDITABLE = 30_000  # characters; a text box is slow beyond


class ChoiceField(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.box = Choice(field.label, field.choices or {})
        self.box.chosen.connect(self.edited)
        self.setLayout(column(self.box))
        self.setFocusProxy(self.box)

    def show_text(self, text: str) -> None:
        self.box.show_key(text.strip().lower() or self.field.default)


class CountField(FormulaField):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.slider = Slider(f"{field.label} slider")
        self.slider.valueChanged.connect(lambda value: self.edited.emit(f"{value * field.notch:g}"))
        self.box.setStretch(0, 2)
        self.box.addWidget(self.slider, 3)

    def show_text(self, text: str) -> None:
        super().show_text(text)
        digits = text.strip()[:12].lower().partition("e")[0] or self.field.default
        try:
            position = round(float(Fraction(digits)) / self.field.notch)
        except (ValueError, ZeroDivisionError):
            position = self.slider.value()
        low, high = self.field.slider or (0, 0)
        self.slider.show_value(min(max(position, low), high), low, high)


@guarded
class TextBox(QPlainTextEdit):
    replaced = Signal(str)  # by a paste too long to edit

    def event(self, event: QEvent) -> bool:
        return False if is_undo_key(event) else super().event(event)

    def insertFromMimeData(self, source: QMimeData) -> None:
        if len(source.text()) > _LONGEST_EDITABLE:
            self.replaced.emit(source.text())
        else:
            super().insertFromMimeData(source)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.isReadOnly() and event.matches(QKeySequence.StandardKey.Paste):
            self.replaced.emit(QApplication.clipboard().text())
        elif self.isReadOnly() and (event.matches(QKeySequence.StandardKey.Delete) or event.text() == "\b"):
            self.replaced.emit("")
        else:
            super().keyPressEvent(event)


class LinesField(Editor):
    """Several lines: equations, a matrix or a table."""

    def __init__(self, field: Field, fixed: bool = True) -> None:
        super().__init__(field)
        self._text, self._fixed = "", fixed
        self.box = TextBox(tabChangesFocus=True, undoRedoEnabled=False, lineWrapMode=TextBox.LineWrapMode.NoWrap)
        self.adopt(self.box)
        self.box.document().setDocumentMargin(1)
        if field.kind != "lines":
            self.box.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.box.textChanged.connect(self._typed)
        self.box.replaced.connect(self.edited)
        beside = [column(self.open_button("…"), None)] if field.kind == "matrix" else []
        self.setLayout(row((self.box, 1), *beside, gap=3))
        themes.changed.connect(self._fit)

    def text(self) -> str:
        return self._text

    def take_focus(self) -> None:
        self.box.setFocus()
        self.box.selectAll()

    def _typed(self) -> None:
        self._text = self.box.toPlainText()
        self.edited.emit(self._text)

    def show_text(self, text: str) -> None:
        if text is not self._text and text != self._text:
            self._text, long = text, len(text) > _LONGEST_EDITABLE
            start = "\n".join(line[:80] for line in text[:_LONGEST_EDITABLE].split("\n", 4)[:4]) if long else ""
            shown = f"{start}\n… too long to edit here.\nPaste or Delete replaces it." if long else text
            with QSignalBlocker(self.box):
                self.box.setPlainText(shown)
            self.box.setReadOnly(long)
        self._fit()

    def _fit(self) -> None:
        lines = min(max(self.box.blockCount(), 1), 6)
        if self._fixed:
            self.box.setFixedHeight(round((1.2 * lines + 0.8) * theme().pixels) + 10)

    def show_fault(self, error: InputError | None) -> None:
        super().show_fault(error)
        set_style_flag(self.box, "faulty", error is not None)
