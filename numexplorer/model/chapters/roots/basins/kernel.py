"""Getting the compiled kernel ready in the background. Until then, and without numba, NumPy draws."""

import logging
import threading
from collections.abc import Callable

from numexplorer.model.core.numbers import Array

fill: Callable[..., tuple[Array, int]] | None = None  # compiled.fill, once it is ready
_compiling: threading.Thread | None = None


def _compile() -> None:
    global fill
    try:
        from numexplorer.model.chapters.roots.basins import compiled
    except Exception as error:  # not installed, or refused by this system: only speed is lost
        logging.getLogger(__name__).info("No compiled basin kernel: %r", error)
    else:
        fill = compiled.fill


def warm_up(wait: bool = False) -> None:
    """Start compiling, once."""
    global _compiling
    if _compiling is None:
        _compiling = threading.Thread(target=_compile, name="basin-kernel")
        _compiling.start()
    if wait:
        _compiling.join()
