# SPDX-License-Identifier: GPL-2.0-only
"""Pictures as the modules take them: strips of upright bytes, with bit 7 on top."""

from .picture import LIT, Picture, Size

STRIP = 8


def to_strips(picture: Picture, column_order: bool = False) -> bytes:
    """Strip after strip, or else column after column."""
    width, height = picture.size
    places = [(x, top) for top in range(0, height, STRIP) for x in range(width)]
    return bytes(sum(0x80 >> bit for bit in range(STRIP) if picture.rows[top + bit][x] > LIT // 2)
                 for x, top in (sorted(places) if column_order else places))


def from_strips(data: bytes, size: Size) -> Picture:
    return Picture.of_dots(size, lambda x, y: data[y // STRIP * size[0] + x] << y % STRIP & 0x80)
