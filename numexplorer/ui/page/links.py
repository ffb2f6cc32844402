"""What a page offers to another chapter: a linear system, to be opened in Elimination."""

from collections.abc import Callable
from typing import NamedTuple

from numexplorer.model.chapters.systems.tridiagonal import Tridiagonal
from numexplorer.model.core.numbers import Array

LARGEST_SYSTEM = 200  # unknowns; the matrix travels as text


class System(NamedTuple):
    description: str
    parts: Callable[[], tuple[Array, Array | None]]  # A and b, made only when asked for


def tridiagonal(description: str, system: Tridiagonal | None, with_right: bool = True) -> System | None:
    if system is None or not 0 < len(system.diagonal) <= LARGEST_SYSTEM:
        return None
    return System(description, lambda: (system.dense(), system.right if with_right else None))
