"""The application around the window: its settings, its garbage and its crash log."""

import gc
import signal
import sys
import time
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QSettings, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from numexplorer.files.resources import icon_path
from numexplorer.ui.guard import guarded
from numexplorer.ui.lesson.recovery import Recovery, usual_folders
from numexplorer.ui.shell.crash import catch_exceptions
from numexplorer.ui.shell.main_window import MainWindow


class _Collector(QTimer):
    """Python would collect garbage on whichever thread is running, and destroying a widget off this one crashes."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, interval=50)
        self._last_work = time.monotonic()
        self.timeout.connect(self._collect)
        gc.disable()
        self.start()

    def _collect(self) -> None:
        young, _, old = gc.get_count()
        if young > 1000:
            gc.collect(1)
            self._last_work = time.monotonic()
        # Looking through every step of a long run takes time, so it waits for a lull if it can.
        if old > 2000 or (old > 20 and time.monotonic() - self._last_work > 5):
            gc.collect()


@guarded
class _Finder(QObject):
    """macOS hands over a double-clicked file as an event."""

    opened = Signal(object)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.opened.emit(Path(event.file()))
        return False


def prepare(application: QApplication) -> None:
    application.setApplicationName("numexplorer")
    application.setWindowIcon(QIcon(icon_path("numexplorer")))
    application.setDesktopFileName("numexplorer")
    _Collector(application)
    sys.setswitchinterval(0.00005)  # or a busy Python thread starves painting


def run(application: QApplication, path: Path | None, present: bool) -> int:
    settings = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "numexplorer", "settings")
    window = MainWindow(settings, Recovery(usual_folders()))
    catch_exceptions(window.notice.tell)
    signal.signal(signal.SIGINT, lambda *_: window.close())
    signal.signal(signal.SIGTERM, lambda *_: window.leave_unasked())
    if sys.platform == "darwin":
        application.installEventFilter(finder := _Finder(window))
        finder.opened.connect(window.opener.open)
    window.show()
    if path:  # work left by a crash waits for a start without a file
        window.opener.open(path)
    else:
        window.autosave.recover()
    if present:
        window.present(full_screen=True)
    gc.freeze()  # the libraries are no garbage, and looking through them would take a visible pause
    return application.exec()
