"""A page's figure on white, with its problem stated, as PNG, SVG or PDF."""

from collections.abc import Callable

from PySide6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from numexplorer.ui.chapters import title_of
from numexplorer.ui.page.page import AnyPage
from numexplorer.ui.page.statement import statement
from numexplorer.ui.theme import PAPER, using
from numexplorer.ui.widgets.basics import card_of
from numexplorer.ui.widgets.figure import Figure
from numexplorer.ui.widgets.plots.plot import Plot
from numexplorer.ui.widgets.tables.facts import Facts
from numexplorer.ui.widgets.text.note import Paragraph, Piece

WIDTH = 760.0
_MARGIN = 16
_SHARPNESS = 2.5  # pixels a unit, in a PNG


def shown_figures(page: AnyPage) -> list[Plot | Figure]:
    return [figure for figure in page.figures if figure.isVisibleTo(page)]


def facts_beside(figure: Plot | Figure) -> list[Facts]:
    """Those on the same card, which often hold its legend."""
    card = card_of(figure)
    return [facts for facts in card.findChildren(Facts) if facts.isVisibleTo(card) and facts.rows]


def height_for(figure: Plot | Figure, width: float) -> float:
    if isinstance(figure, Plot):  # equal scales stay equal, and a number line stays flat
        keeps_shape = figure.square or figure.height() < figure.width() / 3
        return width * (figure.height() / figure.width() if keeps_shape else 0.62)
    return min(max(width * figure.height() / figure.width(), 90), 0.6 * width)


class Plate:
    """Laid out top to bottom. Make and paint it `using(PAPER)`."""

    def __init__(self, page: AnyPage, figure: Plot | Figure) -> None:
        inner = WIDTH - 2 * _MARGIN
        self._parts: list[tuple[float, Callable[[QPainter, QRectF], None]]] = []
        self._write([Piece(title_of(page))], 1.2, bold=True)
        self._write(statement(page), 1, "muted")
        self._parts.append((height_for(figure, inner), figure.paint_figure))
        self._parts += [(facts.sizeHint().height(), facts.paint_figure) for facts in facts_beside(figure)]
        if figure is page.figures[0] and page.formula.latex:
            self._write([Piece(page.formula.latex, True)], 1.1)
        self.size = QSizeF(WIDTH, round(sum(height + 6 for height, _ in self._parts) + 2 * _MARGIN))

    def _write(self, pieces: list[Piece], scale: float, role: str = "text", bold: bool = False) -> None:
        paragraph = Paragraph(pieces, WIDTH - 2 * _MARGIN, scale, role, bold)
        self._parts.append((paragraph.height, lambda painter, area: paragraph.paint(painter, area.left(), area.top())))

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillRect(QRectF(0, 0, WIDTH, self.size.height()), Qt.GlobalColor.white)
        top = float(_MARGIN)
        for height, paint in self._parts:
            painter.save()
            paint(painter, QRectF(_MARGIN, top, WIDTH - 2 * _MARGIN, height))
            painter.restore()
            top += height + 6


def new_buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer


def png_bytes(image: QImage) -> bytes:
    image.save(buffer := new_buffer(), "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def pdf_writer(buffer: QBuffer, size: QPageSize, title: str) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setPageSize(size)
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96)
    writer.setTitle(title)
    writer.setCreator("numexplorer")
    return writer


def figure_image(page: AnyPage, figure: Plot | Figure) -> QImage:
    with using(PAPER):
        plate = Plate(page, figure)
        image = QImage((plate.size * _SHARPNESS).toSize(), QImage.Format.Format_RGB32)
        with QPainter(image) as painter:
            painter.scale(_SHARPNESS, _SHARPNESS)
            plate.paint(painter)
    return image


def figure_bytes(page: AnyPage, figure: Plot | Figure, kind: str) -> bytes:
    if kind == "png":
        return png_bytes(figure_image(page, figure))
    buffer = new_buffer()
    with using(PAPER):
        plate = Plate(page, figure)
        device: QSvgGenerator | QPdfWriter
        if kind == "svg":
            device = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the older kind cannot clip
            device.setOutputDevice(buffer)
            device.setSize(plate.size.toSize())
            device.setViewBox(QRectF(0, 0, WIDTH, plate.size.height()))
            device.setResolution(96)
            device.setTitle("numexplorer figure")
        else:
            size = QPageSize(plate.size * 0.75, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch)
            device = pdf_writer(buffer, size, page.scene.title)
        with QPainter(device) as painter:
            plate.paint(painter)
    return bytes(buffer.data().data())
