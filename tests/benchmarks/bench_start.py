"""From starting Python to the first painted page, against a bare pyqtgraph window."""

import compileall
import os
import statistics
import subprocess
import sys
import tempfile
import time

from measuring import judge

import numexplorer

LEAVE_ONCE_PAINTED = """
import os
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import pyqtgraph as pg
paint = pg.GraphicsView.paintEvent
def painted(*arguments):
    paint(*arguments)
    pg.QtCore.QTimer.singleShot(0, lambda: os._exit(0))
pg.GraphicsView.paintEvent = painted
"""
BARE = "pg.mkQApp(); w = pg.PlotWidget(); w.plot([1, 3, 2]); w.showMaximized(); pg.exec()"
OURS = "from numexplorer.__main__ import main; main()"


def seconds(code):
    with tempfile.TemporaryDirectory() as home:
        began = time.perf_counter()
        subprocess.run(
            [sys.executable, "-c", LEAVE_ONCE_PAINTED + code],
            env=os.environ | {"XDG_CONFIG_HOME": home, "XDG_DATA_HOME": home},
            check=True,
        )
        return time.perf_counter() - began


if __name__ == "__main__":
    compileall.compile_dir(numexplorer.__path__[0], quiet=1)  # as an install or a first start does
    bare, ours = map(statistics.median, zip(*((seconds(BARE), seconds(OURS)) for _ in range(9)), strict=True))
    sys.exit(
        judge(
            f"start: {ours:.2f} s; bare pyqtgraph {bare:.2f} s; {ours / bare:.2f} times (at most 1.5)",
            ours <= 1.5 * bare,
        )
    )
