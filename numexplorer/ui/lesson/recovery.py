"""Keeping unsaved work where the next start will find it, should this one not end properly.

Each running copy has a file of its own and holds a lock beside it. A file whose lock is free was left by a crash.
"""

import contextlib
import getpass
import json
import os
import tempfile
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QStandardPaths

from numexplorer.files.lessons import to_bytes
from numexplorer.files.saving import write_whole


def usual_folders() -> list[Path]:
    """The second is for a lab where the home folder cannot be written."""
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    return [Path(data, "recovery"), Path(tempfile.gettempdir(), f"numexplorer-{user}")]


def _locked(path: Path) -> QLockFile | None:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process has gone, however old
    return lock if lock.tryLock(0) else None


class Recovery:
    def __init__(self, folders: list[Path]) -> None:
        self.path: Path | None = None
        self._lock: QLockFile | None = None
        self._writer = ThreadPoolExecutor(1, "recovery")
        self.writing: Future[None] | None = None
        for folder in folders:
            with contextlib.suppress(OSError):
                folder.mkdir(0o700, parents=True, exist_ok=True)
                path = folder / f"{uuid.uuid4().hex}.json"
                ours = not hasattr(os, "getuid") or folder.stat().st_uid == os.getuid()
                if ours and (lock := _locked(path)):
                    self.path, self._lock = path, lock
                    return

    def claim(self) -> Any:
        """Take over the newest work that a crash has left, as its JSON has it; None if there is none."""
        left = []
        for path in self.path.parent.glob("*.json") if self.path else ():
            with contextlib.suppress(OSError):
                left.append((path.stat().st_mtime, path))
        for _, path in sorted(left, reverse=True):
            if self.path and (lock := _locked(path)):
                try:
                    state = json.loads(path.read_bytes())
                    path.replace(self.path)
                except (OSError, ValueError):
                    continue
                finally:
                    lock.unlock()
                return state
        return None

    def keep(self, state: object) -> None:
        if path := self.path:
            self.writing = self._writer.submit(lambda: write_whole(path, to_bytes(state)))

    def end(self, keep: bool = False) -> None:
        self._writer.shutdown()
        if self.path and self._lock:
            with contextlib.suppress(OSError):
                if not keep:
                    self.path.unlink()
            self._lock.unlock()
        self.path = None
