"""The menus. Each is handed the parts whose commands it offers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from numexplorer.files.resources import examples, lesson_path
from numexplorer.model.notation import pretty
from numexplorer.ui.chapters import CHAPTERS, chapter_of
from numexplorer.ui.export.exporter import Exporter
from numexplorer.ui.lesson.documents import Documents
from numexplorer.ui.lesson.presenter import Presenter
from numexplorer.ui.page.open_pages import OpenPages
from numexplorer.ui.shell.header import Header
from numexplorer.ui.shell.links import Links
from numexplorer.ui.shell.manual import About, Manual
from numexplorer.ui.shell.opener import Opener
from numexplorer.ui.theme import THEMES
from numexplorer.ui.widgets.basics import toggle
from numexplorer.ui.widgets.figure import Figure
from numexplorer.ui.widgets.plots.plot import Plot
from numexplorer.ui.widgets.tables.iterate_table import IterateTable
from numexplorer.ui.widgets.tables.matrices import Matrices
from numexplorer.ui.widgets.text.notice import Notice

Key = QKeySequence.StandardKey


def add(menu: QMenu, text: str, slot: Callable[[], object], *keys: str | Key) -> QAction:
    action = menu.addAction(text)
    shortcuts = [
        s for key in keys for s in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    action.setShortcuts([s for k, s in enumerate(shortcuts) if s not in shortcuts[:k]])
    action.triggered.connect(lambda: slot())
    return action


def fill_file(menu: QMenu, pages: OpenPages, documents: Documents, opener: Opener, exporter: Exporter) -> None:
    add(menu, "&New lesson", documents.new, Key.New)
    add(menu, "&Open…", opener.ask, Key.Open)
    recent = menu.addMenu("Open &recent")
    add(menu, "Open &data…", opener.ask_for_data, "Ctrl+D")
    menu.addSeparator()
    add(menu, "&Save lesson", documents.save, Key.Save)
    add(menu, "Save lesson &as…", documents.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    add(menu, "Export &figure…", exporter.ask_for_figure, "Ctrl+E")
    add(menu, "Export &table…", exporter.ask_for_table, "Ctrl+Shift+E")
    picture = add(menu, "Export &basins at a chosen size…", exporter.ask_for_picture)
    add(menu, "Export &handout…", lambda: exporter.ask_for_handout(documents.editor.lesson), "Ctrl+P")
    menu.addSeparator()

    def refresh() -> None:
        picture.setEnabled(pages.page.has_picture)
        recent.clear()
        recent.setEnabled(bool(documents.recent))
        for path in documents.recent:
            recent.addAction(str(path).replace("&", "&&"), partial(opener.open, path))

    menu.aboutToShow.connect(refresh)


def fill_lesson(menu: QMenu, documents: Documents, presenter: Presenter, present: Callable[[bool], None]) -> None:
    add(menu, "Show or hide the &panel", partial(toggle, documents.editor.panel), "F9")
    add(menu, "&Add this page as a scene", documents.editor.add, "Ctrl+K")
    add(menu, "&Next scene", partial(presenter.turn, 1), "Shift+PgDown")
    add(menu, "Pre&vious scene", partial(presenter.turn, -1), "Shift+PgUp")
    menu.addSeparator()
    add(menu, "Present &full screen", partial(present, True), "F5")
    add(menu, "Present in this &window", partial(present, False), "Shift+F5")
    menu.addSeparator()
    ready = menu.addMenu("&Ready lessons")
    for chapter in CHAPTERS:
        open_copy = partial(documents.open_lesson, lesson_path(chapter.number), as_copy=True)
        add(ready, f"&{chapter.number} {chapter.title}", open_copy)


def fill_edit(menu: QMenu, pages: OpenPages, exporter: Exporter) -> None:
    history = pages.history
    undo = add(menu, "&Undo", history.undo, Key.Undo)
    redo = add(menu, "&Redo", history.redo, Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z")

    def enable() -> None:
        undo.setEnabled(history.can_undo)
        redo.setEnabled(history.can_redo)

    history.changed.connect(enable)
    enable()
    menu.addSeparator()
    add(menu, "Go to the &problem", lambda: pages.controller.layout.focus_form(), "Ctrl+L")
    add(menu, "&Copy table", lambda: pages.page.table.copy(), "Ctrl+Shift+C")
    add(menu, "Copy &figure", exporter.copy_figure, "Ctrl+Shift+F")


def fill_view(menu: QMenu, pages: OpenPages, header: Header, links: Links) -> None:
    for index, chapter in enumerate(CHAPTERS):
        add(menu, f"&{chapter.number} {chapter.title}", partial(header.go_to_chapter, index), f"Ctrl+{chapter.number}")
    topics = [topic for chapter in CHAPTERS for topic in chapter.pages]

    def turn(by: int) -> None:
        pages.go_to(topics[(topics.index(pages.page.topic_name) + by) % len(topics)])

    add(menu, "&Next page", lambda: turn(1), "Ctrl+Tab", "Ctrl+PgDown")
    add(menu, "Pre&vious page", lambda: turn(-1), "Ctrl+Shift+Tab", "Ctrl+PgUp")
    add(menu, "&Back from a link", links.back, "Alt+Left")
    menu.addSeparator()
    add(menu, "&Reset view", lambda: pages.page.reset_views(), "Ctrl+0")
    menu.addSeparator()


def add_themes(menu: QMenu, chosen: str, choose: Callable[[str], None]) -> None:
    group = QActionGroup(menu)
    for name in THEMES:
        action = group.addAction(add(menu, f"&{name.capitalize()} theme", partial(choose, name)))
        action.setCheckable(True)
        action.setChecked(name == chosen)


def fill_steps(menu: QMenu, pages: OpenPages, presenter: Presenter, notice: Notice) -> None:
    def check() -> None:
        if pages.page.topic.has_attempt:
            pages.controller.layout.toggle_side("check")
        else:
            notice.mention("Work can be checked on the Iteration, Elimination, Integration and Initial values pages.")

    add(menu, "&Play or pause", lambda: pages.page.playback.toggle(), "Ctrl+Space")
    add(menu, "Step &forward", partial(presenter.walk, 1), "PgDown")
    add(menu, "Step &back", partial(presenter.walk, -1), "PgUp")
    add(menu, "F&irst step", lambda: pages.page.playback.go_to(0), "Ctrl+Home")
    add(menu, "&Last step", lambda: pages.page.playback.go_to(pages.page.playback.last), "Ctrl+End")
    menu.addSeparator()
    add(menu, "&Hide or show the steps to come", presenter.toggle_guessing, "Ctrl+G")
    add(menu, "&Check my work", check, "Ctrl+M")
    menu.addSeparator()


def fill_examples(menu: QMenu, pages: OpenPages) -> None:
    def fill(submenu: QMenu, topic: str) -> None:
        for scene in examples(topic) if submenu.isEmpty() else ():
            add(submenu, scene.title.replace("&", "&&"), partial(pages.open_scene, scene))

    for chapter in CHAPTERS:
        menu.addSeparator()
        for topic, title in chapter.pages.items():
            submenu = menu.addMenu(f"{chapter.title}: {title}")
            submenu.aboutToShow.connect(partial(fill, submenu, topic))


def fill_help(menu: QMenu, pages: OpenPages, parent: QWidget) -> None:
    def manual(name: str = "") -> None:
        chapter = chapter_of(topic := pages.page.topic_name)
        place = (name, "") if name else (chapter.manual, chapter.pages[topic])
        (parent.findChild(Manual) or Manual(parent)).open_at(*place)

    add(menu, "&Manual for this page", manual, "F1")
    add(menu, "&How this page works", lambda: pages.controller.layout.toggle_side("explanation"), "Shift+F1")
    add(menu, "For &students", partial(manual, "students"))
    add(menu, "For &lecturers", partial(manual, "lecturers"))
    add(menu, "&About numexplorer", lambda: About(parent).show())


def fill_context(menu: QMenu, pages: OpenPages, links: Links, exporter: Exporter, where: QPoint) -> None:
    """For a right click at this point of the screen."""
    page, link = pages.page, pages.controller.layout.link
    widget = page.childAt(page.mapFromGlobal(where))
    while widget and widget is not page.table and widget not in page.figures:
        widget = widget.parentWidget()
    value = widget.number_at(where) if isinstance(widget, IterateTable | Matrices) else None
    parts = (
        {"the real part ": value.real, "the imaginary part ": value.imag} if isinstance(value, complex) else {"": value}
    )
    for name, part in parts.items():
        if part is not None and not isinstance(part, str):
            menu.addAction(f"Show the bits of {name}{pretty(part)}", partial(links.show_bits, part))
    if not link.isHidden():
        menu.addAction(link.text(), links.open_system)
    menu.addSeparator()
    if widget is page.table:
        menu.addAction("Copy table", page.table.copy)
        menu.addAction("Export table…", exporter.ask_for_table)
    elif isinstance(widget, Plot | Figure):
        menu.addAction("Copy figure", partial(exporter.copy_figure, widget))
        menu.addAction("Export figure…", partial(exporter.ask_for_figure, widget))
