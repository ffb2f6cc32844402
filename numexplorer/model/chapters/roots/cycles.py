"""Noticing that an iteration has come back to where it was."""

_ALL_KEPT = 10_000
_THEN_EVERY = 100


class Visits:
    """A long run keeps only some of its states, since growing or freeing a huge set holds the window still.

    A cycle brings every one of its states round again, so it is still found, at most 100 steps later.
    """

    def __init__(self) -> None:
        self._kept: set[object] = set()
        self._count = 0

    def is_repeat(self, state: object) -> bool:
        if state in self._kept:
            return True
        self._count += 1
        if self._count <= _ALL_KEPT or self._count % _THEN_EVERY == 0:
            self._kept.add(state)
        return False
