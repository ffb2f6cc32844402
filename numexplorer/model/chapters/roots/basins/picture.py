"""Rendering basins in worker threads, a band of rows at a time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from numexplorer.model.arithmetic.arrays import slices
from numexplorer.model.chapters.roots.basins import kernel
from numexplorer.model.chapters.roots.basins.catalogue import group
from numexplorer.model.chapters.roots.basins.dynamics import Dynamics
from numexplorer.model.chapters.roots.basins.methods import MOST_SHADES, iterate, nearest
from numexplorer.model.chapters.roots.basins.polynomial import Root
from numexplorer.model.chapters.roots.basins.problem import Window
from numexplorer.model.core.numbers import Complexes
from numexplorer.model.core.work import Work
from numexplorer.model.core.workers import POOL, awaited

# On smaller bands the threads spend their time waiting for the GIL.
_NUMPY_PIXELS = 64_000
_KERNEL_PIXELS = 200_000


class Picture:
    """For each pixel centre, top row first: the index of the root reached (or −1), and the steps taken."""

    def __init__(self, dynamics: Dynamics, window: Window, width: int, height: int) -> None:
        self.dynamics = dynamics
        self.window = window
        # From the middle, so that a symmetric window gives symmetric points.
        left, right, bottom, top = window
        self.xs = (left + right) / 2 + (np.arange(width) - (width - 1) / 2) * ((right - left) / width)
        self.ys = (bottom + top) / 2 - (np.arange(height) - (height - 1) / 2) * ((top - bottom) / height)
        self.labels = np.empty((height, width), np.int16 if dynamics.catalogue is None else np.int32)
        self.counts = np.empty((height, width), np.uint8)
        self.rows_done = 0
        self.steps_taken = 0
        self.tally = np.zeros(len(dynamics.roots) + 1, np.int64)  # pixels of no root, of root 0, of root 1, …

    @property
    def complete(self) -> bool:
        return self.rows_done == len(self.ys)

    def render(self) -> Work[None]:
        """Closing this generator cancels the bands that are waiting or under way."""
        dynamics, (height, width) = self.dynamics, self.labels.shape
        pixels = _KERNEL_PIXELS if dynamics.is_compiled else _NUMPY_PIXELS
        rows = max(1, pixels // width // 4) * 4  # the kernel's blocks are 4 high
        stop = np.zeros(1, np.uint8)
        bands = slices(0, height, rows)
        futures = [POOL.submit(self._band, b, stop) for b in bands]
        try:
            for k, band in enumerate(bands):
                ends, tally, steps = yield from awaited(futures[k])
                if dynamics.catalogue is not None:
                    found = np.array([*(yield from dynamics.catalogue.identify(ends)), -1])
                    self.labels[band] = found[self.labels[band]]
                    tally = np.bincount(np.roll(found, 1) + 1, tally).astype(np.int64)
                if len(tally) > len(self.tally):
                    self.tally = np.pad(self.tally, (0, len(tally) - len(self.tally)))
                self.tally[: len(tally)] += tally
                self.rows_done = band.stop
                self.steps_taken += steps
                yield
        finally:
            stop[0] = 1
            for future in futures:
                future.cancel()

    def _band(self, band: slice, stop: NDArray[np.uint8]) -> tuple[Complexes, NDArray[np.int64], int]:
        """Runs in a worker. With a catalogue, the labels are those of the band's own groups of ends."""
        dynamics, labels, counts, ys = self.dynamics, self.labels[band], self.counts[band], self.ys[band]
        max_steps, tol, unit = dynamics.max_steps, dynamics.tol, dynamics.unit
        found = np.array([root.z for root in dynamics.roots if dynamics.catalogue is None], complex)
        if kernel.fill and (quotient := dynamics.quotient):
            tally, total = kernel.fill(self.xs / unit, ys / unit, quotient, max_steps, tol / unit, labels, counts, stop)
            return found, tally, total
        with np.errstate(all="ignore"):
            ends, steps = iterate(dynamics.correction, self.xs + 1j * ys[:, None], max_steps, tol, stop)
            counts[:] = np.minimum(steps, MOST_SHADES)
            if dynamics.catalogue is None:
                labels[:] = nearest(ends, found)
            else:
                found, labels[:] = group(ends, tol, unit)
        return found, np.bincount(labels.ravel() + 1, minlength=len(found) + 1), int(steps.sum())


class Shares(NamedTuple):
    """Of a picture's pixels."""

    roots: list[Root]
    listed: dict[int, float]  # those that reach each root worth listing, by its index
    lost: float  # those that reach none


def shares_of(pictures: list[Picture], reaches: int | None) -> Shares:
    """In the finest picture that is complete. The root that the orbit `reaches` is listed in any case."""
    if not pictures:
        return Shares([], {}, 0.0)
    picture = next((p for p in reversed(pictures) if p.complete), pictures[0])
    roots, total = picture.dynamics.roots, max(1, int(picture.tally.sum()))
    tally = np.pad(picture.tally, (0, len(roots) + 1 - len(picture.tally)))
    every = picture.dynamics.catalogue is None
    listed = [k for k in range(len(roots)) if every or tally[k + 1] or k == reaches]
    return Shares(roots, {k: float(tally[k + 1] / total) for k in listed}, float(tally[0] / total))
