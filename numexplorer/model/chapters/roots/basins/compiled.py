"""methods.iterate and methods.nearest for a polynomial, a block of pixels at a time. Importing compiles it.

It takes one short cut. Once a step is shorter than `Quotient.capture`, the root is certain, and the
steps that remain are counted from |εₙ₊₁| = k|εₙ|² instead of being taken. That moves the edge between
two shades by a fraction of a percent, and never changes a root.
"""

import numba
import numpy as np
from numpy.typing import NDArray

from numexplorer.model.chapters.roots.basins import lanes
from numexplorer.model.chapters.roots.basins.corrections import Quotient
from numexplorer.model.chapters.roots.basins.lanes import COLUMNS, ROWS, WIDTH, anywhere, every, everywhere, where
from numexplorer.model.chapters.roots.basins.methods import MOST_SHADES
from numexplorer.model.core.numbers import Array, Complexes, Doubles

_SIGNATURE = (
    "f8(f8[::1], f8[::1], f8, c16, c16[::1], c16[::1], c16[::1], f8[::1],"
    "i8, f8, f8, f8, i2[:, ::1], u1[:, ::1], i8[::1], u1[::1])"
)


# Not parallel=True, which aborts when two threads call it: our own pool runs this.
@numba.njit(_SIGNATURE, nogil=True, error_model="numpy")
def _blocks(
    xs: Doubles, ys: Doubles, slope: float, offset: complex, rest: Complexes, monic: Complexes, roots: Complexes,
    ks: Doubles, max_steps: int, tol: float, capture: float, near: float,
    labels: NDArray[np.int16], counts: NDArray[np.uint8], tally: NDArray[np.int64], stop: NDArray[np.uint8],
) -> float:  # fmt: skip
    steps, last = every(0.0), 0
    for row in range(len(ys) // WIDTH):
        for column in range(len(xs) // WIDTH):
            x, y = lanes.load(xs, column * WIDTH), lanes.load(ys, row * WIDTH)
            count, size = every(0.0), every(np.inf)  # size is |step|²
            for _ in range(max_steps):
                # Horner's rule for p = rest, then q = monic: together they would not fit in the registers.
                pr, pi = every(rest[0].real), every(rest[0].imag)
                for n in range(1, len(rest)):
                    pr, pi = rest[n].real + pr * x - pi * y, rest[n].imag + pr * y + pi * x
                qr, qi = x + monic[1].real, y + monic[1].imag
                for n in range(2, len(monic)):
                    qr, qi = monic[n].real + qr * x - qi * y, monic[n].imag + qr * y + qi * x
                square = qr * qr + qi * qi
                if anywhere(square > 1e250):  # |q|² overflows long before q does
                    scale = where(square > 1e250, 1e-160, 1.0)
                    pr, pi, qr, qi = pr * scale, pi * scale, qr * scale, qi * scale
                    square = qr * qr + qi * qi
                live, factor = size > tol * tol, 1.0 / square
                dx = where(live, (pr * qr + pi * qi) * factor + (slope * x + offset.real), 0.0)
                dy = where(live, (pi * qr - pr * qi) * factor + (slope * y + offset.imag), 0.0)
                x, y, size = x - dx, y - dy, dx * dx + dy * dy
                count = count + where(live, 1.0, 0.0)
                if not anywhere(size > capture * capture) or stop[0]:
                    break
            # Most blocks lie wholly in the basin of the block before, which saves the search.
            dx, dy = x - roots[last].real, y - roots[last].imag
            label, k, error = every(float(last)), every(ks[last]), dx * dx + dy * dy
            one_root = everywhere((near * near > error) & (capture * capture > size))
            if not one_root:
                label, error = every(-1.0), where(size > capture * capture, 0.0, np.inf)
                for n in range(len(roots)):
                    dx, dy = x - roots[n].real, y - roots[n].imag
                    distance = dx * dx + dy * dy
                    nearer = error > distance
                    label, k = where(nearer, float(n), label), where(nearer, ks[n], k)
                    error = where(nearer, distance, error)
                    last = n if anywhere(nearer) else last
            live = (size > tol * tol) & (label > -1.0)
            count, error = count + where(live, 1.0, 0.0), where(live, error, 0.0)
            for _ in range(max_steps):
                if not anywhere(error > tol * tol):
                    break
                count, error = count + where(error > tol * tol, 1.0, 0.0), (k * error) * (k * error)
            if one_root and not anywhere(count > float(max_steps)):
                tally[last] += WIDTH
            else:
                label = where(count > float(max_steps), -1.0, label)
                count = where(label > -1.0, count, float(max_steps))
                for n in range(len(roots)):
                    tally[n] += lanes.how_many((label > n - 0.5) & (n + 0.5 > label))
            steps = steps + count
            lanes.store_block(labels, row * ROWS, column * COLUMNS, label)
            shade = where(count > float(MOST_SHADES), float(MOST_SHADES), count)
            lanes.store_block(counts, row * ROWS, column * COLUMNS, shade)
    return lanes.total(steps)


def fill(
    xs: Doubles, ys: Doubles, quotient: Quotient, max_steps: int, tol: float, labels: Array, counts: Array, stop: Array
) -> tuple[NDArray[np.int64], int]:
    """Fill the labels and counts. Return the tally (no root, root 0, root 1, …) and the steps in all."""
    height, width = labels.shape
    shape = (height + -height % ROWS, width + -width % COLUMNS)
    # Whole blocks only. The padding starts at NaN, and so reaches no root.
    padded_x, padded_y = np.full(shape[1], np.nan), np.full(shape[0], np.nan)
    padded_x[:width], padded_y[:height] = xs, ys
    blocks = padded_x.reshape(-1, COLUMNS).repeat(ROWS, axis=0).ravel(), padded_y.repeat(COLUMNS)
    images = [image if image.shape == shape else np.empty(shape, image.dtype) for image in (labels, counts)]
    tally = np.zeros(len(quotient.roots) + 1, np.int64)
    polynomial = *quotient.divided, quotient.roots, quotient.constants
    limits = max_steps, tol, max(tol, quotient.capture), quotient.separation / 2
    steps = _blocks(*blocks, *polynomial, *limits, *images, tally[1:], stop)
    if shape != labels.shape:
        labels[:], counts[:] = (image[:height, :width] for image in images)
    tally[0] = labels.size - tally.sum()
    return tally, int(steps) - (shape[0] * shape[1] - labels.size) * max_steps
