"""The two strips above a page: the chapter tabs, and the page's switch with its note."""

from PySide6.QtCore import QObject, QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QSizePolicy, QTabBar, QToolButton

from numexplorer.ui.chapters import CHAPTERS, chapter_of
from numexplorer.ui.lesson.presenter import Presenter
from numexplorer.ui.page.open_pages import OpenPages
from numexplorer.ui.page.statement import statement
from numexplorer.ui.shell.links import Links
from numexplorer.ui.widgets.basics import GAP, Segments, column, configure, label, panel, row, toggle
from numexplorer.ui.widgets.text.note import Note, pieces_of


class Header(QObject):
    def __init__(self, pages: OpenPages, presenter: Presenter, links: Links) -> None:
        super().__init__(pages)
        self._pages, self._presenter, self._links = pages, presenter, links
        self.tabs = configure(QTabBar(), accessibleName="Chapters", expanding=False)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.switches: list[Segments] = []
        for chapter in CHAPTERS:
            self.tabs.addTab(f"{chapter.number}  {chapter.title}")
            self.switches.append(switch := configure(Segments("Page", chapter.pages), objectName="pages"))
            switch.chosen.connect(pages.go_to)
        self.tabs.currentChanged.connect(self.go_to_chapter)
        self.title = label(style="title")
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.lesson, self.guess, self.inputs, self.leave, self.back = (
            configure(QToolButton(), objectName="segment", text=text)
            for text in ("Lesson", "Hide next", "Inputs", "Leave", "Back")
        )
        self.inputs.clicked.connect(lambda: toggle(pages.controller.layout.sidebar))
        self.guess.setCheckable(True)
        self.guess.clicked.connect(presenter.toggle_guessing)
        self.back.clicked.connect(links.back)
        self.back.setObjectName("remedy")
        top = row(self.tabs, (self.title, 1), self.lesson, self.guess, self.inputs, self.leave)
        top.setContentsMargins(0, 0, GAP, 0)
        self.bar = panel(top, "header")
        self.note = Note("Note", 0.96, lines=(2, 5))
        self.problem = Note("The problem", 0.9, "muted", lines=(1.2, 3.4))
        self.strip = column(row(*self.switches, self.back, (self.note, 1), gap=2 * GAP), self.problem, gap=0)
        # Typesetting is too slow for every frame of a drag.
        self._state_soon = QTimer(self, singleShot=True, interval=60)
        self._state_soon.timeout.connect(lambda: self.problem.show_pieces(statement(pages.page), pages.page.dragging))

    def go_to_chapter(self, index: int) -> None:
        """To the page that it was left at."""
        self._pages.go_to(self.switches[index].key)

    def show_page(self) -> None:
        topic, presenting = self._pages.page.topic_name, self._presenter.active
        chapter = CHAPTERS.index(chapter_of(topic))
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(chapter)
        for index, switch in enumerate(self.switches):
            switch.setVisible(index == chapter and not presenting and len(switch.buttons) > 1)
        self.switches[chapter].show_key(topic)
        for widget in (self.tabs, self.lesson):
            widget.setVisible(not presenting)
        for part in (self.inputs, self.leave, self.problem):
            part.setVisible(presenting)
        self.guess.setChecked(self._presenter.guessing)
        self.guess.setVisible(presenting or self._presenter.guessing)
        self.back.setText(f"← {self._links.way_back()}")
        self.back.setVisible(bool(self._links.way_back()))
        self.show_scene()

    def show_scene(self) -> None:
        note, presenting = self._pages.page.scene.note, self._presenter.active
        self.title.setText(f" {self._presenter.heading()}" if presenting else "")
        self.title.setContentsMargins(0, *(4, 0, 4) if presenting else (0, 0, 0))
        self.note.show_pieces(pieces_of(note[:5000]), steady=not note)
        if presenting:
            self._state_soon.start()
