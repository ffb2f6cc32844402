"""Opening files from the menu, a drop or the command line."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from numexplorer.files.data import read_data

if TYPE_CHECKING:
    from numexplorer.ui.main_window import MainWindow

_DATA_FILTER = "Data (*.csv *.tsv *.txt *.dat *.xlsx *.mtx *.mat *.m);;All files (*)"


class Documents:
    def __init__(self, window: "MainWindow") -> None:
        self.window = window

    def ask_for_data(self, field: str = "") -> None:
        name, _ = QFileDialog.getOpenFileName(self.window, "Open data", "", _DATA_FILTER)
        if name:
            self.open_data(Path(name), field)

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
