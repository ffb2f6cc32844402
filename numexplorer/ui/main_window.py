"""The window: chapter tabs over a stack of pages."""

from importlib import import_module
from pathlib import Path
from typing import Any

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget, QTabBar

from numexplorer.model.scene import Scene
from numexplorer.ui.chapters import CHAPTERS, FIRST_TOPIC, chapter_of
from numexplorer.ui.controller import Controller
from numexplorer.ui.documents import Documents
from numexplorer.ui.history import History
from numexplorer.ui.menus import build_menus
from numexplorer.ui.page import Page
from numexplorer.ui.task import Tasks
from numexplorer.ui.theme import DARK, LIGHT, THEMES, apply_theme, theme
from numexplorer.ui.widgets.basics import GAP, Segments, column, configure, label, panel, row
from numexplorer.ui.widgets.notice import Notice


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        system = DARK if QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
        apply_theme(THEMES.get(str(settings.value("theme")), system))
        super().__init__()
        configure(self, windowTitle="numexplorer")
        self.settings = settings
        self.history = History()
        self.history.restored.connect(lambda scene: self.go_to(scene.topic).show(scene))
        self.controllers: dict[str, Controller] = {}
        self.notice = Notice()
        self.tasks = Tasks(self.notice)
        self.documents = Documents(self)
        self.setAcceptDrops(True)
        self.tabs = configure(
            QTabBar(), accessibleName="Chapters", expanding=False, focusPolicy=Qt.FocusPolicy.TabFocus
        )
        self.switches: list[Segments] = []
        for chapter in CHAPTERS:
            self.tabs.addTab(f"{chapter.number}  {chapter.title}")
            self.switches.append(switch := Segments("Page", chapter.pages))
            switch.setObjectName("pages")
            switch.chosen.connect(self.go_to)
        self.tabs.currentChanged.connect(self.go_to_chapter)
        self.note = label(style="muted", wrap=True)
        self._stack = QStackedWidget()
        above = row(*self.switches, (self.note, 1), gap=2 * GAP)
        body = column(above, (self._stack, 1), gap=4)
        body.setContentsMargins(GAP, 4, GAP, GAP)
        self.setCentralWidget(panel(column(panel(row(self.tabs, None), "header"), self.notice, (body, 1), gap=0)))
        self.controller = self.go_to(FIRST_TOPIC)
        build_menus(self)
        self._restore_geometry()

    @property
    def page(self) -> Page[Any]:
        return self.controller.page

    def go_to_chapter(self, index: int) -> None:
        self.go_to(self.switches[index].key)

    def go_to(self, topic: str) -> Controller:
        chapter = chapter_of(topic)
        if topic not in self.controllers:
            page = import_module(f"numexplorer.ui.chapters.{chapter.package}.{topic}_page").PAGE()
            self._stack.addWidget(page)
            self.controllers[topic] = Controller(page, self.history)
            self.controllers[topic].show(page.scene, fresh=True)
            page.noted.connect(self._show_note)
            page.form.file_wanted.connect(self.documents.ask_for_data)
        self.controller = self.controllers[topic]
        self._stack.setCurrentWidget(self.page)
        self.tabs.blockSignals(True)
        self.tabs.setCurrentIndex(CHAPTERS.index(chapter))
        self.tabs.blockSignals(False)
        for other, switch in zip(CHAPTERS, self.switches, strict=True):
            switch.setVisible(other is chapter)
        self.switches[self.tabs.currentIndex()].show_key(topic)
        self._show_note()
        if not self.tabs.hasFocus():
            self.page.setFocus()
        return self.controller

    def _show_note(self) -> None:
        # Always two lines high, so that the page does not jump when an edit clears it.
        self.note.setFixedHeight(round(2.35 * theme().pixels))
        self.note.setText(self.page.scene.note)

    def open_scene(self, scene: Scene) -> None:
        self.go_to(scene.topic).open(scene)

    def choose_theme(self, name: str) -> None:
        self.settings.setValue("theme", name)
        self._apply_theme(name)

    def _apply_theme(self, name: str) -> None:
        large = self.width() >= 1700 and self.height() >= 900
        apply_theme(THEMES[name].enlarged() if large else THEMES[name])
        self._show_note()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._apply_theme(theme().name)

    def _restore_geometry(self) -> None:
        saved = self.settings.value("geometry")
        if not (isinstance(saved, QByteArray) and self.restoreGeometry(saved)):
            self.resize(self.screen().availableSize() * 0.9)
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def stop_work(self) -> None:
        self.tasks.stop()
        self.controller.stop()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        self.documents.open_data(next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.sync()
        self.tasks.stop()
        for controller in self.controllers.values():
            controller.stop()
        super().closeEvent(event)
