"""Undo and redo across all pages and the lesson. A change is just the states before and after it."""

import time
from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from numexplorer.files.lessons import Lesson
from numexplorer.model.core.scene import Scene

_PAUSE = 1.5  # seconds; typing on after it is a new change
_MOST = 500


class Place(NamedTuple):
    lesson: Lesson
    chosen: int  # scene, or −1


State = Scene | Place


@dataclass
class _Change:
    before: State
    after: State
    key: tuple[str, str]
    time: float


class History(QObject):
    changed = Signal()
    restored = Signal(object)  # a state to show

    def __init__(self) -> None:
        super().__init__()
        self._done: list[_Change] = []
        self._undone: list[_Change] = []

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def record(self, before: State, after: State, key: str) -> None:
        """Changes in a row with the same key become one."""
        change = _Change(before, after, (key, after.topic if isinstance(after, Scene) else ""), time.monotonic())
        last = self._done[-1] if self._done and not self._undone else None
        if last and key and last.key == change.key and (key.startswith("drag") or change.time - last.time < _PAUSE):
            last.after, last.time = after, change.time
        else:
            self._done = [*self._done[-_MOST:], change]
        self._undone.clear()
        self.changed.emit()

    def forget_lessons(self) -> None:
        """Undo must not carry one file's scenes into another."""
        self._done, self._undone = (
            [c for c in changes if isinstance(c.after, Scene)] for changes in (self._done, self._undone)
        )
        self.changed.emit()

    def undo(self) -> None:
        if self._done:
            self._undone.append(self._done.pop())
            self.restored.emit(self._undone[-1].before)
            self.changed.emit()

    def redo(self) -> None:
        if self._undone:
            self._done.append(self._undone.pop())
            self.restored.emit(self._done[-1].after)
            self.changed.emit()
