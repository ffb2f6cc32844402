"""A slider for each parameter."""

import math
from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QSlider, QWidget

from numexplorer.model.notation import display_name, pretty, rounded_to
from numexplorer.ui.guard import guarded
from numexplorer.ui.widgets.basics import configure, label
from numexplorer.ui.widgets.plots.axis import round_step

_NOTCHES = 200


@guarded
class Slider(QSlider):
    def __init__(self, name: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        configure(self, accessibleName=name, focusPolicy=Qt.FocusPolicy.StrongFocus)

    def show_value(self, value: int, low: int, high: int) -> None:
        """Move it without a signal."""
        with QSignalBlocker(self):
            self.setRange(low, high)
            self.setValue(value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class ParameterSliders(QWidget):
    slid = Signal(str, str)  # a name, and its new value as text

    def __init__(self) -> None:
        super().__init__()
        self.sliders: dict[str, Slider] = {}
        self._values: dict[str, QLabel] = {}
        self._notch: dict[str, float] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._grid.setColumnStretch(1, 1)

    def show_values(self, values: Mapping[str, float]) -> None:
        values = {name: value for name, value in values.items() if abs(value) < 1e300}
        if list(values) != list(self.sliders):
            self._rebuild(list(values))
        for name, value in values.items():
            slider, notch = self.sliders[name], self._notch.get(name)
            self._values[name].setText(pretty(value, 4))
            # The scale stays while sliding, and follows a value that is typed far from it.
            if not notch or not (slider.hasFocus() or slider.isSliderDown() or 5 < abs(value / notch) <= _NOTCHES):
                notch = self._notch[name] = float(round_step(1.5 * max(abs(value) or 1, 1e-290))) / _NOTCHES
            low = -_NOTCHES if value <= 0 or slider.minimum() < 0 else 0
            slider.show_value(round(min(max(value / notch, -_NOTCHES), _NOTCHES)), low, _NOTCHES)

    def _rebuild(self, names: list[str]) -> None:
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        self.sliders, self._values, self._notch = {}, {}, {}
        for k, name in enumerate(names):
            slider, value = self.sliders[name], self._values[name] = Slider(name), label(style="muted")
            value.setFixedWidth(value.fontMetrics().horizontalAdvance("−0.00000"))
            slider.valueChanged.connect(lambda position, name=name: self._slide(name, position))
            for place, widget in enumerate((label(display_name(name)[:12]), slider, value)):
                self._grid.addWidget(widget, k, place)

    def _slide(self, name: str, position: int) -> None:
        notch = self._notch[name]
        self.slid.emit(name, rounded_to(position * notch, 10 ** math.floor(math.log10(notch)) / 10))
