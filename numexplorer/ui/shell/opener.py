"""Opening a file, from the menu, a drop or the command line: a lesson as the document, data into a page."""

from pathlib import Path

from numexplorer.files.data import read_data
from numexplorer.files.lessons import SUFFIX
from numexplorer.ui.lesson.documents import LESSONS, Documents
from numexplorer.ui.page.open_pages import OpenPages
from numexplorer.ui.widgets.dialogs import Dialogs
from numexplorer.ui.widgets.tasks import Tasks

_DATA = "Data (*.csv *.tsv *.txt *.dat *.xlsx *.mtx *.mat *.m)"


class Opener:
    def __init__(self, pages: OpenPages, documents: Documents, dialogs: Dialogs, tasks: Tasks) -> None:
        self._pages, self._documents, self._dialogs, self._tasks = pages, documents, dialogs, tasks

    def ask(self) -> None:
        if chosen := self._dialogs.file("Open", f"{LESSONS};;{_DATA};;All files (*)"):
            self.open(chosen[0])

    def ask_for_data(self, field: str = "") -> None:
        if chosen := self._dialogs.file("Open data", f"{_DATA};;All files (*)"):
            self.open_data(chosen[0], field)

    def open(self, path: Path) -> None:
        (self._documents.open_lesson if path.suffix.lower() in (SUFFIX, ".json") else self.open_data)(path)

    def open_data(self, path: Path, field: str = "") -> None:
        """Into the page's own table or matrix, or else into the page that suits the file."""
        if not (field or self._file_field()):
            self._pages.go_to("linear" if path.suffix.lower() == ".mtx" else "fit")
        controller, field = self._pages.controller, field or self._file_field()
        title = f"Opening {path.name}"
        self._tasks.start(title, read_data(path), lambda text: controller.open(controller.page.with_file(field, text)))

    def _file_field(self) -> str:
        return next((field.name for field in self._pages.page.topic.fields if field.kind in ("data", "matrix")), "")
