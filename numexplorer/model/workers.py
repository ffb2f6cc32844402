"""Threads, for work that drops the GIL: basin bands and LAPACK."""

import os
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")

POOL = ThreadPoolExecutor(max(2, min(os.cpu_count() or 1, 16)), "worker")


def awaited(future: Future[T]) -> Generator[None, None, T]:
    try:
        while not wait([future], timeout=0.002).done:
            yield
    finally:
        future.cancel()
    return future.result()


def in_thread(function: Callable[..., T], *arrays: Any) -> Generator[None, None, T]:
    """Call the function without holding up the window.

    Small arrays are not worth the trip, and those of Python objects would keep the GIL anyway.
    """

    def quietly() -> T:
        with np.errstate(all="ignore"):
            return function(*arrays)

    if max(map(np.size, arrays)) < 10_000 or any(getattr(array, "dtype", None) == np.dtype(object) for array in arrays):
        return quietly()
    return (yield from awaited(POOL.submit(quietly)))
