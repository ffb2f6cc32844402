"""Basins in colour: a hue for each root, darker for more steps."""

import colorsys
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor, QImage

from numexplorer.model.chapters.roots.basins.picture import Picture
from numexplorer.model.core.numbers import Doubles, Indices

# The course's red, blue and green first, in shades that differ in lightness as well.
_FIRST = ("#f0503f", "#3d84f5", "#4fd08a", "#f7c948", "#b67bf0", "#3fd0e0", "#ff9a4d", "#f27fc0")
_HUES = 64
NO_ROOT = "#000000"


def root_colour(index: int) -> str:
    index %= _HUES
    if index < len(_FIRST):
        return _FIRST[index]
    return QColor.fromRgbF(*colorsys.hsv_to_rgb(index * 0.381966 % 1, 0.45 + 0.1 * (index % 3), 0.92)).name()


def _brightness(steps: Indices) -> Doubles:
    """Never below a quarter, so that the slowest root still differs from none."""
    return 0.26 + 0.74 * np.exp(-np.maximum(steps, 0) / 11)


@lru_cache(maxsize=8)
def _palette(fewest: int) -> NDArray[np.uint32]:
    """A row of 256 shades for no root, and then for each hue."""
    colours = [QColor(name) for name in (NO_ROOT, *map(root_colour, range(_HUES)))]
    channels = np.array([[c.red(), c.green(), c.blue()] for c in colours])
    shades = (channels[:, None, :] * _brightness(np.arange(256) - fewest)[None, :, None]).astype(np.uint32)
    return (0xFF000000 | shades[..., 0] << 16 | shades[..., 1] << 8 | shades[..., 2]).ravel()


class Shaded:
    """A picture's finished rows as an image."""

    def __init__(self, picture: Picture, coarse: Picture) -> None:
        # Deep in a border every start is slow, so the shades begin near the quickest in view.
        self._palette = _palette(max(3, int(coarse.counts[: coarse.rows_done].min()) - 2))
        self.picture = picture
        self.pixels = np.empty(picture.labels.shape, np.uint32)
        self.rows = 0

    def catch_up(self) -> None:
        band = slice(self.rows, self.picture.rows_done)
        labels = self.picture.labels[band]
        if len(self.picture.dynamics.roots) > _HUES:
            labels = np.where(labels < 0, -1, labels % _HUES)
        np.take(self._palette, (labels + 1) * 256 + self.picture.counts[band], out=self.pixels[band], mode="clip")
        self.rows = band.stop

    def image(self) -> tuple[QImage, tuple[float, float, float, float]]:
        """The image, and the part of the plane that it covers."""
        height, width = self.pixels.shape
        left, right, bottom, top = self.picture.window
        image = QImage(self.pixels.data, width, self.rows, 4 * width, QImage.Format.Format_RGB32)
        reached = bottom if self.rows == height else top - (top - bottom) * self.rows / height
        return image, (left, right, reached, top)
