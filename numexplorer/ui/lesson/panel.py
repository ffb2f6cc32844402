"""The side panel that lists a lesson's scenes."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QDropEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QPushButton, QToolButton

from numexplorer.files.lessons import Lesson
from numexplorer.model.topics import TOPICS
from numexplorer.ui.chapters import chapter_of
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import GAP, column, configure, label, row, tip
from numexplorer.ui.widgets.inputs.editors import TextBox
from numexplorer.ui.widgets.inputs.formula_field import LineEdit


@guarded
class _Scenes(QListWidget):
    moved = Signal(int)  # the current one, to this place
    deleted = Signal()

    def dropEvent(self, event: QDropEvent) -> None:
        """The lesson is reordered, and the list then follows it."""
        under = self.indexAt(event.position().toPoint())
        self.moved.emit(under.row() if under.isValid() else self.count() - 1)
        event.setDropAction(Qt.DropAction.IgnoreAction)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Delete):
            self.deleted.emit()
        else:
            super().keyPressEvent(event)


def _tool(text: str, name: str) -> QToolButton:
    return configure(QToolButton(), text=text, toolTip=name, accessibleName=name)


class LessonPanel(QFrame):
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        configure(self, objectName="card", visible=False)
        self.title = configure(LineEdit(), accessibleName="Lesson title", placeholderText="Lesson title")
        self.scenes = configure(_Scenes(), accessibleName="Scenes", wordWrap=True)
        self.scenes.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.scenes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        configure(self.scenes, textElideMode=Qt.TextElideMode.ElideNone, resizeMode=QListWidget.ResizeMode.Adjust)
        self.scenes.currentRowChanged.connect(self.chosen)
        self.scenes.itemClicked.connect(lambda item: self.chosen.emit(self.scenes.row(item)))
        self.add = configure(QPushButton("Add this page"), toolTip="As a scene, with its inputs, step and view")
        self.store, self.delete = _tool("Update", "Store the page in the chosen scene"), _tool("✕", "Delete the scene")
        self.up, self.down = _tool("↑", "Move up"), _tool("↓", "Move down")
        self.scene_title = configure(LineEdit(), accessibleName="Scene title", placeholderText="Scene title")
        self.note = configure(TextBox(), accessibleName="Note", tabChangesFocus=True, undoRedoEnabled=False)
        self.note.setPlaceholderText("A note or a question, with math as in $x_n^2$")
        buttons = row((self.store, 1), self.up, self.down, self.delete, gap=3)
        parts = self.title, (self.scenes, 3), self.add, buttons, self.scene_title, (self.note, 1)
        self.setLayout(column(label("Lesson", "heading"), *parts, margin=GAP, gap=4))
        themes.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        self.setFixedWidth(round(60 + 11 * theme().pixels))

    def show_lesson(self, lesson: Lesson, index: int) -> None:
        with QSignalBlocker(self.scenes):
            while self.scenes.count() > len(lesson.entries):
                self.scenes.takeItem(0)
            for k in range(len(lesson.entries)):
                topic, item = lesson.text_of(k, "topic"), self.scenes.item(k) or QListWidgetItem(self.scenes)
                origin = chapter_of(topic).title if topic in TOPICS else "From another version; it is kept as it is"
                item.setText(f"{k + 1}. {lesson.title_of(k)[:120]}")
                item.setToolTip(tip(origin))
                item.setForeground(theme().colour("text" if topic in TOPICS else "muted"))
            self.scenes.setCurrentRow(index)
        title, note = (lesson.text_of(index, key) if index >= 0 else "" for key in ("title", "note"))
        for box, text in ((self.title, lesson.title), (self.scene_title, title)):
            if box.text() != text:
                box.setText(text)
                box.setCursorPosition(0)
        if self.note.toPlainText() != note:
            with QSignalBlocker(self.note):
                self.note.setPlainText(note)
        for control in (self.store, self.up, self.down, self.delete, self.scene_title, self.note):
            control.setEnabled(index >= 0)
