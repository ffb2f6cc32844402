"""A large picture as PNG, a band at a time: Qt's writer would hold the window still for seconds."""

import struct
import zlib
from collections.abc import Callable, Generator

import numpy as np
from numpy.typing import NDArray


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png_in_slices(pixels: NDArray[np.uint32], progress: Callable[[float], float]) -> Generator[float, None, bytes]:
    """From rows of 0xAARRGGBB."""
    height, width = pixels.shape
    chunks = [b"\x89PNG\r\n\x1a\n", _chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0))]
    packer, band = zlib.compressobj(), max(1, 60_000 // width)
    for top in range(0, height, band):
        colours = (pixels[top : top + band, :, None] >> np.array([16, 8, 0], np.uint32)).astype(np.uint8)
        rows = np.pad(colours.reshape(-1, 3 * width), ((0, 0), (1, 0)))  # each begins with 0, for "no filter"
        if packed := packer.compress(rows.tobytes()):
            chunks.append(_chunk(b"IDAT", packed))
        yield progress(top / height)
    return b"".join([*chunks, _chunk(b"IDAT", packer.flush()), _chunk(b"IEND", b"")])
