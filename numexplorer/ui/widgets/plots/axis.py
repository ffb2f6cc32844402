"""Axis ticks that stay short and distinct at any zoom."""

import html
import math
import re
from decimal import Decimal

import pyqtgraph as pg
from PySide6.QtGui import QFontMetrics

from numexplorer.model.notation import pretty, superscript
from numexplorer.ui.theme import theme


def round_step(least: float) -> Decimal:
    """The first of 1, 2, 5, 10, 20, … times a power of ten that is at least this."""
    power = math.floor(math.log10(least))
    return next(step for m in (1, 2, 5, 10) if (step := Decimal(m).scaleb(power)) >= least * 0.999)


def ticks(low: float, high: float, most: float, log: bool, whole: bool) -> tuple[dict[float, str], Decimal]:
    """Positions with their texts, and the offset that has been taken out of the texts."""
    step = round_step(max((high - low) / max(most, 3.2), 1 if log or whole else 0))
    values = [k * step for k in range(math.ceil(Decimal(low) / step), math.floor(Decimal(high) / step) + 1)]
    if log and high - low < min(2.2, most / 2.5) and max(-low, high) < 300:  # too few powers of ten
        if high - low < 0.9:
            marks, _ = ticks(10**low, 10**high, min(most, 5), False, False)
            return {math.log10(value): text for value, text in marks.items() if value > 0}, Decimal(0)
        values = [Decimal(m).scaleb(p) for p in range(math.floor(low), math.ceil(high)) for m in (1, 2, 5)]
        return {math.log10(v): _short(v) for v in values if low <= math.log10(v) <= high}, Decimal(0)
    if log:
        return {float(v): {0: "1", 1: "10"}.get(int(v), f"10{superscript(int(v))}") for v in values}, Decimal(0)
    offset = Decimal(0)
    if values and abs(values[0]) > 20_000 * step:
        coarse = Decimal(1).scaleb(step.adjusted() + 2)
        offset = round(values[0] / coarse) * coarse
    return {float(value): _short(value - offset) for value in values}, offset


def _short(value: Decimal) -> str:
    tiny = value and abs(value) < 1e-3 and len(value.normalize().as_tuple().digits) <= 3
    return re.sub(r"^(−?)1×", r"\1", pretty(value, 3 if tiny else 6))


class Axis(pg.AxisItem):
    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=4)
        self.enableAutoSIPrefix(False)
        self.title = ""
        self.is_log = False
        self.whole = False  # ticks at whole numbers only
        self.marks: dict[float, str] = {}
        self._shown: object = None
        self._laid_out: object = None
        self.setStyle(hideOverlappingLabels=True, textFillLimits=[(0, 1.0)], tickTextOffset=3)

    def restyle(self) -> None:
        self.setPen(theme().colour("border"))
        self.setTextPen(theme().colour("muted"))
        self.setTickFont(theme().font(0.92))
        self.label.setFont(theme().font())

    def labels(self, low: float, high: float, pixels: float) -> tuple[dict[float, str], str]:
        """The ticks, and the title with any offset that was taken out of them."""
        room = 3.2 if self.orientation == "left" else 3.6 if self.whole else 4.2 if self.is_log else 6.5
        marks, offset = ticks(low, high, pixels / (room * theme().pixels), self.is_log, self.whole)
        return marks, self.title + (f" {'−' if offset > 0 else '+'} {pretty(abs(offset), 17)}" if offset else "")

    def lay_out(self, low: float, high: float, pixels: float) -> None:
        em = theme().pixels
        upright = self.orientation == "left"
        if (state := (low, high, pixels, self.title, self.is_log, self.whole, theme())) == self._laid_out:
            return  # pyqtgraph would draw it all anew
        self._laid_out = state
        self.marks, title = self.labels(low, high, pixels)
        if (title, theme()) != self._shown:
            self._shown = title, theme()
            self.setLabel(html.escape(title), color=theme().text)
            self.resizeEvent()  # which is where pyqtgraph centres the title
        if upright:  # in two sizes only, so that the picture does not shift with every pan
            metrics = QFontMetrics(theme().font(0.92))
            widest = max(map(metrics.horizontalAdvance, self.marks.values()), default=0)
            self.setWidth((2.9 if widest < 2.9 * em else 5.2) * em + (1.5 * em if title else 0) + 6)
        else:
            self.setHeight((2.9 if title else 1.6) * em)
        self.setTicks([list(self.marks.items())])
