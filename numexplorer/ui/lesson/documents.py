"""The open lesson as a file: opening it, saving it, and asking before it is lost."""

import contextlib
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal

from numexplorer.files.lessons import SUFFIX, Lesson, read_lesson, write_lesson
from numexplorer.files.table_files import file_stem
from numexplorer.model.core.verdict import InputError
from numexplorer.ui.lesson.editor import LessonEditor
from numexplorer.ui.page.history import Place
from numexplorer.ui.widgets.dialogs import Button, Dialogs
from numexplorer.ui.widgets.text.notice import Notice

LESSONS = f"Lessons (*{SUFFIX})"
_RECENT = 8


def _stamp(path: Path | None) -> list[int] | None:
    with contextlib.suppress(OSError):
        return [path.stat().st_mtime_ns, path.stat().st_size] if path else None
    return None


class Documents(QObject):
    changed = Signal()  # the lesson, its file, or whether it is saved
    begun = Signal()  # another lesson

    def __init__(self, editor: LessonEditor, settings: QSettings, dialogs: Dialogs, notice: Notice) -> None:
        super().__init__(editor)
        self.editor, self._settings, self._dialogs, self._notice = editor, settings, dialogs, notice
        self.path: Path | None = None
        self.saved: Lesson | None = Lesson()
        self.stamp: list[int] | None = None  # of the file as we last saw it
        editor.changed.connect(self.changed)

    @property
    def unsaved(self) -> bool:
        return self.editor.lesson != self.saved

    @property
    def recent(self) -> list[Path]:
        names = self._settings.value("recent") or []
        return [Path(str(name)) for name in (names if isinstance(names, list) else [names])]

    @property
    def name(self) -> str:
        lesson = self.editor.lesson
        return self.path.name if self.path else lesson.title or "Untitled lesson" * bool(lesson.entries)

    # Opening

    def open_lesson(self, path: Path, as_copy: bool = False) -> None:
        try:
            lesson = read_lesson(path)
        except InputError as error:
            self._notice.tell(error.cause)
            return
        if self.may_discard():
            self._begin(lesson, None if as_copy else path.absolute())
            self.editor.go_to(0)

    def new(self) -> None:
        if self.may_discard():
            self._begin(Lesson(), None)

    def _begin(self, lesson: Lesson, path: Path | None) -> None:
        self._note_saved(lesson, path)
        self.editor.show(Place(lesson, -1))
        self.begun.emit()

    def _note_saved(self, lesson: Lesson, path: Path | None) -> None:
        self.saved, self.path, self.stamp = lesson, path, _stamp(path)
        if path:
            self._settings.setValue("recent", [str(each) for each in dict.fromkeys([path, *self.recent])][:_RECENT])
        self.changed.emit()

    # Saving

    def may_discard(self) -> bool:
        if not self.unsaved:
            return True
        answer = self._dialogs.save_or_discard("Unsaved lesson", "Save the changes to this lesson?")
        return self.save() if answer == Button.Save else answer == Button.Discard

    def save(self) -> bool:
        if self.path and _stamp(self.path) not in (self.stamp, None):
            answers = {
                "Save as…": self.save_as,
                "Replace it": lambda: self.path and self.save_to(self.path),
                "Cancel": lambda: None,
            }
            self._notice.tell(f"“{self.path.name}” has been changed by someone else since it was opened here.", answers)
            return False
        return self.save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        chosen = self._dialogs.file("Save the lesson", LESSONS, file_stem(self.editor.lesson.title or "lesson"))
        return chosen is not None and self.save_to(chosen[0])

    def save_to(self, path: Path) -> bool:
        editor = self.editor
        if not editor.lesson.entries:  # someone who just presses Save means the page
            editor.add()
        try:
            write_lesson(editor.lesson, path)
        except InputError as error:
            self._notice.tell(error.cause, {"Save as…": self.save_as, "Dismiss": lambda: None})
            return False
        self._note_saved(editor.lesson, path.absolute())
        if editor.page_differs():
            answers: dict[str, Callable[[], object]] = {
                "Update the scene": partial(self._save_after, editor.store),
                "Add as a new scene": partial(self._save_after, editor.add),
                "Leave it": lambda: None,
            }
            self._notice.tell("Saved. The page differs from its scene, and those changes are not in the file.", answers)
        return True

    def _save_after(self, change: Callable[[], None]) -> None:
        change()
        self.save()
