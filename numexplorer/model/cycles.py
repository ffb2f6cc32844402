"""Noticing that an iteration has come back to where it was."""

from collections import defaultdict
from collections.abc import Hashable


class Visits:
    """Kept in many small sets: one large set stops everything for 50 ms each time it grows."""

    def __init__(self) -> None:
        self._sets: defaultdict[int, set[Hashable]] = defaultdict(set)

    def is_repeat(self, state: Hashable) -> bool:
        seen = self._sets[hash(state) % 251]
        if state in seen:
            return True
        seen.add(state)
        return False
