"""`numexplorer self-test`: does this installation work on this machine? It touches none of the user's files."""

import importlib.util
import sys
import tempfile
import time
import traceback
from collections.abc import Iterable, Iterator
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import QApplication

from numexplorer.files.data import read_data
from numexplorer.files.lessons import read_lesson
from numexplorer.files.resources import lesson_path
from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.core.work import completed
from numexplorer.model.topics import TOPICS
from numexplorer.ui.export.handout import handout
from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.shell.main_window import MainWindow
from numexplorer.ui.shell.manual import Manual
from numexplorer.ui.widgets.text.typeset import picture_of


def _settle(window: MainWindow) -> None:
    began = time.monotonic()
    while (waited := time.monotonic() - began) < 0.15 or (window.controller.busy and waited < 60):
        QApplication.processEvents()
    window.grab()


def _checks(window: MainWindow, folder: Path) -> Iterator[tuple[str, bool]]:
    yield "a font", QFontMetrics(window.font()).inFont("x")
    yield "typeset math", picture_of(r"\frac{\sqrt{x}}{2}", "#000000").viewBoxF().height() > 24
    for topic in TOPICS:
        window.pages.go_to(topic)
        _settle(window)
        verdict = window.page.verdict.verdict
        yield f"the page {topic}", verdict is not None and verdict.outcome == "ok"
    if importlib.util.find_spec("numba"):
        kernel.warm_up(wait=True)
        window.pages.go_to("basins").page.edit({"f": "z^4 - 1"})
        _settle(window)
        shares = window.controller.runs[""].result()["shares"]
        yield "the fast basin kernel", kernel.fill is not None and isinstance(shares, Iterable) and sum(shares) > 0.9
    from openpyxl import Workbook

    book = Workbook()
    book.active.append([1, 2.5])
    book.save(folder / "data.xlsx")
    yield "a workbook", "2.5" in completed(read_data(folder / "data.xlsx"))
    window.documents.open_lesson(lesson_path(4), as_copy=True)
    lesson = window.editor.lesson
    yield "a saved lesson", window.documents.save_to(folder / "a.numx") and read_lesson(folder / "a.numx") == lesson
    yield "a PDF handout", completed(handout(lesson.spliced(2, len(lesson.entries)))).count(b"/Type /Page\n") == 2
    (manual := Manual(window)).open_at("students")
    yield "the manual", "Check my work" in manual.text.toPlainText()


def self_test() -> int:
    with tempfile.TemporaryDirectory() as folder:
        settings = QSettings(str(Path(folder, "settings.ini")), QSettings.Format.IniFormat)
        window = MainWindow(settings, Recovery([Path(folder)]))
        window.show()
        faults: list[BaseException] = []  # in painting and in slots, where Qt would carry on
        sys.excepthook = lambda kind, error, trace: faults.append(error)
        failures = 0
        for name, holds in _checks(window, Path(folder)):
            print(f"{'ok    ' if holds else 'FAILED'} {name}", flush=True)
            failures += not holds
        window.close()
    for fault in faults:
        traceback.print_exception(fault)
    return int(bool(failures or faults))
