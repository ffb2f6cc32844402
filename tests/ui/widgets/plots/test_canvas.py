import numpy as np
import pytest
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from numexplorer.ui.theme import LIGHT
from numexplorer.ui.widgets.plots.canvas import Canvas, View


@pytest.mark.parametrize(("slope", "on_the_right"), [(1, False), (-1, True)])
def test_a_legend_keeps_clear_of_the_curve(qapp, slope, on_the_right):
    image = QImage(400, 300, QImage.Format.Format_RGBA8888)
    image.fill("white")
    with QPainter(image) as painter:
        canvas = Canvas(painter, QRectF(image.rect()), View(-1, 1, -1, 1), (False, False), LIGHT)
        canvas.function(lambda x: slope * x, "#000000")
        canvas.legend([("the curve", "#ff0000")], right=True)
    pixels = np.array(image.constBits()).reshape(300, 400, 4).astype(int)
    rows, columns = np.nonzero(pixels[..., 0] - pixels[..., 2] > 150)
    assert rows.max() < 40 and ((columns > 200) == on_the_right).all()
