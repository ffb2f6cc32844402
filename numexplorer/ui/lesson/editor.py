"""The open lesson, and the changes that can be made to it. Each can be undone."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from numexplorer.files.lessons import Lesson
from numexplorer.model.core.scene import Scene
from numexplorer.model.core.verdict import InputError
from numexplorer.ui.chapters import default_title
from numexplorer.ui.lesson.panel import LessonPanel
from numexplorer.ui.page.history import Place
from numexplorer.ui.page.open_pages import OpenPages
from numexplorer.ui.page.views import captured
from numexplorer.ui.widgets.text.notice import Notice


class LessonEditor(QObject):
    changed = Signal()

    def __init__(self, pages: OpenPages, notice: Notice) -> None:
        super().__init__(pages)
        self._pages, self._notice = pages, notice
        self.lesson, self.index = Lesson(), -1
        self.panel = panel = LessonPanel()
        panel.chosen.connect(self.go_to)
        panel.add.clicked.connect(self.add)
        panel.store.clicked.connect(self.store)
        panel.up.clicked.connect(lambda: self.move(self.index - 1))
        panel.down.clicked.connect(lambda: self.move(self.index + 1))
        panel.scenes.moved.connect(self.move)
        for signal in (panel.delete.clicked, panel.scenes.deleted):
            signal.connect(self.delete)
        panel.title.textEdited.connect(
            lambda text: self._change(replace(self.lesson, title=text), self.index, "lesson title")
        )
        panel.scene_title.textEdited.connect(lambda text: self._write("title", text))
        panel.note.textChanged.connect(lambda: self._write("note", panel.note.toPlainText()))
        self.show(Place(self.lesson, -1))

    def show(self, place: Place) -> None:
        self.lesson, self.index = place
        self.panel.show_lesson(*place)
        self.changed.emit()

    def _change(self, lesson: Lesson, index: int, key: str = "") -> None:
        self._pages.history.record(Place(self.lesson, self.index), Place(lesson, index), key)
        self.show(Place(lesson, index))

    def chosen_scene(self) -> Scene | None:
        try:
            return self.lesson.scene(self.index) if self.index >= 0 else None
        except InputError:
            return None

    def is_on_page(self) -> bool:
        """Is the page that of the chosen scene, whether or not it has been changed since?"""
        scene = self.chosen_scene()
        return scene is not None and scene.topic == self._pages.page.topic_name and self._pages.controller.from_lesson

    def page_differs(self) -> bool:
        scene = self.chosen_scene()
        return scene is not None and self.is_on_page() and scene.problem() != self._pages.page.scene.problem()

    def go_to(self, index: int) -> None:
        if not 0 <= index < len(self.lesson.entries):
            return
        self.show(Place(self.lesson, index))
        try:
            scene = self.lesson.scene(index)
        except InputError as error:
            self._notice.tell(f"{self.lesson.title_of(index)}: {error.verdict().message}")
        else:
            self._pages.go_to(scene.topic, focus=not self.panel.scenes.hasFocus()).open(scene, from_lesson=True)

    def add(self) -> None:
        page = self._pages.page
        scene = captured(page)
        if self.is_on_page() or not scene.title:
            scene = replace(scene, title=default_title(page), note="")
        at = self.index + 1 if self.index >= 0 else len(self.lesson.entries)
        self._change(self.lesson.spliced(at, at, scene.to_dict()), at)
        self._pages.controller.retitle(scene.title, scene.note)
        self.panel.show()

    def store(self) -> None:
        """The scene keeps its title and its note."""
        if self.index >= 0:
            title, note = (self.lesson.text_of(self.index, key) for key in ("title", "note"))
            scene = replace(captured(self._pages.page), title=title, note=note)
            self._change(self.lesson.with_keys(self.index, scene.to_dict()), self.index)
            self._pages.controller.retitle(title, note)

    def move(self, to: int) -> None:
        if self.index >= 0 and 0 <= to < len(self.lesson.entries) and to != self.index:
            self._change(self.lesson.moved(self.index, to), to)

    def delete(self) -> None:
        if self.index >= 0:
            self._change(self.lesson.spliced(self.index, self.index + 1), -1)
            self._pages.controller.from_lesson = False

    def _write(self, key: str, text: str) -> None:
        if self.index >= 0:
            self._change(self.lesson.with_keys(self.index, {key: text}), self.index, f"{key} of scene {self.index}")
            if self.is_on_page():
                self._pages.controller.retitle(*(self.lesson.text_of(self.index, each) for each in ("title", "note")))
