# SPDX-License-Identifier: GPL-2.0-only
"""The command set of the 7806 modules, which extends that of a character LCD."""

from ..graphics import Point, Size
from .command_set import CommandSet
from .features import ASCII, CAPITALS, Font

EXTENDED = 0x0f
CURSOR, AREA, STYLE = (bytes((EXTENDED, code)) for code in (0xf0, 0xf1, 0xf2))
# The letters that follow AREA and STYLE.
CLEAR = b"C"
OVERWRITE, FONT_MINI, FONT_5X7, FONT_10X14 = b"1", b"A", b"b", b"c"

# Only these parts of the character table agree with Latin-1.
LATIN = ASCII.replace("\\", "").replace("~", "") + "".join(map(chr, range(0xb0, 0x100)))
FONTS = {"mini": Font(STYLE + FONT_MINI, (6, 6), CAPITALS),
         "5x7": Font(STYLE + FONT_5X7, (6, 8), LATIN),
         "10x14": Font(STYLE + FONT_10X14, (11, 16), LATIN)}


def lcd7806(x_bytes: int) -> CommandSet:
    """The modules differ in how many bytes an x takes."""
    def dot(x: int, y: int) -> bytes:
        return x.to_bytes(x_bytes, "big") + bytes([y])

    def place(corner: Point, height: int) -> bytes:
        # The cursor is the bottom left corner.
        return CURSOR + dot(corner[0], corner[1] + height - 1)

    def clear(size: Size) -> bytes:
        return AREA + dot(0, 0) + dot(size[0] - 1, size[1] - 1) + CLEAR

    return CommandSet(FONTS, overwrite=STYLE + OVERWRITE, place=place, clear=clear)
