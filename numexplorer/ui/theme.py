"""Colours, type size and line weight."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from functools import cache
from string import Template

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontMetrics, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from numexplorer.files.resources import icon_path, spare_fonts, style_template


@dataclass(frozen=True)
class Theme:
    name: str
    window: str
    card: str
    text: str
    muted: str
    border: str
    grid: str
    accent: str
    good: str
    care: str
    bad: str
    series: tuple[str, ...]  # one a method; after Okabe and Ito's colour-blind-safe set
    pixels: int = 13  # the size of ordinary text
    weight: float = 1.0  # of lines and markers

    def colour(self, role: str | int, opacity: float = 1.0) -> QColor:
        """A field's name, a series number, or a colour written out."""
        name = self.series[role % len(self.series)] if isinstance(role, int) else getattr(self, role, role)
        colour = QColor(name)
        colour.setAlphaF(opacity)
        return colour

    def tint(self, role: str | int, strength: float = 0.11) -> str:
        """The card's colour with a little of another."""
        card, other = self.colour("card"), self.colour(role)
        channels = [(c.red(), c.green(), c.blue()) for c in (card, other)]
        return QColor(*(round(a + strength * (b - a)) for a, b in zip(*channels, strict=True))).name()

    def enlarged(self) -> "Theme":
        """For a large window, which is read from further away."""
        return replace(self, pixels=round(self.pixels * 1.2), weight=self.weight * 1.2)

    def font(self, scale: float = 1.0, bold: bool = False) -> QFont:
        font = QApplication.font()
        font.setPixelSize(round(self.pixels * scale))
        font.setBold(bold)
        return font


LIGHT = Theme(
    "light", window="#eef1f5", card="#ffffff", text="#1b2330", muted="#586476", border="#d3d9e2",
    grid="#edf0f4", accent="#1f63d1", good="#14783f", care="#9a6100", bad="#c22d2d",
    series=("#0072b2", "#d55e00", "#008f68", "#b5528d", "#b07c00", "#6a55c9", "#2f9bc9", "#7a6a55"),
)  # fmt: skip
DARK = Theme(
    "dark", window="#13171e", card="#1d232d", text="#e7ebf1", muted="#9daabb", border="#364050",
    grid="#272f3b", accent="#6aa5ff", good="#58cf8b", care="#efb94f", bad="#ff8078",
    series=("#56b4e9", "#ff8f45", "#2fd0a2", "#e897c5", "#f0cf4f", "#ab9bff", "#9be0f5", "#c9b79c"),
)  # fmt: skip
PRESENTATION = replace(
    LIGHT,
    name="presentation",
    text="#000000",
    muted="#39424f",
    border="#aab3c0",
    grid="#e3e7ed",
    pixels=16,
    weight=1.6,
)
PAPER = replace(LIGHT, name="paper", text="#000000", muted="#444b55", border="#9aa3b0", grid="#e6e9ee")
THEMES = {theme.name: theme for theme in (LIGHT, DARK, PRESENTATION)}


class _Themes(QObject):
    changed = Signal()
    current = LIGHT
    applied = False


themes = _Themes()


def theme() -> Theme:
    return themes.current


@contextmanager
def using(other: Theme) -> Iterator[None]:
    """Paint in another theme for a moment. No widget hears of it."""
    before, themes.current = themes.current, other
    try:
        yield
    finally:
        themes.current = before


def _ensure_a_font() -> None:
    """The Linux bundle carries one, for a system that has none."""
    spare = spare_fonts()
    if spare and not QFontMetrics(QApplication.font()).inFont("x"):
        for path in spare:
            QFontDatabase.addApplicationFont(str(path))
        QApplication.setFont(QFont("DejaVu Sans"))


def apply_theme(new: Theme, window: QWidget) -> None:
    """The style sheet is the window's: Qt takes five times as long to change the application's."""
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if themes.applied and new == themes.current and window.styleSheet() == style_sheet(new):
        return
    if not themes.applied:
        application.setStyle("Fusion")
        _ensure_a_font()
    themes.current, themes.applied = new, True
    palette = QPalette(new.colour("card"), new.colour("window"))
    roles = {
        "text": ("WindowText", "Text", "ButtonText", "ToolTipText"),
        "card": ("Base", "AlternateBase", "ToolTipBase", "HighlightedText"),
        "accent": ("Highlight", "Link", "Accent"),
        "muted": ("PlaceholderText",),
    }
    for colour, names in roles.items():
        for name in names:
            palette.setColor(getattr(QPalette.ColorRole, name), new.colour(colour))
    for name in roles["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, getattr(QPalette.ColorRole, name), new.colour("muted", 0.7))
    application.setPalette(palette)
    application.setFont(new.font())
    window.setStyleSheet(style_sheet(new))
    themes.changed.emit()


@cache
def style_sheet(new: Theme) -> str:
    values = asdict(new) | {f"{role}_tint": new.tint(role) for role in ("accent", "good", "care", "bad", "muted")}
    values |= {"small": new.pixels - 1, "large": new.pixels + 1, "chevron": icon_path("chevron")}
    values |= {"tick": icon_path("tick-dark" if new.name == "dark" else "tick")}
    return Template(style_template()).substitute(values)
