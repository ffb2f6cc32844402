"""A line to type in, with the formula typeset as it was read, or the fault in it, beneath."""

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence, QTextCharFormat
from PySide6.QtWidgets import QApplication, QLineEdit, QToolButton, QWidget

from numexplorer.model.core.field import Field
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme
from numexplorer.ui.widgets.basics import configure, label, row, set_style_flag, tip
from numexplorer.ui.widgets.text.typeset import Typeset


def is_undo_key(event: QEvent) -> bool:
    """A text box would take these for its own history; the window's covers the whole scene."""
    keys = QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo
    matches = isinstance(event, QKeyEvent) and any(map(event.matches, keys))
    return matches and event.type() == QEvent.Type.ShortcutOverride


@guarded
class LineEdit(QLineEdit):
    def event(self, event: QEvent) -> bool:
        return False if is_undo_key(event) else super().event(event)

    def underline(self, span: tuple[int, int] | None) -> None:
        """A line edit takes formats only from an input method, so this poses as one."""
        marks = []
        if span:
            style = QTextCharFormat()
            style.setForeground(theme().colour("bad"))
            style.setFontUnderline(True)
            kind = QInputMethodEvent.AttributeType.TextFormat
            marks = [QInputMethodEvent.Attribute(kind, span[0] - self.cursorPosition(), span[1] - span[0], style)]
        if marks or self.property("faulty"):
            QApplication.sendEvent(self, QInputMethodEvent("", marks))


class Editor(QWidget):
    """A field's editor. The form puts its `preview` and its `fault` beneath it."""

    edited = Signal(str)
    edited_with = Signal(dict)  # other inputs along with its own
    file_wanted = Signal(str)  # for the field of this name

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field = field
        self.preview = Typeset(f"{field.label}, as it was read")
        self.fault = configure(label(style="fault", wrap=True), visible=False)

    def adopt(self, box: QWidget) -> None:
        """Make this the box that the field is typed in."""
        configure(box, accessibleName=self.field.label, toolTip=tip(f"{self.field.label}: {self.field.help}"))
        box.setAcceptDrops(False)  # a dropped file is the window's to open
        self.setFocusProxy(box)

    def take_focus(self) -> None:
        self.setFocus()

    def open_button(self, text: str = "Open…") -> QToolButton:
        button = configure(QToolButton(), text=text, toolTip="Open a file, or drop one on the window")
        button.setAccessibleName(f"Open a file for {self.field.label}")
        button.clicked.connect(lambda: self.file_wanted.emit(self.field.name))
        return button

    def show_scene(self, scene: Scene) -> None:
        self.show_text(scene.inputs.get(self.field.name, ""))

    def show_text(self, text: str) -> None:
        raise NotImplementedError

    def show_fault(self, error: InputError | None) -> None:
        self.fault.setText(error.cause if error else "")
        self.fault.setVisible(error is not None)
        self.preview.setVisible(error is None)

    def show_hint(self, text: str) -> None:
        """What an empty field stands for."""


class FormulaField(Editor):
    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self.line = configure(LineEdit(), placeholderText=field.default)
        self.adopt(self.line)
        self.line.setMaxLength(10_000_000)  # Qt would cut a long paste short without a word
        self.line.textEdited.connect(self.edited)
        self.box = row(self.line)
        self.setLayout(self.box)

    def text(self) -> str:
        return self.line.text()

    def take_focus(self) -> None:
        self.line.setFocus()
        self.line.selectAll()

    def show_text(self, text: str) -> None:
        text = text.replace("\n", "; ")
        if text != self.line.text():
            self.line.setText(text)
            self.line.setCursorPosition(0)

    def show_fault(self, error: InputError | None) -> None:
        super().show_fault(error)
        self.line.underline(error.span if error else None)
        set_style_flag(self.line, "faulty", error is not None)

    def show_hint(self, text: str) -> None:
        self.line.setPlaceholderText(text)
