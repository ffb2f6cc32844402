"""Presenting: large type, no inputs, and one key to walk through steps and then scenes."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt

if TYPE_CHECKING:
    from numexplorer.ui.shell.main_window import MainWindow


class Presenter:
    def __init__(self, window: "MainWindow") -> None:
        self.window = window
        self.active = self.guessing = False
        self._before = Qt.WindowState.WindowNoState
        self._had_panel = False

    def start(self, full_screen: bool) -> None:
        window = self.window
        if not self.active:
            self._before, self._had_panel = window.windowState(), not window.editor.panel.isHidden()
        self.active = True
        window.editor.panel.hide()
        window.setWindowState(Qt.WindowState.WindowFullScreen if full_screen else self._before)
        window.show_mode()
        window.page.setFocus()

    def end(self) -> None:
        if self.active:
            self.active = self.guessing = False
            self.window.setWindowState(self._before)
            self.window.editor.panel.setVisible(self._had_panel or bool(self.window.editor.lesson.entries))
            self.window.show_mode()

    def toggle(self, full_screen: bool) -> None:
        if self.active and self.window.isFullScreen() == full_screen:
            self.end()
        else:
            self.start(full_screen)

    def toggle_guessing(self) -> None:
        """Hide the steps to come, in every scene. From the last step there are none, so it goes back to the first."""
        self.guessing, page = not self.guessing, self.window.page
        self.window.go_to(page.topic_name)
        if self.guessing and page.step == page.playback.last:
            page.playback.go_to(0)

    def walk(self, by: int) -> None:
        """A step; or past the last one, a scene."""
        playback = self.window.page.playback
        if playback.isEnabled() and 0 <= playback.step + by <= playback.last:
            playback.go_by(by)
        elif self.active or self.window.editor.is_on_page():
            self.turn(by)

    def turn(self, by: int) -> None:
        """To the next or the previous scene. Without a lesson, the page's examples serve."""
        window, editor = self.window, self.window.editor
        if editor.lesson.entries:
            editor.go_to(editor.index + by)
            return
        examples = window.page.examples
        index = window.page.form.example.currentIndex() + by
        if 0 <= index < len(examples):
            window.open_scene(examples[index])

    def heading(self) -> str:
        editor, page = self.window.editor, self.window.page
        place = f"{editor.index + 1}/{len(editor.lesson.entries)}   " if editor.is_on_page() else ""
        return place + (page.scene.title or page.default_title())
