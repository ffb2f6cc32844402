"""Opening and saving: lessons and data, from the menu, a drop or the command line."""

import contextlib
from collections.abc import Callable
from concurrent.futures import wait
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox

from numexplorer.files.data import read_data
from numexplorer.files.lessons import SUFFIX, Lesson, read_lesson, write_lesson
from numexplorer.files.table_files import file_stem
from numexplorer.model.core.verdict import InputError
from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.page.history import Place

if TYPE_CHECKING:
    from numexplorer.ui.shell.main_window import MainWindow

_LESSONS = f"Lessons (*{SUFFIX})"
_DATA = "Data (*.csv *.tsv *.txt *.dat *.xlsx *.mtx *.mat *.m)"
_RECENT = 8
Button = QMessageBox.StandardButton


def _stamp(path: Path | None) -> list[int] | None:
    with contextlib.suppress(OSError):
        return [path.stat().st_mtime_ns, path.stat().st_size] if path else None
    return None


class Documents(QObject):
    def __init__(self, window: "MainWindow", recovery: Recovery) -> None:
        super().__init__(window)
        self.window, self.recovery, self.editor = window, recovery, window.editor
        self.path: Path | None = None
        self._saved: Lesson | None = Lesson()
        self._stamp: list[int] | None = None  # of the file as we last saw it
        self._warned = False
        self._soon = QTimer(self, singleShot=True, interval=700)
        self._soon.timeout.connect(self._keep)
        for signal in (window.history.changed, self.editor.changed):
            signal.connect(self._changed)

    @property
    def unsaved(self) -> bool:
        return self.editor.lesson != self._saved

    @property
    def recent(self) -> list[Path]:
        names = self.window.settings.value("recent") or []
        return [Path(str(name)) for name in (names if isinstance(names, list) else [names])]

    def _changed(self) -> None:
        name = (
            self.path.name
            if self.path
            else self.editor.lesson.title or "Untitled lesson" * bool(self.editor.lesson.entries)
        )
        self.window.setWindowTitle(f"{name.replace('[*]', '')[:80]}[*] – numexplorer" if name else "numexplorer[*]")
        self.window.setWindowModified(self.unsaved)
        if not self._soon.isActive():
            self._soon.start()

    def ask(self, title: str, filters: str, name: str | None = None) -> tuple[Path, str] | None:
        """A file to open; or with a suggested `name`, one to write, with its ending."""
        folder = Path(str(self.window.settings.value("folder") or Path.home()))
        dialog = QFileDialog(self.window, title, str(folder), filters)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile if name is None else QFileDialog.FileMode.AnyFile)
        if name is not None:
            dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
            dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(chosen.rpartition(".")[2].rstrip(")")))
            dialog.filterSelected.emit(filters.split(";;")[0])
            dialog.selectFile(name)
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        if not chosen:
            return None
        self.window.settings.setValue("folder", str(Path(chosen[0]).parent))
        return Path(chosen[0]), dialog.defaultSuffix()

    # Opening

    def ask_to_open(self) -> None:
        if chosen := self.ask("Open", f"{_LESSONS};;{_DATA};;All files (*)"):
            self.open(chosen[0])

    def ask_for_data(self, field: str = "") -> None:
        if chosen := self.ask("Open data", f"{_DATA};;All files (*)"):
            self.open_data(chosen[0], field)

    def open(self, path: Path) -> None:
        (self.open_lesson if path.suffix.lower() in (SUFFIX, ".json") else self.open_data)(path)

    def open_data(self, path: Path, field: str = "") -> None:
        """Into the page's own table or matrix, or else into the page that suits the file."""
        window = self.window
        if not (field or window.page.file_field()):
            window.go_to("linear" if path.suffix.lower() == ".mtx" else "fit")
        controller = window.controller
        field = field or controller.page.file_field()
        window.tasks.start(
            f"Opening {path.name}",
            read_data(path),
            lambda text: controller.open(controller.page.with_file(field, text)),
        )

    def open_lesson(self, path: Path, as_copy: bool = False) -> None:
        try:
            lesson = read_lesson(path)
        except InputError as error:
            self.window.notice.tell(error.cause)
            return
        if self.may_discard():
            self._begin(lesson, None if as_copy else path.absolute())
            self.editor.go_to(0)

    def new(self) -> None:
        if self.may_discard():
            self._begin(Lesson(), None)

    def _begin(self, lesson: Lesson, path: Path | None) -> None:
        self._note_saved(lesson, path)
        self.window.history.forget_lessons()
        self.editor.show(Place(lesson, -1))
        self.editor.panel.setVisible(not self.window.presenter.active)

    def _note_saved(self, lesson: Lesson, path: Path | None) -> None:
        self._saved, self.path, self._stamp = lesson, path, _stamp(path)
        if path:
            self.window.settings.setValue(
                "recent", [str(each) for each in dict.fromkeys([path, *self.recent])][:_RECENT]
            )
        self._changed()

    # Saving

    def may_discard(self) -> bool:
        if not self.unsaved:
            return True
        answer = QMessageBox.question(
            self.window,
            "Unsaved lesson",
            "Save the changes to this lesson?",
            Button.Save | Button.Discard | Button.Cancel,
            Button.Save,
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def save(self) -> bool:
        if self.path and _stamp(self.path) not in (self._stamp, None):
            answers = {
                "Save as…": self.save_as,
                "Replace it": lambda: self.path and self.save_to(self.path),
                "Cancel": lambda: None,
            }
            self.window.notice.tell(
                f"“{self.path.name}” has been changed by someone else since it was opened here.", answers
            )
            return False
        return self.save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        chosen = self.ask("Save the lesson", _LESSONS, file_stem(self.editor.lesson.title or "lesson"))
        return chosen is not None and self.save_to(chosen[0])

    def save_to(self, path: Path) -> bool:
        editor = self.editor
        if not editor.lesson.entries:  # someone who just presses Save means the page
            editor.add()
        try:
            write_lesson(editor.lesson, path)
        except InputError as error:
            self.window.notice.tell(error.cause, {"Save as…": self.save_as, "Dismiss": lambda: None})
            return False
        self._note_saved(editor.lesson, path.absolute())
        if editor.page_differs():
            answers: dict[str, Callable[[], object]] = {
                "Update the scene": partial(self._save_after, editor.store),
                "Add as a new scene": partial(self._save_after, editor.add),
                "Leave it": lambda: None,
            }
            self.window.notice.tell(
                "Saved. The page differs from its scene, and those changes are not in the file.", answers
            )
        return True

    def _save_after(self, change: Callable[[], None]) -> None:
        change()
        self.save()

    # Recovery

    def _keep(self) -> None:
        writing = self.recovery.writing
        if writing and not writing.done():
            self._soon.start()
            return
        if (self.recovery.path is None or (writing and writing.exception())) and self.unsaved and not self._warned:
            self._warned = True
            self.window.notice.tell(
                "No recovery copy can be written here, so a crash would lose unsaved work. Save often."
            )
        pages = sorted(self.window.controllers.values(), key=lambda controller: controller is self.window.controller)
        self.recovery.keep(
            {
                "lesson": self.editor.lesson.to_dict(),
                "index": self.editor.index,
                "unsaved": self.unsaved,
                "path": str(self.path or ""),
                "stamp": self._stamp,
                "pages": [
                    each.page.captured().to_dict()
                    for each in pages
                    if each.scene != each.page.examples[0] or each is pages[-1]
                ],
            }
        )

    def recover(self) -> None:
        state: Any = self.recovery.claim()
        with contextlib.suppress(InputError, KeyError, TypeError):
            lesson, pages = Lesson.from_dict(state["lesson"]), Lesson(entries=tuple(state["pages"]))
            self.path, self._stamp = Path(state["path"]) if state["path"] else None, state["stamp"]
            self._saved = None if state["unsaved"] else lesson
            self.editor.show(Place(lesson, min(state["index"], len(lesson.entries) - 1)))
            self.editor.panel.setVisible(bool(lesson.entries))
            self.window.notice.tell("numexplorer did not close properly last time. Your work has been brought back.")
            for k in range(len(pages.entries)):
                self.window.open_scene(pages.scene(k))

    def leave_unasked(self) -> None:
        """At logout nobody can answer, so an unsaved lesson is left for the next start to recover."""
        if self.unsaved:
            wait([self.recovery.writing] if self.recovery.writing else [])
            self._keep()
            self._saved = self.editor.lesson
            self.recovery.end(keep=True)
        for dialog in self.window.findChildren(QDialog):
            dialog.reject()
        self.window.close()

    def end(self) -> None:
        self._soon.stop()
        self.recovery.end()
