"""What goes into the recovery copy soon after each change, and bringing it back."""

import contextlib
from concurrent.futures import wait
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from numexplorer.files.lessons import Lesson
from numexplorer.model.core.verdict import InputError
from numexplorer.ui.lesson.documents import Documents
from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.page.history import Place
from numexplorer.ui.page.open_pages import OpenPages
from numexplorer.ui.page.views import captured
from numexplorer.ui.widgets.text.notice import Notice


class Autosave(QObject):
    def __init__(self, recovery: Recovery, documents: Documents, pages: OpenPages, notice: Notice) -> None:
        super().__init__(documents)
        self._recovery, self._documents, self._pages, self._notice = recovery, documents, pages, notice
        self._warned = False
        self._soon = QTimer(self, singleShot=True, interval=700)
        self._soon.timeout.connect(self._keep)
        for signal in (documents.changed, pages.history.changed):
            signal.connect(self._keep_soon)

    def _keep_soon(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    def _keep(self) -> None:
        documents, writing = self._documents, self._recovery.writing
        if writing and not writing.done():
            self._soon.start()
            return
        failing = self._recovery.path is None or (writing and writing.exception())
        if failing and documents.unsaved and not self._warned:
            self._warned = True
            self._notice.tell("No recovery copy can be written here, so a crash would lose unsaved work. Save often.")
        current = self._pages.page
        others = [each.page for each in self._pages.controllers.values() if each.page is not current]
        changed = [page for page in others if page.scene != page.examples[0]]
        state = {
            "lesson": documents.editor.lesson.to_dict(),
            "index": documents.editor.index,
            "unsaved": documents.unsaved,
            "path": str(documents.path or ""),
            "stamp": documents.stamp,
            "pages": [captured(page).to_dict() for page in (*changed, current)],
        }
        self._recovery.keep(state)

    def recover(self) -> None:
        documents, state = self._documents, self._recovery.claim()
        with contextlib.suppress(InputError, KeyError, TypeError):
            lesson, pages = Lesson.from_dict(state["lesson"]), Lesson(entries=tuple(state["pages"]))
            documents.path, documents.stamp = Path(state["path"]) if state["path"] else None, state["stamp"]
            documents.saved = None if state["unsaved"] else lesson
            documents.editor.show(Place(lesson, min(state["index"], len(lesson.entries) - 1)))
            documents.editor.panel.setVisible(bool(lesson.entries))
            self._notice.tell("numexplorer did not close properly last time. Your work has been brought back.")
            for k in range(len(pages.entries)):
                self._pages.open_scene(pages.scene(k))

    def leave_unsaved(self) -> None:
        """An unsaved lesson is left for the next start to recover, and need not be asked about."""
        if self._documents.unsaved:
            wait([self._recovery.writing] if self._recovery.writing else [])
            self._keep()
            self._documents.saved = self._documents.editor.lesson
            self._recovery.end(keep=True)

    def end(self) -> None:
        self._soon.stop()
        self._recovery.end()
