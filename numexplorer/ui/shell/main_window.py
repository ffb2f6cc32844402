"""The window: chapter tabs over a stack of pages, with the lesson beside them."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QEvent, QSettings, Qt
from PySide6.QtGui import QCloseEvent, QContextMenuEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from numexplorer.model.core.scene import Scene
from numexplorer.model.core.workers import right_of_way
from numexplorer.ui.chapters import CHAPTERS, FIRST_TOPIC, chapter_of, new_page
from numexplorer.ui.export.exporter import Exporter
from numexplorer.ui.guard import guarded
from numexplorer.ui.lesson.documents import Documents
from numexplorer.ui.lesson.editor import LessonEditor
from numexplorer.ui.lesson.presenter import Presenter
from numexplorer.ui.lesson.recovery import Recovery
from numexplorer.ui.page.controller import Controller
from numexplorer.ui.page.history import History, Place
from numexplorer.ui.page.links import Links
from numexplorer.ui.page.page import Page
from numexplorer.ui.shell.header import Header
from numexplorer.ui.shell.menus import build_menus
from numexplorer.ui.theme import DARK, LIGHT, PRESENTATION, THEMES, apply_theme
from numexplorer.ui.widgets.basics import GAP, column, panel, row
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
        self.presenter = Presenter(self)
        if not (isinstance(saved, QByteArray) and self.restoreGeometry(saved)):
            self.resize(self.screen().availableSize() * 0.9)
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self._apply_theme()
        self.setWindowTitle("numexplorer")
        self.setAcceptDrops(True)
        self.controllers: dict[str, Controller] = {}
        self.history, self.notice = History(), Notice()
        self.history.restored.connect(self._restore)
        self.tasks, self.editor, self.links = Tasks(self.notice), LessonEditor(self), Links(self)
        self.documents, self.exporter = Documents(self, recovery), Exporter(self)
        self.header, self._stack = Header(self), QStackedWidget()
        body = column(self.header.strip, (row(self.editor.panel, (self._stack, 1)), 1), gap=4)
        body.setContentsMargins(GAP, 4, GAP, GAP)
        self.setCentralWidget(panel(column(self.header.bar, self.notice, (body, 1), gap=0)))
        self.controller = self.go_to(FIRST_TOPIC)
        self.editor.changed.connect(self.header.show_scene)
        build_menus(self)

    @property
    def page(self) -> Page[Any]:
        return self.controller.page

    def go_to_chapter(self, index: int) -> None:
        self.go_to(self.header.switches[index].key)

    def go_to(self, topic: str, focus: bool = True) -> Controller:
        if topic not in self.controllers:
            page = new_page(topic)
            self._stack.addWidget(page)
            self.controllers[topic] = Controller(page, self.history)
            self.controllers[topic].show(page.scene, fresh=True)
            page.noted.connect(self.header.show_scene)
            page.form.file_wanted.connect(self.documents.ask_for_data)
            page.link.clicked.connect(self.links.open_system)
        self.controller = self.controllers[topic]
        self.page.sidebar.setVisible(not self.presenter.active)
        self.page.let_guess(self.presenter.guessing)
        self._stack.setCurrentWidget(self.page)
        self.header.show_page(CHAPTERS.index(chapter_of(topic)), topic)
        if focus and not self.header.tabs.hasFocus():
            self.page.setFocus()
        return self.controller

    def open_scene(self, scene: Scene) -> None:
        self.go_to(scene.topic).open(scene)

    def _restore(self, state: Scene | Place) -> None:
        if isinstance(state, Scene):
            self.go_to(state.topic, focus=state.topic != self.page.topic_name).show(state)
        else:
            self.editor.show(state)

    def choose_theme(self, name: str) -> None:
        self.settings.setValue("theme", name)
        self.chosen_theme = THEMES[name]
        self._apply_theme()

    def _apply_theme(self) -> None:
        theme = PRESENTATION if self.presenter.active else self.chosen_theme
        apply_theme(theme.enlarged() if self.width() >= 1700 and self.height() >= 900 else theme, self)

    def show_mode(self) -> None:
        """After presenting has begun or ended."""
        self._apply_theme()
        self.menuBar().setVisible(not self.presenter.active)
        self.go_to(self.page.topic_name)

    def escape(self) -> None:
        """Stop what is being computed; or else stop presenting."""
        if self.tasks.busy or self.controller.busy:
            self.tasks.stop()
            self.controller.stop()
        else:
            self.presenter.end()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with right_of_way():  # all the painting happens in here
            return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._apply_theme()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.links.menu_at(self.childAt(event.pos()), event.globalPos())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.deleteLater() if all(action.isSeparator() for action in menu.actions()) else menu.popup(event.globalPos())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.documents.open(next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.may_discard():
            event.ignore()
            return
        if not self.isFullScreen():
            self.settings.setValue("geometry", self.saveGeometry())
        self.settings.sync()
        self.tasks.stop()
        for controller in self.controllers.values():
            controller.stop()
        self.documents.end()
        super().closeEvent(event)
