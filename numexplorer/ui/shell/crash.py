"""An unexpected exception is logged and shown, and the window lives on."""

import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QStandardPaths, QTimer

from numexplorer import __version__

_LARGEST_LOG = 1_000_000


def write_log(text: str) -> Path | None:
    """Append to the log in the first folder that allows it."""
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    for path in (Path(data, "errors.log"), Path(tempfile.gettempdir(), "numexplorer-errors.log")):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            full = path.exists() and path.stat().st_size > _LARGEST_LOG
            with path.open("w" if full else "a", encoding="utf-8", errors="replace") as log:
                log.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} numexplorer {__version__}\n{text}\n")
        except OSError:
            continue
        return path
    return None


def catch_exceptions(tell: Callable[[str], None]) -> None:
    last = ""

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        nonlocal last
        text = "".join(traceback.format_exception(kind, error, trace))
        if text == last:  # a fault in painting comes back with every frame
            return
        last = text
        if sys.stderr:
            sys.stderr.write(text)
        path = write_log(text)
        message = f"Something went wrong inside numexplorer ({kind.__name__}). Your input is safe."
        # Later, because this may be the middle of a paint.
        QTimer.singleShot(0, lambda: tell(message + (f" Details are in {path}" if path else "")))

    sys.excepthook = hook
