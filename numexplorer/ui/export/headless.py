"""Figures for `numexplorer export`, with no display."""

import os
import sys
from collections.abc import Iterator
from contextlib import closing

from PySide6.QtCore import qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QWidget

from numexplorer.files.lessons import Lesson
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.model.core.work import completed


def _prepare() -> None:
    if QApplication.instance() is None:
        if sys.platform not in ("win32", "darwin"):  # those always have a display, and no fonts without it
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        qInstallMessageHandler(lambda *_: None)  # the platform's remarks on what it cannot do for windows
        QApplication(["numexplorer"])
    from numexplorer.ui.theme import LIGHT, apply_theme, themes

    if not themes.applied:
        apply_theme(LIGHT, QWidget())


def figure_files(scene: Scene, kind: str, size: str | None) -> Iterator[tuple[str, bytes]]:
    """Each figure that the scene's page shows, with a word or two for its file's name."""
    _prepare()
    from numexplorer.ui.export.backstage import Backstage
    from numexplorer.ui.export.figures import figure_bytes, shown_figures

    with closing(Backstage()) as backstage:
        page = completed(backstage.staged(scene))
        verdict = page.verdict.verdict
        if verdict and (verdict.outcome == "invalid" or page.run is None):
            raise InputError(verdict.message)
        if size and kind == "png" and page.has_picture:
            yield "", completed(page.picture_at(size))
            return
        for k, figure in enumerate(shown_figures(page)):
            yield str(k + 1) * bool(k), figure_bytes(page, figure, kind)


def handout_file(lesson: Lesson) -> bytes:
    _prepare()
    from numexplorer.ui.export.handout import handout

    return completed(handout(lesson))
