"""Small pieces that every page is put together from."""

import html
from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QByteArray, Qt, Signal
from PySide6.QtGui import QPainter, QPixmap, QWheelEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import (
    QBoxLayout,
    QButtonGroup,
    QComboBox,
    QFrame,
    QLabel,
    QLayout,
    QSplitter,
    QToolButton,
    QWidget,
)

from numexplorer.files.resources import icon_path
from numexplorer.ui.guard import guarded
from numexplorer.ui.theme import theme

GAP = 8

WidgetT = TypeVar("WidgetT", bound=QWidget)


def configure(widget: WidgetT, **properties: object) -> WidgetT:
    """Set Qt properties by name. Constructors take them too, but their type stubs know only a few."""
    for name, value in properties.items():
        getattr(widget, f"set{name[0].upper()}{name[1:]}")(value)
    return widget


def toggle(widget: QWidget) -> None:
    widget.setVisible(widget.isHidden())


def label(text: str = "", style: str = "", wrap: bool = False) -> QLabel:
    """Always plain text: Qt would otherwise guess that a<s>b is HTML."""
    return configure(QLabel(text), objectName=style, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)


def tip(text: str) -> str:
    """A tooltip that shows the text as it is, wrapped."""
    return f"<p>{html.escape(text)}</p>"


def icon(name: str, role: str = "text", size: int = 64) -> QPixmap:
    svg = Path(icon_path(name)).read_text().replace("currentColor", theme().colour(role).name())
    pixmap = QPixmap(size, size)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(QByteArray(svg.encode())).render(painter)
    return pixmap


def set_style_flag(widget: QWidget, name: str, value: object) -> None:
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def _box(direction: QBoxLayout.Direction, parts: tuple[Part, ...], margin: int, gap: int) -> QBoxLayout:
    box = QBoxLayout(direction)
    box.setContentsMargins(margin, margin, margin, margin)
    box.setSpacing(gap)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            box.addStretch(1)
        elif isinstance(item, QWidget):
            box.addWidget(item, stretch)
        else:
            box.addLayout(item, stretch)
    return box


def row(*parts: Part, margin: int = 0, gap: int = GAP) -> QBoxLayout:
    """Widgets or layouts side by side. (part, n) stretches, and None is empty space."""
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin, gap)


def column(*parts: Part, margin: int = 0, gap: int = GAP) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin, gap)


def panel(layout: QLayout, style: str = "") -> QFrame:
    return configure(QFrame(), objectName=style, layout=layout)


def card(*parts: Part) -> QFrame:
    return panel(column(*parts, margin=GAP, gap=4), "card")


def card_of(widget: QWidget) -> QWidget:
    while widget.objectName() != "card" and (parent := widget.parentWidget()):
        widget = parent
    return widget


def split(*parts: tuple[QWidget, int], vertical: bool = False) -> QSplitter:
    """Panels with their shares of the room, which the user can change."""
    splitter = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    splitter.setHandleWidth(GAP)
    splitter.setChildrenCollapsible(False)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([1000 * share for _, share in parts])
    return splitter


@guarded
class Choice(QComboBox):
    """A drop-down list of keys, shown by their titles."""

    chosen = Signal(str)

    def __init__(self, name: str, options: Mapping[str, str]) -> None:
        super().__init__()
        configure(self, accessibleName=name, maxVisibleItems=24, minimumContentsLength=5)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.set_options(options)
        self.activated.connect(lambda index: self.chosen.emit(self.itemData(index)))

    def set_options(self, options: Mapping[str, str]) -> None:
        if list(options.items()) != [(self.itemData(k), self.itemText(k)) for k in range(self.count())]:
            self.clear()
            for key, title in options.items():
                self.addItem(title, key)

    def show_key(self, key: str | None) -> None:
        self.setCurrentIndex(self.findData(key))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 3 * GAP)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the form must not change the method


class Segments(QWidget):
    """A row of buttons of which one is on."""

    chosen = Signal(str)

    def __init__(self, name: str, options: Mapping[str, str]) -> None:
        super().__init__()
        configure(self, accessibleName=name)
        self.buttons: dict[str, QToolButton] = {}
        group = QButtonGroup(self)
        for key, title in options.items():
            button = self.buttons[key] = configure(QToolButton(), objectName="segment", text=title, checkable=True)
            button.setAccessibleName(f"{name}: {title}")
            group.addButton(button)
            button.clicked.connect(lambda _=False, key=key: self.chosen.emit(key))
        self.setLayout(row(*self.buttons.values(), gap=2))
        self.show_key(None)

    @property
    def key(self) -> str:
        return next(key for key, button in self.buttons.items() if button.isChecked())

    def show_only(self, keys: list[str], chosen: object) -> None:
        for key, button in self.buttons.items():
            button.setVisible(key in keys)
        self.show_key(chosen if chosen in keys else keys[0])

    def show_key(self, key: object) -> None:
        """Anything unknown shows the first."""
        button = self.buttons.get(key) if isinstance(key, str) else None
        (button or next(iter(self.buttons.values()))).setChecked(True)
