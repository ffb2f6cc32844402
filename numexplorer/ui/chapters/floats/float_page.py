"""The Bits page."""

import math
from decimal import ROUND_DOWN, Context, Decimal
from fractions import Fraction

from PySide6.QtWidgets import QPushButton, QWidget

from numexplorer.model.arithmetic.binary import Format
from numexplorer.model.chapters.floats.bits import Bits
from numexplorer.model.chapters.floats.float import FloatRun, Step, exponent_for
from numexplorer.model.core.scene import Scene
from numexplorer.model.notation import pretty, superscript, tex
from numexplorer.ui.chapters.floats.bit_strip import EXPONENT, FRACTION, SIGN, BitStrip
from numexplorer.ui.chapters.floats.integer_grid import IntegerGrid
from numexplorer.ui.page.plot_page import PlotPage, stack
from numexplorer.ui.theme import theme, themes
from numexplorer.ui.widgets.basics import card, column, label, panel, row, split
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.tables.facts import Facts
from numexplorer.ui.widgets.text.prose import PlainText
from numexplorer.ui.widgets.text.typeset import Typeset


class FloatPage(PlotPage[FloatRun]):
    topic_name = "float"

    def build(self) -> QWidget:
        self.strip = self.add_figure(BitStrip())
        self.strip.flipped.connect(self._flip)
        self.decoded = Typeset("The stored value", scale=1.35, lines=1.7, centred=True)
        self.line = self.add_plot("The number and its neighbours", self._draw_neighbours, "", "")
        self.line.make_number_line()
        self.line.plotItem.hideAxis("bottom")
        self.line.has_grid = False
        self.line.setMinimumHeight(70)
        self.facts, self.integers = Facts("The stored number"), self.add_figure(IntegerGrid())
        self.exact = PlainText("Every digit of the stored number")
        self.views = stack(panel(column((self.line, 3), self.facts, (self.exact, 2), gap=2)), self.integers)
        self.mode = self.switch("as", "View", {"number": "As a number", "integers": "As integers"})
        self.previous, self.next = QPushButton("Previous number"), QPushButton("Next number")
        self.previous.clicked.connect(lambda: self._move(-1))
        self.next.clicked.connect(lambda: self._move(1))
        self.form.add_row("", column(self.previous, self.next, label("Click any bit to flip it.", "muted"), gap=4))
        themes.changed.connect(self._decode)
        doubling = card(label("Finding the bits by doubling", "heading"), (self.table, 1), self.formula)
        below = split((card(row(self.mode, None), (self.views, 1)), 54), (doubling, 46))
        return panel(column(card(self.strip, self.decoded), (below, 1)))

    def _move(self, direction: int) -> None:
        if self.run:
            self._show_pattern(self.run.problem.bits.neighbour(direction))

    def _flip(self, k: int) -> None:
        if self.run:
            bits = self.run.problem.bits
            self._show_pattern(Bits(bits.format, bits.pattern ^ 1 << bits.format.width - 1 - k))

    def _show_pattern(self, bits: Bits) -> None:
        self.playback.go_to(self.playback.last)
        self.edit({"value": f"0x{bits.hex}"})

    def scene_changed(self, before: Scene | None) -> None:
        self.mode.show_key(self.scene.view.get("as"))
        self.views.setCurrentIndex(self.mode.key == "integers")

    def run_changed(self, run: FloatRun) -> None:
        bits, error = run.problem.bits, run.problem.rounding_error
        self._decode()
        self.line.held = False
        self.line.frame([-1.35, 1.35], [-1, 1])
        self.exact.setPlainText(f"Stored exactly: {bits.exact}")
        rows = [("Stored − typed", pretty(error, 4) if error is not None else "–")]
        for name, direction in (("Previous", -1), ("Next", 1)):
            other = bits.neighbour(direction).value
            gap = abs(other - bits.value)
            power = f", a gap of 2{superscript(round(math.log2(gap)))}" if 0 < gap < math.inf else ""
            rows.append((name, pretty(other, run.arithmetic.digits + 1) + power))
        self.facts.show_rows([], [(None, cells) for cells in rows])
        self.integers.show_bits(bits)

    def _decode(self) -> None:
        if self.run:
            self.decoded.set_latex(_decoded(self.run.problem.bits))

    def step_changed(self, run: FloatRun) -> None:
        step = run.steps[self.step] if run.steps else None
        self.strip.show_bits(run.problem.bits, step.digits[2:] if step and step.kind != "round" else None)
        self.formula.set_latex(_working(step, run.problem.bits.format) if step else "")

    def _draw_neighbours(self, canvas: Canvas, run: FloatRun) -> None:
        """In units of the wider gap, with the stored number at 0."""
        stored = run.problem.bits.value
        if not math.isfinite(stored):
            canvas.text(0, 0, "This is not on the number line.", "muted", (0, 0))
            return
        gaps = [run.problem.bits.neighbour(direction).value - stored for direction in (-1, 1)]
        unit = max(abs(gap) for gap in gaps if math.isfinite(gap))
        canvas.horizontal(0, "muted", 1.2)
        for name, x in (("stored", 0.0), ("previous", gaps[0] / unit), ("next", gaps[1] / unit)):
            canvas.dots(x, 0, FRACTION, 6 if x == 0 else 4.5, hollow=x != 0)
            canvas.text(x, 0, name, FRACTION, bold=x == 0)
            if x:
                canvas.line([x / 2, x / 2], [-0.2, 0.2], "muted", 1, dashed=True)
        if error := run.problem.rounding_error:
            x = float(-error / Fraction(unit))
            canvas.dots(x, 0, 1, 4.5)
            canvas.text(x, 0, "typed", 1, (0, -1))


def _working(step: Step, format: Format) -> str:
    if step.kind == "scale":
        p = exponent_for(step.before, format)
        return rf"{tex(step.before)}=2^{{{p}}}\times\left({step.bit}+{tex(step.rest)}\right)"
    if step.kind == "double":
        return rf"2\times {tex(step.before)}=\mathbf{{{step.bit}}}+{tex(step.rest)}"
    test = r"\gt" if 2 * step.before > 1 else r"\lt" if 2 * step.before < 1 else "="
    action = "round to even" if test == "=" else "round up" if step.bit else "keep the bits"
    return rf"\text{{left over: }}{tex(step.before, 9)}{test}\frac{{1}}{{2}},\quad\text{{so {action}}}"


def _stored(bits: Bits) -> str:
    """With dots where digits are left out: the stored 0.1 is not 0.1."""
    if not math.isfinite(bits.value):
        return tex(bits.value)
    exact = Decimal(bits.value)
    if len(exact.normalize(Context(800)).as_tuple().digits) <= 20:
        return tex(exact, 20)
    digits, _, exponent = f"{Context(20, ROUND_DOWN).plus(exact):e}".partition("e")
    return rf"{{{digits}}}\ldots" + (rf"\times 10^{{{int(exponent)}}}" if int(exponent) else "")


def _decoded(bits: Bits) -> str:
    def coloured(text: object, colour: int) -> str:
        return rf"\textcolor{{{theme().colour(colour).name()}}}{{{text}}}"

    if bits.kind in ("nan", "infinity"):
        e, f = coloured("e", EXPONENT), coloured("f", FRACTION)
        return rf"{e}\text{{ is all ones and }}{f}{'≠' if bits.f else '='}0:\quad {_stored(bits)}"
    f = bits.binary[-bits.format.fraction_bits :].rstrip("0") or "0"
    f = f if len(f) <= 23 else rf"{f[:14]}\ldots {f[-6:]}"
    exponent = rf"{coloured(bits.e, EXPONENT)}-{bits.format.p_max}" if bits.e else bits.p
    return (
        rf"({{-1}})^{{{coloured(bits.s, SIGN)}}}\times "
        rf"2^{{{exponent}}}\times({min(bits.e, 1)}.{coloured(f, FRACTION)})_2={_stored(bits)}"
    )
