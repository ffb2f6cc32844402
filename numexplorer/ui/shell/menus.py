"""The menu bar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from numexplorer.files.resources import examples, lesson_path
from numexplorer.ui.chapters import CHAPTERS, chapter_of
from numexplorer.ui.shell.manual import About, Manual
from numexplorer.ui.theme import THEMES

if TYPE_CHECKING:
    from numexplorer.ui.shell.main_window import MainWindow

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
    _lesson(bar.addMenu("&Lesson"), window)
    _examples(bar.addMenu("E&xamples"), window)
    _help(bar.addMenu("&Help"), window)
    # The keys must work while presenting hides the bar.
    window.addActions([action for action in bar.findChildren(QAction) if action.shortcuts()])


def _file(menu: QMenu, window: "MainWindow") -> None:
    documents, exporter = window.documents, window.exporter
    add(menu, "&New lesson", documents.new, Key.New)
    add(menu, "&Open…", documents.ask_to_open, Key.Open)
    recent = menu.addMenu("Open &recent")
    add(menu, "Open &data…", documents.ask_for_data, "Ctrl+D")
    menu.addSeparator()
    add(menu, "&Save lesson", documents.save, Key.Save)
    add(menu, "Save lesson &as…", documents.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    add(menu, "Export &figure…", exporter.ask_for_figure, "Ctrl+E")
    add(menu, "Export &table…", exporter.ask_for_table, "Ctrl+Shift+E")
    picture = add(menu, "Export &basins at a chosen size…", exporter.ask_for_picture)
    add(menu, "Export &handout…", exporter.ask_for_handout, "Ctrl+P")
    menu.addSeparator()
    add(menu, "&Quit", window.close, "Ctrl+Q")

    def refresh() -> None:
        picture.setEnabled(window.page.has_picture)
        recent.clear()
        recent.setEnabled(bool(documents.recent))
        for path in documents.recent:
            recent.addAction(str(path).replace("&", "&&"), partial(documents.open, path))

    menu.aboutToShow.connect(refresh)


def _lesson(menu: QMenu, window: "MainWindow") -> None:
    presenter = window.presenter
    add(menu, "Show or hide the &panel", window.header.toggle_lesson, "F9")
    add(menu, "&Add this page as a scene", window.editor.add, "Ctrl+K")
    add(menu, "&Next scene", partial(presenter.turn, 1), "Shift+PgDown")
    add(menu, "Pre&vious scene", partial(presenter.turn, -1), "Shift+PgUp")
    menu.addSeparator()
    add(menu, "Present &full screen", partial(presenter.toggle, True), "F5")
    add(menu, "Present in this &window", partial(presenter.toggle, False), "Shift+F5")
    menu.addSeparator()
    ready = menu.addMenu("&Ready lessons")
    for chapter in CHAPTERS:
        add(
            ready,
            f"&{chapter.number} {chapter.title}",
            partial(window.documents.open_lesson, lesson_path(chapter.number), as_copy=True),
        )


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
    add(menu, "Copy &figure", window.exporter.copy_figure, "Ctrl+Shift+F")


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
    add(menu, "&Back from a link", window.links.back, "Alt+Left")
    menu.addSeparator()
    add(menu, "&Reset view", lambda: window.page.reset_views(), "Ctrl+0")
    menu.addSeparator()
    group = QActionGroup(menu)
    for name in THEMES:
        action = group.addAction(add(menu, f"&{name.capitalize()} theme", partial(window.choose_theme, name)))
        action.setCheckable(True)
        action.setChecked(name == window.chosen_theme.name)


def _steps(menu: QMenu, window: "MainWindow") -> None:
    def check() -> None:
        if window.page.topic.has_attempt:
            window.page.sidebar.show()
            window.page.show_side("problem" if window.page.checking else "check")
        else:
            window.notice.mention(
                "Work can be checked on the Iteration, Elimination, Integration and Initial values pages."
            )

    add(menu, "&Play or pause", lambda: window.page.playback.toggle(), "Ctrl+Space")
    add(menu, "Step &forward", partial(window.presenter.walk, 1), "PgDown")
    add(menu, "Step &back", partial(window.presenter.walk, -1), "PgUp")
    add(menu, "F&irst step", lambda: window.page.playback.go_to(0), "Ctrl+Home")
    add(menu, "&Last step", lambda: window.page.playback.go_to(window.page.playback.last), "Ctrl+End")
    menu.addSeparator()
    add(menu, "&Hide or show the steps to come", window.presenter.toggle_guessing, "Ctrl+G")
    add(menu, "&Check my work", check, "Ctrl+M")
    menu.addSeparator()
    add(menu, "&Stop computing or presenting", window.escape, "Esc")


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
        window.page.sidebar.show()
        window.page.show_side("problem" if window.page.sidebar.switch.key == "explanation" else "explanation")

    def manual(name: str = "") -> None:
        chapter = chapter_of(topic := window.page.topic_name)
        place = (name, "") if name else (chapter.manual, chapter.pages[topic])
        (window.findChild(Manual) or Manual(window)).open_at(*place)

    add(menu, "&Manual for this page", manual, "F1")
    add(menu, "&How this page works", explain, "Shift+F1")
    add(menu, "For &students", partial(manual, "students"))
    add(menu, "For &lecturers", partial(manual, "lecturers"))
    add(menu, "&About numexplorer", lambda: About(window).show())
