"""Choosing the two unknowns that a plane shows, when there are more."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from numexplorer.model.notation import display_name
from numexplorer.ui.widgets.basics import Choice, label, row


class Projection(QWidget):
    changed = Signal(list)  # the names across and up

    def __init__(self) -> None:
        super().__init__()
        self.across, self.up = Choice("Unknown across", {}), Choice("Unknown up", {})
        self.indices = (0, 0)
        for box in (self.across, self.up):
            box.setMinimumContentsLength(1)
            box.chosen.connect(lambda: self.changed.emit([self.across.currentData(), self.up.currentData()]))
        self.setLayout(row(self.up, label("against", "muted"), self.across, gap=4))

    def show_names(self, names: Sequence[str], chosen: object) -> None:
        """By default the last against the first."""
        self.indices = 0, len(names) - 1
        if len(names) > 2 and isinstance(chosen, list) and len(chosen) == 2 and all(name in names for name in chosen):
            self.indices = names.index(chosen[0]), names.index(chosen[1])
        for box, index in zip((self.across, self.up), self.indices, strict=True):
            box.set_options({name: display_name(name) for name in names})
            box.setCurrentIndex(index)
        self.setVisible(len(names) > 2)
