"""From a move of the mouse to the repainted frame, against bare pyqtgraph repainting the same curves.

A page's first draggable point is dragged. Where there is none, the plot is panned, or the steps are scrubbed.
"""

import math
import statistics
import sys
import time
from unittest.mock import patch

from measuring import chosen, judge, open_window, settle, wait  # isort: skip

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.topics import TOPICS
from numexplorer.ui.export.figures import shown_figures
from numexplorer.ui.widgets.plots.canvas import Canvas
from numexplorer.ui.widgets.plots.plot import Plot


def frame_time(move):
    times = []
    for k in range(40):
        began = time.perf_counter()
        move(k)
        QApplication.processEvents()
        times.append(time.perf_counter() - began)
        wait(0.001)
    return statistics.median(times)


def ours(page):
    plots = [figure for figure in shown_figures(page) if isinstance(figure, Plot)]
    if not plots:
        return frame_time(lambda k: page.playback.go_to(k % (page.playback.last + 1)))
    plot = next((plot for plot in plots if plot.handles), plots[0])
    at = (plot.box.scenePos() + plot.handles[0].at).toPoint() if plot.handles else plot.rect().center()
    QTest.mousePress(plot.viewport(), Qt.MouseButton.LeftButton, pos=at)
    seconds = frame_time(
        lambda k: QTest.mouseMove(
            plot.viewport(), at + QPoint(round(50 * math.cos(k / 2)), round(30 * math.sin(k / 2)))
        )
    )
    QTest.mouseRelease(plot.viewport(), Qt.MouseButton.LeftButton, pos=at)
    return seconds


def bare(page):
    """What the page draws, as pyqtgraph's own items in one plot of the same size."""
    items = []

    def curve(canvas, points, pen):
        pen.setCosmetic(True)
        items.append(pg.PlotCurveItem(*np.clip(points, -2e3, 2e3).T, pen=pen, connect="finite", antialias=True))

    def dots(canvas, points, colour, size, *_):
        items.append(pg.ScatterPlotItem(pos=points, size=2 * size, pen=None))

    def image(canvas, picture, *_, **__):
        items.append(pg.ImageItem(np.zeros((picture.width(), picture.height(), 3), np.uint8)))

    with patch.multiple(Canvas, stroke=curve, _markers=dots, image=image):
        page.grab()
    widget = pg.PlotWidget()
    for item in items:
        widget.addItem(item)
    widget.showGrid(True, True)
    widget.resize(1920, 1080)
    widget.show()
    seconds = frame_time(lambda k: widget.setRange(xRange=(k, 1000 + k), yRange=(k, 700 + k), padding=0))
    widget.close()
    return seconds


if __name__ == "__main__":
    window, missed = open_window(), False
    kernel.warm_up(wait=True)
    for topic in chosen(TOPICS):
        page = window.pages.go_to(topic).page
        settle(window)
        # In turns, so that both meet the machine at its best.
        baseline, mine = np.min([(bare(page), ours(page), settle(window))[:2] for _ in range(3)], axis=0)
        text = f"drag {topic}: {mine * 1e3:.1f} ms; bare pyqtgraph {baseline * 1e3:.1f} ms; "
        text += f"{mine / baseline:.2f} times (at most 1.5)"
        missed |= judge(text, mine <= 1.5 * baseline)
    sys.exit(missed)
