"""The cursor that a page's picture, table and typeset step all follow."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QIcon, QKeyEvent
from PySide6.QtWidgets import QToolButton, QWidget

from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import Choice, configure, icon, label, row
from numexplorer.ui.widgets.inputs.sliders import Slider

_SPEEDS = {"0.5": "½× speed", "1": "1× speed", "2": "2× speed", "4": "4× speed", "16": "16× speed"}
_MILLISECONDS_A_STEP = 900


@guarded
class Playback(QWidget):
    moved = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.step = self.last = 0
        self._timer = QTimer(self, interval=_MILLISECONDS_A_STEP)
        self._timer.timeout.connect(self._tick)
        self.buttons: dict[str, QToolButton] = {}
        self._keys: dict[int, Callable[[], None]] = {}
        for name, title, key, action in (
            ("first", "First step (Home)", Qt.Key.Key_Home, lambda: self.go_to(0)),
            ("back", "Step back (←)", Qt.Key.Key_Left, lambda: self.go_by(-1)),
            ("play", "Play or pause (Space)", Qt.Key.Key_Space, self.toggle),
            ("forward", "Step forward (→)", Qt.Key.Key_Right, lambda: self.go_by(1)),
            ("last", "Last step (End)", Qt.Key.Key_End, lambda: self.go_to(self.last)),
        ):
            self.buttons[name] = configure(QToolButton(), toolTip=title, accessibleName=title)
            self.buttons[name].clicked.connect(action)
            self._keys[key] = action
        self.slider = Slider("Step")
        self.slider.valueChanged.connect(self.go_to)
        self.position = label()
        self.speed = configure(Choice("Speed", _SPEEDS), minimumContentsLength=7)
        self.speed.show_key("1")
        self.speed.chosen.connect(lambda speed: self._timer.setInterval(round(_MILLISECONDS_A_STEP / float(speed))))
        self.setLayout(row(row(*self.buttons.values(), gap=3), (self.slider, 1), self.position, self.speed, gap=12))
        themes.changed.connect(self._restyle)
        self._restyle()

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def _restyle(self) -> None:
        em = theme().pixels
        for key, button in self.buttons.items():
            name = "pause" if key == "play" and self.playing else key
            button.setIcon(QIcon(icon(name, "accent" if key == "play" else "text")))
            button.setIconSize(QSize(em + 3, em + 3))
        self.position.setMinimumWidth(9 * em)

    def show_step(self, step: int, last: int, text: str) -> None:
        self.step, self.last = step, last
        self.slider.show_value(step, 0, last)
        self.position.setText(text)

    def go_to(self, step: int) -> None:
        self.pause()
        self.moved.emit(min(max(step, 0), self.last))

    def go_by(self, steps: int) -> None:
        self.go_to(self.step + steps)

    def toggle(self) -> None:
        if self.playing:
            self.pause()
        elif self.last:
            self.moved.emit(0 if self.step == self.last else self.step + 1)
            self._timer.start()
            self._restyle()

    def pause(self) -> None:
        if self.playing:
            self._timer.stop()
            self._restyle()

    def take_key(self, event: QKeyEvent) -> None:
        """From anywhere on the page."""
        self._keys.get(event.key(), event.ignore)()

    def _tick(self) -> None:
        self.moved.emit(min(self.step + 1, self.last))
        if self.step == self.last:
            self.pause()

    def hideEvent(self, event: QHideEvent) -> None:
        self.pause()
