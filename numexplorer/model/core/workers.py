"""Threads, for work that drops the GIL: basin bands and LAPACK."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

from numexplorer.model.core.numbers import Array
from numexplorer.model.core.work import Work

T = TypeVar("T")

POOL = ThreadPoolExecutor(max(2, min(os.cpu_count() or 1, 16)), "worker")

_way_clear = threading.Event()
_way_clear.set()


@contextmanager
def right_of_way() -> Iterator[None]:
    """For the main thread, while it makes a frame. Sharing the GIL with another thread would double the time."""
    outermost = _way_clear.is_set()
    _way_clear.clear()
    try:
        yield
    finally:
        if outermost:
            _way_clear.set()


def give_way() -> None:
    """For other threads to call often. The wait is bounded, as the main thread may need a lock that this one holds."""
    if not (_way_clear.is_set() or threading.current_thread() is threading.main_thread() or _way_clear.wait(0.1)):
        _way_clear.set()


def awaited(future: Future[T]) -> Work[T]:
    try:
        while not wait([future], timeout=0.002).done:
            yield
    finally:
        future.cancel()
    return future.result()


def in_thread(function: Callable[..., T], *arrays: Array) -> Work[T]:
    """Call the function without holding up the window.

    Small arrays are not worth the trip, and those of Python objects would keep the GIL anyway.
    """

    def quietly() -> T:
        with np.errstate(all="ignore"):
            return function(*arrays)

    if max(map(np.size, arrays)) < 10_000 or any(getattr(array, "dtype", None) == np.dtype(object) for array in arrays):
        return quietly()
    return (yield from awaited(POOL.submit(quietly)))
