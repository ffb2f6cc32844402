"""A page's side panel: the problem, how the method works, and the student's own numbers."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QStackedWidget, QWidget

from numexplorer.files import resources
from numexplorer.model.core.topic import Topic
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import GAP, Segments, column, configure, row
from numexplorer.ui.widgets.inputs.worksheet import Worksheet
from numexplorer.ui.widgets.text.prose import Prose

_SIDES = {"problem": "Problem", "explanation": "How it works", "check": "Check"}


def _scrolling(widget: QWidget) -> QScrollArea:
    area = configure(QScrollArea(), widgetResizable=True, focusPolicy=Qt.FocusPolicy.NoFocus)
    area.setWidget(widget)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


class Sidebar(QFrame):
    def __init__(self, topic: Topic, form: QWidget) -> None:
        super().__init__()
        configure(self, objectName="card")
        self.worksheet = Worksheet()
        self.switch = Segments("Side panel", _SIDES)
        self.switch.buttons["check"].setToolTip("Check my work: type your own numbers, with the answers hidden")
        self._sides = QStackedWidget()
        for side in (
            _scrolling(form),
            Prose("How it works", resources.explanation(topic.name)),
            _scrolling(self.worksheet),
        ):
            self._sides.addWidget(side)
        self.setLayout(column(row(self.switch, None), (self._sides, 1), margin=GAP, gap=4))
        self.switch.buttons["check"].setVisible(topic.has_attempt)
        themes.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        self.setFixedWidth(round(max(150 + 10.2 * theme().pixels, 20.7 * theme().pixels)))

    def show_key(self, key: str) -> None:
        self.switch.show_key(key)
        self._sides.setCurrentIndex(list(_SIDES).index(key))
