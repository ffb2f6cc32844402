"""Numbers as colours, from dark blue through green to yellow, rising steadily in lightness."""

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtGui import QImage

_STOPS = np.array([[38, 34, 98], [44, 104, 158], [44, 168, 140], [150, 210, 90], [252, 236, 120]])
_CHANNELS = [np.interp(np.linspace(0, 4, 256), range(5), channel).astype(np.uint32) for channel in _STOPS.T]
_COLOURS = 0xFF000000 | _CHANNELS[0] << 16 | _CHANNELS[1] << 8 | _CHANNELS[2]


def heat_image(values: ArrayLike, low: float, high: float) -> QImage:
    """The first row is the top one. What is not finite is left clear."""
    with np.errstate(all="ignore"):
        values = np.asarray(values, float)
        levels = np.nan_to_num(np.clip((values - low) / ((high - low) or 1), 0, 1) * 255).astype(int)
    pixels = np.ascontiguousarray(np.where(np.isfinite(values), _COLOURS[levels], 0), np.uint32)
    height, width = pixels.shape
    return QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32).copy()
