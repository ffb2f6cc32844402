"""The two strips above a page: the chapter tabs, and the page's switch with its note."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtWidgets import QSizePolicy, QTabBar, QToolButton

from numexplorer.ui.chapters import CHAPTERS
from numexplorer.ui.widgets.basics import GAP, Segments, column, configure, label, panel, row
from numexplorer.ui.widgets.text.note import Note, pieces_of

if TYPE_CHECKING:
    from numexplorer.ui.shell.main_window import MainWindow


class Header(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self.window = window
        self.tabs = configure(
            QTabBar(), accessibleName="Chapters", expanding=False, focusPolicy=Qt.FocusPolicy.TabFocus
        )
        self.switches: list[Segments] = []
        for chapter in CHAPTERS:
            self.tabs.addTab(f"{chapter.number}  {chapter.title}")
            self.switches.append(switch := configure(Segments("Page", chapter.pages), objectName="pages"))
            switch.chosen.connect(window.go_to)
        self.tabs.currentChanged.connect(window.go_to_chapter)
        self.title = label(style="title")
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.lesson, self.guess, self.inputs, self.leave, self.back = (
            configure(QToolButton(), objectName="segment", text=text)
            for text in ("Lesson", "Hide next", "Inputs", "Leave", "Back")
        )
        self.lesson.clicked.connect(self.toggle_lesson)
        self.inputs.clicked.connect(lambda: window.page.sidebar.setVisible(window.page.sidebar.isHidden()))
        self.guess.setCheckable(True)
        self.guess.clicked.connect(window.presenter.toggle_guessing)
        self.leave.clicked.connect(window.presenter.end)
        self.back.clicked.connect(window.links.back)
        self.back.setObjectName("remedy")
        top = row(self.tabs, (self.title, 1), self.lesson, self.guess, self.inputs, self.leave)
        top.setContentsMargins(0, 0, GAP, 0)
        self.bar = panel(top, "header")
        self.note = Note("Note", 0.96, lines=(2, 5))
        self.problem = Note("The problem", 0.9, "muted", lines=(1.2, 3.4))
        self.strip = column(row(*self.switches, self.back, (self.note, 1), gap=2 * GAP), self.problem, gap=0)
        self._state_soon = QTimer(
            self, singleShot=True, interval=60
        )  # typesetting is too slow for every frame of a drag
        self._state_soon.timeout.connect(
            lambda: self.problem.show_pieces(window.page.statement(), window.page.dragging)
        )

    def toggle_lesson(self) -> None:
        self.window.editor.panel.setVisible(self.window.editor.panel.isHidden())

    def show_page(self, chapter: int, topic: str) -> None:
        presenting = self.window.presenter.active
        self.tabs.blockSignals(True)
        self.tabs.setCurrentIndex(chapter)
        self.tabs.blockSignals(False)
        for index, switch in enumerate(self.switches):
            switch.setVisible(index == chapter and not presenting and len(switch.buttons) > 1)
        self.switches[chapter].show_key(topic)
        for widget in (self.tabs, self.lesson):
            widget.setVisible(not presenting)
        for part in (self.inputs, self.leave, self.problem):
            part.setVisible(presenting)
        self.guess.setChecked(self.window.presenter.guessing)
        self.guess.setVisible(presenting or self.window.presenter.guessing)
        self.back.setText(f"← {self.window.links.way_back()}")
        self.back.setVisible(bool(self.window.links.way_back()))
        self.show_scene()

    def show_scene(self) -> None:
        window = self.window
        self.title.setText(f" {window.presenter.heading()}" if window.presenter.active else "")
        self.title.setContentsMargins(0, *(4, 0, 4) if window.presenter.active else (0, 0, 0))
        self.note.show_pieces(pieces_of(window.page.scene.note[:5000]), steady=not window.page.scene.note)
        if window.presenter.active:
            self._state_soon.start()
