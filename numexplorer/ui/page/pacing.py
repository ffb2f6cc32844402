"""When a page's panels are painted, while its run is still under way."""

from PySide6.QtWidgets import QWidget

from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.widgets.basics import card_of


class Pacing:
    def __init__(self, page: AnyPage) -> None:
        self.page = page
        self._cards = list(dict.fromkeys(map(card_of, (*page.figures, page.table))))
        self._waiting: list[QWidget] = []
        self._resting = False

    def _hold(self, cards: list[QWidget]) -> None:
        self._waiting, self._resting = [], False
        for card in self._cards:
            card.setUpdatesEnabled(card not in cards)

    def all_at_once(self) -> None:
        self._hold([])

    def only_the_main(self) -> None:
        """In a drag, the side panels keep their last whole picture until the next is ready."""
        page = self.page
        live = [card_of(part) for part in (page.figures[0], page.table, *(plot for plot in page.plots if plot.grabbed))]
        self._hold([card for card in self._cards if card not in live])

    def in_turns(self) -> None:
        """One in each turn of the event loop, so that keys and clicks get in between."""
        self._hold(self._cards)
        self._waiting, self._resting = self._cards[::-1], True

    def take_turn(self) -> bool:
        """Whether this turn is needed for painting. Qt paints before its next timers, so each panel takes two."""
        if self._resting:
            self._resting = False
        elif self._waiting:
            self._waiting.pop().setUpdatesEnabled(True)
            self._resting = True
        else:
            return False
        return True
