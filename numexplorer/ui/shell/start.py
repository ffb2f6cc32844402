"""Opening the window, or saying plainly why it cannot be opened."""

import gc
import os
import sys
from pathlib import Path

_WITHOUT_A_WINDOW = "Problems can be solved without one: see `numexplorer solve --help`."


def open_window(path: Path | None = None, present: bool = False, self_test: bool = False) -> int:
    has_display = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    if sys.platform not in ("win32", "darwin") and not has_display:
        print(f"numexplorer found no display to open its window on. {_WITHOUT_A_WINDOW}", file=sys.stderr)
        return 1
    gc.disable()  # imports make no garbage, and the application collects on a timer
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        print(f"numexplorer cannot load Qt for its window: {error}. {_WITHOUT_A_WINDOW}", file=sys.stderr)
        return 1

    said: list[str] = []

    def instead_of_aborting(kind: QtMsgType, context: object, message: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            said.append(message)
            return
        print(f"numexplorer cannot open a window on this display. {_WITHOUT_A_WINDOW}", file=sys.stderr)
        print("Qt says:", *said, sep="\n  ", file=sys.stderr, flush=True)
        os._exit(1)

    qInstallMessageHandler(instead_of_aborting)
    application = QApplication.instance() or QApplication(["numexplorer"])
    qInstallMessageHandler(None)
    assert isinstance(application, QApplication)
    from numexplorer.ui.shell import app

    app.prepare(application)
    if self_test:
        from numexplorer.ui.shell.self_test import self_test as test

        return test()
    return app.run(application, path, present)
