"""The verdict on a run, with its badge and its remedy; or its progress, with Stop."""

from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QProgressBar, QPushButton

from numexplorer.model.core.verdict import Badge, Verdict
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import configure, icon, label, row, set_style_flag, tip


class Look(NamedTuple):
    mood: str  # the name of its icon, and of its style
    colour: str
    meaning: str


LOOKS: dict[Badge, Look] = {
    "tick": Look("good", "good", "Checked, and right to the tolerance or to the arithmetic"),
    "approximate": Look("neutral", "text", "The method did as asked, and this is its error"),
    "caution": Look("care", "care", "There is a warning"),
    "cross": Look("bad", "bad", "It failed"),
    "waiting": Look("muted", "muted", "There is no verdict yet"),
}
_CHECKING = Look("muted", "muted", "The check is under way")


class VerdictBar(QFrame):
    remedy_chosen = Signal(object)
    stopped = Signal()

    def __init__(self) -> None:
        super().__init__()
        configure(self, objectName="verdict", accessibleName="Verdict")
        self.verdict: Verdict | None = None
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.remedy = configure(QPushButton(), objectName="remedy", visible=False)
        self.remedy.clicked.connect(lambda: self.remedy_chosen.emit(self.verdict and self.verdict.remedy))
        self.progress = configure(QProgressBar(), accessibleName="Progress", textVisible=False, visible=False)
        self.progress.setFixedWidth(160)
        self.stop = configure(QPushButton("Stop"), visible=False, toolTip="Esc")
        self.stop.clicked.connect(self.stopped)
        self.badge = QLabel(scaledContents=True)
        self._look = LOOKS["waiting"]
        self._own = "", self._look
        self._stand_in: tuple[str, Badge] | None = None
        self.setLayout(row(self.badge, (self.message, 1), self.remedy, self.progress, self.stop, gap=10))
        self.setContentsMargins(10, 3, 8, 3)
        themes.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        em, look = theme().pixels, self._look
        self.setMinimumHeight(round(2.4 * em) + 12)  # two lines, so that the plot does not jump in a drag
        self.badge.setFixedSize(round(1.6 * em), round(1.6 * em))
        configure(
            self.badge, pixmap=icon(look.mood, look.colour), accessibleName=look.meaning, toolTip=tip(look.meaning)
        )
        set_style_flag(self, "mood", look.mood)

    def stand_in(self, words: tuple[str, Badge] | None) -> None:
        """A message and its badge, to show in place of whatever would give the answer away."""
        if words != self._stand_in:
            self._stand_in = words
            self._refresh()

    def show_verdict(self, verdict: Verdict) -> None:
        if verdict.remedy:
            self.remedy.setText(verdict.remedy.label.replace("&", "&&"))
        self._show(verdict, verdict.message, LOOKS[verdict.badge], slow=False)

    def show_claim(self, claim: str, slow: bool) -> None:
        """The method's answer, which is still being checked; "" until it has one."""
        self.progress.setRange(0, 0)
        self._show(None, *((f"{claim} Checking…", _CHECKING) if claim else ("Working…", LOOKS["waiting"])), slow)

    def show_progress(self, message: str, share: float | None) -> None:
        self.progress.setRange(0, 0 if share is None else 1000)
        self.progress.setValue(round(1000 * (share or 0)))
        self._show(None, message, LOOKS["waiting"], slow=True)

    def _show(self, verdict: Verdict | None, message: str, look: Look, slow: bool) -> None:
        self.verdict, self._own = verdict, (message, look)
        self.progress.setVisible(slow)
        self.stop.setVisible(slow)
        self._refresh()

    def _refresh(self) -> None:
        message, look = (self._stand_in[0], LOOKS[self._stand_in[1]]) if self._stand_in else self._own
        self.message.setText(message)
        self.remedy.setVisible(bool(self.verdict and self.verdict.remedy and not self._stand_in))
        if look != self._look:
            self._look = look
            self._restyle()
