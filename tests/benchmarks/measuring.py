"""What the benchmarks of the window share. It is the real one, set up as the app does, and drawn off screen."""

import gc
import os
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("QT_LOGGING_RULES", "default.warning=false")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.shell import app
from numexplorer.ui.shell.main_window import MainWindow

_scratch = tempfile.TemporaryDirectory()


def open_window():
    app.prepare(QApplication([]))
    window = MainWindow(
        QSettings(f"{_scratch.name}/s.ini", QSettings.Format.IniFormat), Recovery([Path(_scratch.name)])
    )
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1920, 1080)
    window.show()
    gc.freeze()
    settle(window)
    return window


def wait(seconds):
    QTimer.singleShot(round(1000 * seconds), (loop := QEventLoop()).quit)
    loop.exec()


def settle(window, most=60):
    began = time.perf_counter()
    wait(0.2)
    while window.controller.busy and time.perf_counter() - began < most:
        wait(0.05)
    wait(0.15)


def judge(text, holds):
    print(text + ("" if holds else "   MISSED"), flush=True)
    return not holds


def chosen(topics):
    """All, or those named on the command line."""
    return [topic for topic in topics if topic in sys.argv[1:] or len(sys.argv) == 1]
