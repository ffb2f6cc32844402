"""Long computations that pause now and then, so that the window can paint."""

from collections import deque
from collections.abc import Callable, Generator, Iterator
from typing import Generic, TypeVar

T = TypeVar("T")
YieldT = TypeVar("YieldT")

Work = Generator[None, None, T]
Progress = Callable[[float], None]  # told the share of the work that is done


class Returning(Generic[YieldT, T]):
    """Loop over a generator, and afterwards read what it returned."""

    value: T

    def __init__(self, generator: Generator[YieldT, None, T]) -> None:
        self._generator = generator

    def __iter__(self) -> Iterator[YieldT]:
        self.value = yield from self._generator


def quietly(steps: Generator[object, None, T]) -> Work[T]:
    """Use a method for its result: its steps become mere pauses."""
    for _ in (returning := Returning(steps)):
        yield
    return returning.value


def completed(work: Generator[object, None, T]) -> T:
    """Do it all now."""
    deque(returning := Returning(work), maxlen=0)
    return returning.value
