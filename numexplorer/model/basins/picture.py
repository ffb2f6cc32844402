"""Rendering basins in worker threads, a band of rows at a time."""

import os
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from numexplorer.model.basins import kernel
from numexplorer.model.basins.catalogue import Catalogue, group
from numexplorer.model.basins.newton import Correction, Quotient, iterate, nearest
from numexplorer.model.basins.polynomial import Root
from numexplorer.model.run import Work

_POOL = ThreadPoolExecutor(min(os.cpu_count() or 1, 16), "basins")
# NumPy is quickest on bands that fit the cache. The kernel's are larger, to save on handing them out.
_NUMPY_PIXELS = 16_000
_KERNEL_PIXELS = 130_000


class Window(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float


@dataclass(frozen=True)
class Dynamics:
    """Newton's method for one f. A polynomial's roots are known; others go into a catalogue."""

    correction: Correction
    roots: list[Root]
    catalogue: Catalogue | None
    max_steps: int
    tol: float

    @property
    def is_compiled(self) -> bool:
        return isinstance(self.correction, Quotient) and kernel.is_ready()

    def root_at(self, end: complex) -> Work[int | None]:
        """The index of the root that an orbit has converged to."""
        ends = np.array([end])
        if self.catalogue is None:
            return int(nearest(ends, np.array([root.z for root in self.roots]))[0])
        (label,) = yield from self.catalogue.identify(ends)
        return label if label >= 0 else None


class Picture:
    """For each pixel centre, top row first: the index of the root reached (or −1), and the steps taken."""

    def __init__(self, window: Window, width: int, height: int) -> None:
        self.window = window
        # From the middle, so that a symmetric window gives symmetric points.
        left, right, bottom, top = window
        self.xs = (left + right) / 2 + (np.arange(width) - (width - 1) / 2) * ((right - left) / width)
        self.ys = (bottom + top) / 2 - (np.arange(height) - (height - 1) / 2) * ((top - bottom) / height)
        self.labels = np.empty((height, width), np.int32)
        self.counts = np.empty((height, width), np.int32)
        self.rows_done = 0
        self.tally = np.zeros(1, np.int64)  # pixels of no root, of root 0, of root 1, …

    def render(self, dynamics: Dynamics) -> Work[None]:
        """Closing this generator cancels the bands that are waiting or under way."""
        height, width = self.labels.shape
        pixels = _KERNEL_PIXELS if dynamics.is_compiled else _NUMPY_PIXELS
        rows = max(1, pixels // width // kernel.SIDE) * kernel.SIDE
        stop = np.zeros(1, np.uint8)
        bands = [slice(row, min(row + rows, height)) for row in range(0, height, rows)]
        futures: list[Future[Any]] = [_POOL.submit(self._band, dynamics, b, stop) for b in bands]
        try:
            for k, band in enumerate(bands):
                while not wait([futures[k]], timeout=0.002).done:
                    yield
                ends, tally = futures[k].result()
                if dynamics.catalogue is not None:
                    found = np.array([*(yield from dynamics.catalogue.identify(ends)), -1])
                    self.labels[band] = found[self.labels[band]]
                    tally = np.bincount(np.roll(found, 1) + 1, tally).astype(np.int64)
                self.tally = np.pad(self.tally, (0, max(0, len(tally) - len(self.tally))))
                self.tally[: len(tally)] += tally
                self.rows_done = band.stop
                yield
        finally:
            stop[0] = 1
            for future in futures:
                future.cancel()

    def _band(self, dynamics: Dynamics, band: slice, stop: Any) -> tuple[Any, Any]:
        """Runs in a worker. With a catalogue, the labels are those of the band's own groups of ends."""
        labels, counts, ys = self.labels[band], self.counts[band], self.ys[band]
        correction, limits = dynamics.correction, (dynamics.max_steps, dynamics.tol)
        found = np.array([root.z for root in dynamics.roots if dynamics.catalogue is None], complex)
        if kernel.is_ready() and isinstance(correction, Quotient):
            tally = np.zeros(len(found) + 1, np.int64)
            kernel.fill(self.xs, ys, correction, found, *limits, labels, counts, tally, stop)
            return found, tally
        with np.errstate(all="ignore"):
            ends, counts[:] = iterate(correction, self.xs + 1j * ys[:, None], *limits, stop)
            if dynamics.catalogue is None:
                labels[:] = nearest(ends, found)
            else:
                found, labels[:] = group(ends, dynamics.tol)
        return found, np.bincount(labels.ravel() + 1, minlength=len(found) + 1)
