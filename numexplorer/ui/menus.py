"""The menu bar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from numexplorer import __version__
from numexplorer.files.resources import examples
from numexplorer.ui.chapters import CHAPTERS
from numexplorer.ui.theme import THEMES, theme

if TYPE_CHECKING:
    from numexplorer.ui.main_window import MainWindow

Key = QKeySequence.StandardKey


def add(menu: QMenu, text: str, slot: Callable[[], object], *keys: str | Key) -> QAction:
    action = menu.addAction(text)
    shortcuts = [
        s for key in keys for s in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    action.setShortcuts([s for k, s in enumerate(shortcuts) if s not in shortcuts[:k]])
    action.triggered.connect(lambda: slot())
    return action


def build_menus(window: "MainWindow") -> None:
    bar = window.menuBar()
    _file(bar.addMenu("&File"), window)
    _edit(bar.addMenu("&Edit"), window)
    _view(bar.addMenu("&View"), window)
    _steps(bar.addMenu("&Steps"), window)
    _examples(bar.addMenu("E&xamples"), window)
    _help(bar.addMenu("&Help"), window)


def _file(menu: QMenu, window: "MainWindow") -> None:
    add(menu, "Open &data…", window.documents.ask_for_data, "Ctrl+D")
    menu.addSeparator()
    add(menu, "&Quit", window.close, "Ctrl+Q")


def _edit(menu: QMenu, window: "MainWindow") -> None:
    history = window.history
    undo = add(menu, "&Undo", history.undo, Key.Undo)
    redo = add(menu, "&Redo", history.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z")

    def enable() -> None:
        undo.setEnabled(history.can_undo)
        redo.setEnabled(history.can_redo)

    history.changed.connect(enable)
    enable()
    menu.addSeparator()
    add(menu, "Go to the &problem", lambda: window.page.focus_form(), "Ctrl+L")
    add(menu, "&Copy table", lambda: window.page.table.copy(), "Ctrl+Shift+C")


def _view(menu: QMenu, window: "MainWindow") -> None:
    for index, chapter in enumerate(CHAPTERS):
        add(
            menu,
            f"&{chapter.number} {chapter.title}",
            partial(window.go_to_chapter, index),
            f"Ctrl+{chapter.number}",
        )
    topics = [topic for chapter in CHAPTERS for topic in chapter.pages]

    def turn(by: int) -> None:
        window.go_to(topics[(topics.index(window.page.topic_name) + by) % len(topics)])

    add(menu, "&Next page", lambda: turn(1), "Ctrl+Tab", "Ctrl+PgDown")
    add(menu, "Pre&vious page", lambda: turn(-1), "Ctrl+Shift+Tab", "Ctrl+PgUp")
    menu.addSeparator()
    add(menu, "&Reset view", lambda: window.page.reset_views(), "Ctrl+0")
    menu.addSeparator()
    group = QActionGroup(menu)
    for name in THEMES:
        action = group.addAction(add(menu, f"&{name.capitalize()} theme", partial(window.choose_theme, name)))
        action.setCheckable(True)
        action.setChecked(name == theme().name)


def _steps(menu: QMenu, window: "MainWindow") -> None:
    add(menu, "&Play or pause", lambda: window.page.playback.toggle(), "Ctrl+Space")
    add(menu, "Step &forward", lambda: window.page.playback.go_by(1), "PgDown")
    add(menu, "Step &back", lambda: window.page.playback.go_by(-1), "PgUp")
    add(menu, "F&irst step", lambda: window.page.playback.go_to(0), "Ctrl+Home")
    add(menu, "&Last step", lambda: window.page.playback.go_to(window.page.playback.last), "Ctrl+End")
    menu.addSeparator()
    add(menu, "&Stop computing", window.stop_work, "Esc")


def _examples(menu: QMenu, window: "MainWindow") -> None:
    def fill(submenu: QMenu, topic: str) -> None:
        for scene in examples(topic) if submenu.isEmpty() else ():
            add(submenu, scene.title.replace("&", "&&"), partial(window.open_scene, scene))

    for chapter in CHAPTERS:
        menu.addSeparator()
        for topic, title in chapter.pages.items():
            submenu = menu.addMenu(f"{chapter.title}: {title}")
            submenu.aboutToShow.connect(partial(fill, submenu, topic))


def _help(menu: QMenu, window: "MainWindow") -> None:
    def explain() -> None:
        window.page.show_side("explanation" if window.page.side.key == "problem" else "problem")

    about = f"numexplorer {__version__}\n\nA first course in numerical methods, to type into, drag and step through."
    add(menu, "&How this page works", explain, "F1")
    add(menu, "&About numexplorer", lambda: QMessageBox.about(window, "About numexplorer", about))
