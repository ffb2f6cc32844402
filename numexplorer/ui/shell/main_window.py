"""The window: chapter tabs over a stack of pages, with the lesson beside them."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt
from PySide6.QtGui import QAction, QCloseEvent, QContextMenuEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QDialog, QMainWindow, QMenu, QStackedWidget

from numexplorer.model.core.scene import Scene
from numexplorer.model.core.workers import right_of_way
from numexplorer.ui.chapters import FIRST_TOPIC, new_page
from numexplorer.ui.export.exporter import Exporter
from numexplorer.ui.guard import guarded
from numexplorer.ui.lesson.autosave import Autosave
from numexplorer.ui.lesson.documents import Documents
from numexplorer.ui.lesson.editor import LessonEditor
from numexplorer.ui.lesson.presenter import Presenter
from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.page.controller import Controller
from numexplorer.ui.page.history import History, Place
from numexplorer.ui.page.open_pages import OpenPages
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.shell import menus
from numexplorer.ui.shell.header import Header
from numexplorer.ui.shell.links import Links
from numexplorer.ui.shell.opener import Opener
from numexplorer.ui.theme import DARK, LIGHT, PRESENTATION, THEMES, apply_theme
from numexplorer.ui.widgets.basics import GAP, column, panel, row, toggle
from numexplorer.ui.widgets.dialogs import Dialogs
from numexplorer.ui.widgets.tasks import Tasks
from numexplorer.ui.widgets.text.notice import Notice


@guarded
class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings, recovery: Recovery) -> None:
        system = DARK if QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
        chosen = THEMES.get(str(settings.value("theme")), system)
        saved = settings.value("geometry")
        super().__init__()
        self.settings, self.chosen_theme = settings, chosen
        self._state_before: Qt.WindowState | None = None  # presenting; None at other times
        if not (isinstance(saved, QByteArray) and self.restoreGeometry(saved)):
            self.resize(self.screen().availableSize() * 0.9)
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._apply_theme()
        self.setWindowTitle("numexplorer")
        self.setAcceptDrops(True)
        self._make_parts(recovery)
        self._stack = QStackedWidget()
        body = column(self.header.strip, (row(self.editor.panel, (self._stack, 1)), 1), gap=4)
        body.setContentsMargins(GAP, 4, GAP, GAP)
        self.setCentralWidget(panel(column(self.header.bar, self.notice, (body, 1), gap=0)))
        self._connect_parts()
        self.pages.go_to(FIRST_TOPIC)
        self._add_menus()

    def _make_parts(self, recovery: Recovery) -> None:
        self.history, self.notice, dialogs = History(), Notice(), Dialogs(self, self.settings)
        self.tasks = Tasks(self.notice)
        self.pages = pages = OpenPages(new_page, self.history)
        pages.setParent(self)
        self.editor = LessonEditor(pages, self.notice)
        self.presenter = Presenter(pages, self.editor)
        self.documents = Documents(self.editor, self.settings, dialogs, self.notice)
        self.autosave = Autosave(recovery, self.documents, pages, self.notice)
        self.opener = Opener(pages, self.documents, dialogs, self.tasks)
        self.exporter = Exporter(pages, dialogs, self.tasks, self.notice)
        self.links = Links(pages)
        self.header = Header(pages, self.presenter, self.links)

    def _connect_parts(self) -> None:
        self.pages.added.connect(self._add_page)
        self.pages.turned.connect(self._show_page)
        self.history.restored.connect(self._restore)
        self.editor.changed.connect(self.header.show_scene)
        self.documents.changed.connect(self._show_title)
        self.documents.begun.connect(self._begin_lesson)
        self.header.lesson.clicked.connect(lambda: toggle(self.editor.panel))
        self.header.leave.clicked.connect(self.end_presenting)

    def _add_menus(self) -> None:
        bar, pages = self.menuBar(), self.pages
        titles = "&File", "&Edit", "&View", "&Steps", "&Lesson", "E&xamples", "&Help"
        file, edit, view, steps, lesson, examples, manuals = (bar.addMenu(title) for title in titles)
        menus.fill_file(file, pages, self.documents, self.opener, self.exporter)
        menus.add(file, "&Quit", self.close, "Ctrl+Q")
        menus.fill_edit(edit, pages, self.exporter)
        menus.fill_view(view, pages, self.header, self.links)
        menus.add_themes(view, self.chosen_theme.name, self.choose_theme)
        menus.fill_steps(steps, pages, self.presenter, self.notice)
        menus.add(steps, "&Stop computing or presenting", self.escape, "Esc")
        menus.fill_lesson(lesson, self.documents, self.presenter, self.toggle_presenting)
        menus.fill_examples(examples, pages)
        menus.fill_help(manuals, pages, self)
        # The keys must work while presenting hides the bar.
        self.addActions([action for action in bar.findChildren(QAction) if action.shortcuts()])

    # Pages and the lesson

    @property
    def controller(self) -> Controller:
        return self.pages.controller

    @property
    def page(self) -> AnyPage:
        return self.pages.page

    def open_scene(self, scene: Scene) -> None:
        self.pages.open_scene(scene)

    def _add_page(self, controller: Controller) -> None:
        self._stack.addWidget(controller.page)
        controller.restated.connect(self.header.show_scene)
        controller.page.form.file_wanted.connect(self.opener.ask_for_data)
        controller.layout.link.clicked.connect(self.links.open_system)

    def _show_page(self, focus: bool) -> None:
        self.controller.layout.sidebar.setVisible(not self.presenter.active)
        self.controller.cursor.let_guess(self.presenter.guessing)
        self._stack.setCurrentWidget(self.page)
        self.header.show_page()
        if focus and not self.header.tabs.hasFocus():
            self.page.setFocus()

    def _restore(self, state: Scene | Place) -> None:
        if isinstance(state, Scene):
            self.pages.go_to(state.topic, focus=state.topic != self.page.topic_name).show(state)
        else:
            self.editor.show(state)

    def _begin_lesson(self) -> None:
        self.history.forget_lessons()
        self.editor.panel.setVisible(not self.presenter.active)

    def _show_title(self) -> None:
        name = self.documents.name
        self.setWindowTitle(f"{name.replace('[*]', '')[:80]}[*] – numexplorer" if name else "numexplorer[*]")
        self.setWindowModified(self.documents.unsaved)

    # Themes and presenting

    def choose_theme(self, name: str) -> None:
        self.settings.setValue("theme", name)
        self.chosen_theme = THEMES[name]
        self._apply_theme()

    def _apply_theme(self) -> None:
        theme = self.chosen_theme if self._state_before is None else PRESENTATION
        apply_theme(theme.enlarged() if self.width() >= 1700 and self.height() >= 900 else theme, self)

    def present(self, full_screen: bool) -> None:
        if self._state_before is None:
            self._state_before = self.windowState()
        self.presenter.start()
        self._show_mode(Qt.WindowState.WindowFullScreen if full_screen else self._state_before)
        self.page.setFocus()

    def end_presenting(self) -> None:
        before, self._state_before = self._state_before, None
        if before is not None:
            self.presenter.end()
            self._show_mode(before)

    def toggle_presenting(self, full_screen: bool) -> None:
        if self.presenter.active and self.isFullScreen() == full_screen:
            self.end_presenting()
        else:
            self.present(full_screen)

    def _show_mode(self, state: Qt.WindowState) -> None:
        self.setWindowState(state)
        self._apply_theme()
        self.menuBar().setVisible(not self.presenter.active)
        self.pages.go_to(self.page.topic_name)

    # Events

    def escape(self) -> None:
        """Stop what is being computed; or else stop presenting."""
        if self.tasks.busy or self.controller.busy:
            self.tasks.stop()
            self.controller.stop()
        else:
            self.end_presenting()

    def leave_unasked(self) -> None:
        """At logout nobody can answer."""
        self.autosave.leave_unsaved()
        for dialog in self.findChildren(QDialog):
            dialog.reject()
        self.close()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with right_of_way():  # all the painting happens in here
            return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._apply_theme()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menus.fill_context(menu := QMenu(self), self.pages, self.links, self.exporter, event.globalPos())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.deleteLater() if all(action.isSeparator() for action in menu.actions()) else menu.popup(event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.opener.open(next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.may_discard():
            event.ignore()
            return
        if not self.isFullScreen():
            self.settings.setValue("geometry", self.saveGeometry())
        self.settings.sync()
        self.tasks.stop()
        for controller in self.pages.controllers.values():
            controller.stop()
        self.autosave.end()
        super().closeEvent(event)
