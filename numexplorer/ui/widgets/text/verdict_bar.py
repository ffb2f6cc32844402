"""The verdict on a run, with its remedy; or its progress, with Stop."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QProgressBar, QPushButton

from numexplorer.model.core.verdict import Verdict
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import configure, icon, label, row, set_style_flag


def mood_of(verdict: Verdict) -> str:
    return "bad" if verdict.outcome != "ok" else "care" if verdict.warnings else "good"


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
        self._sign = QLabel(scaledContents=True)
        self._mood = "muted"
        self._stand_in: tuple[str, str] | None = None
        self.setLayout(row(self._sign, (self.message, 1), self.remedy, self.progress, self.stop, gap=10))
        self.setContentsMargins(10, 3, 8, 3)
        themes.changed.connect(self._restyle)
        self._restyle()

    def _restyle(self) -> None:
        em = theme().pixels
        self.setMinimumHeight(round(2.4 * em) + 12)  # two lines, so that the plot does not jump in a drag
        self._sign.setFixedSize(round(1.6 * em), round(1.6 * em))
        self._sign.setPixmap(icon(self._mood, self._mood))
        set_style_flag(self, "mood", self._mood)

    def stand_in(self, words: tuple[str, str] | None) -> None:
        """A message and its mood to show in the verdict's place."""
        if words != self._stand_in:
            self._stand_in = words
            if self.verdict:
                self.show_verdict(self.verdict)

    def show_verdict(self, verdict: Verdict) -> None:
        self.verdict = verdict
        if verdict.remedy:
            self.remedy.setText(verdict.remedy.label.replace("&", "&&"))
        if self._stand_in:
            self._show(*self._stand_in)
            return
        self._show(verdict.message, "muted" if verdict.reason in ("stopped", "needs-pivot") else mood_of(verdict))

    def show_progress(self, message: str, share: float | None) -> None:
        self.verdict = None
        self.progress.setRange(0, 0 if share is None else 1000)
        self.progress.setValue(round(1000 * (share or 0)))
        self._show(message, "muted")

    def _show(self, message: str, mood: str) -> None:
        self.message.setText(message)
        self.remedy.setVisible(bool(self.verdict and self.verdict.remedy and not self._stand_in))
        self.progress.setVisible(self.verdict is None)
        self.stop.setVisible(self.verdict is None)
        if mood != self._mood:
            self._mood = mood
            self._restyle()
