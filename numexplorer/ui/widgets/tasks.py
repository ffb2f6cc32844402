"""Long work other than a run, such as opening a workbook, done in slices with a way to stop it."""

import time
from collections.abc import Callable, Generator
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QObject, QTimer

from numexplorer.model.core.verdict import InputError
from numexplorer.ui.widgets.text.notice import Notice

T = TypeVar("T")

_SLICE = 0.01  # seconds
_PATIENCE = 0.25


class Tasks(QObject):
    """One at a time. The work may yield the share of it that is done."""

    def __init__(self, notice: Notice) -> None:
        super().__init__(notice)
        self._notice = notice
        self._work: Generator[float | None, None, object] | None = None
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._advance)
        notice.cancelled.connect(self.stop)

    @property
    def busy(self) -> bool:
        return self._work is not None

    def start(self, title: str, work: Generator[float | None, None, T], done: Callable[[T], object]) -> None:
        self.stop()
        self._title, self._work, self._done, self._began = title, work, done, time.perf_counter()
        self._advance()

    def stop(self) -> None:
        self._timer.stop()
        if self._work is not None:
            self._work.close()
            self._work = None
            self._notice.end_progress()

    def _advance(self) -> None:
        deadline, share = time.perf_counter() + _SLICE, None
        try:
            with np.errstate(all="ignore"):
                while self._work is not None and time.perf_counter() < deadline:
                    share = next(self._work)
        except StopIteration as end:
            self.stop()
            self._done(end.value)
        except InputError as error:
            self.stop()
            self._notice.tell(error.verdict().message)
        except Exception:
            self.stop()
            raise
        else:
            self._timer.start()
            if deadline - self._began > _PATIENCE:
                self._notice.show_progress(self._title, share)
