"""The questions that wait for an answer."""

from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton


class Dialogs:
    def __init__(self, parent: QWidget, settings: QSettings) -> None:
        self._parent, self._settings = parent, settings

    def file(self, title: str, filters: str, name: str | None = None) -> tuple[Path, str] | None:
        """A file to open; or with a suggested `name`, one to write, with its ending."""
        folder = Path(str(self._settings.value("folder") or Path.home()))
        dialog = QFileDialog(self._parent, title, str(folder), filters)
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
        self._settings.setValue("folder", str(Path(chosen[0]).parent))
        return Path(chosen[0]), dialog.defaultSuffix()

    def one_of(self, title: str, question: str, choices: list[str], editable: bool = False) -> str | None:
        choice, agreed = QInputDialog.getItem(self._parent, title, question, choices, editable=editable)
        return choice if agreed else None

    def save_or_discard(self, title: str, question: str) -> Button:
        answers = Button.Save | Button.Discard | Button.Cancel
        return QMessageBox.question(self._parent, title, question, answers, Button.Save)
