"""Undo and redo across all pages. A change is just the scenes before and after it."""

import time
from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from numexplorer.model.scene import Scene

_PAUSE = 1.5  # seconds; typing on after it is a new change
_MOST = 500


@dataclass
class _Change:
    before: Scene
    after: Scene
    key: str
    time: float


class History(QObject):
    changed = Signal()
    restored = Signal(object)  # a scene to show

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

    def record(self, before: Scene, after: Scene, key: str) -> None:
        now = time.monotonic()
        last = self._done[-1] if self._done and not self._undone else None
        continues = last and key and (last.key, last.after.topic) == (key, after.topic)
        if last and continues and (key.startswith("drag") or now - last.time < _PAUSE):
            last.after, last.time = after, now
        else:
            self._done = [*self._done[-_MOST:], _Change(before, after, key, now)]
        self._undone.clear()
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
