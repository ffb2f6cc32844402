"""Presenting: one key to walk through steps and then scenes, with the steps to come hidden if the class is to guess."""

from numexplorer.ui.chapters import title_of
from numexplorer.ui.lesson.editor import LessonEditor
from numexplorer.ui.page.open_pages import OpenPages


class Presenter:
    def __init__(self, pages: OpenPages, editor: LessonEditor) -> None:
        self._pages, self._editor = pages, editor
        self.active = self.guessing = False
        self._had_panel = False

    def start(self) -> None:
        if not self.active:
            self._had_panel = not self._editor.panel.isHidden()
        self.active = True
        self._editor.panel.hide()

    def end(self) -> None:
        self.active = self.guessing = False
        self._editor.panel.setVisible(self._had_panel or bool(self._editor.lesson.entries))

    def toggle_guessing(self) -> None:
        """Hide the steps to come, in every scene. From the last step there are none, so it goes back to the first."""
        self.guessing, page = not self.guessing, self._pages.page
        self._pages.go_to(page.topic_name)
        if self.guessing and page.step == page.playback.last:
            page.playback.go_to(0)

    def walk(self, by: int) -> None:
        """A step; or past the last one, a scene."""
        playback = self._pages.page.playback
        if playback.isEnabled() and 0 <= playback.step + by <= playback.last:
            playback.go_by(by)
        elif self.active or self._editor.is_on_page():
            self.turn(by)

    def turn(self, by: int) -> None:
        """To the next or the previous scene. Without a lesson, the page's examples serve."""
        editor, page = self._editor, self._pages.page
        if editor.lesson.entries:
            editor.go_to(editor.index + by)
        elif 0 <= (index := page.form.example.currentIndex() + by) < len(page.examples):
            self._pages.open_scene(page.examples[index])

    def heading(self) -> str:
        editor = self._editor
        place = f"{editor.index + 1}/{len(editor.lesson.entries)}   " if editor.is_on_page() else ""
        return place + title_of(self._pages.page)
