# SPDX-License-Identifier: GPL-2.0-only
"""The command set of the GW64x16C-K610A."""

from ..graphics import Picture, Point, Size, to_strips
from .command_set import CommandSet
from .features import ASCII, CAPITALS, Font, Icons
from .habits import Habits, Mixup, Trial

CURSOR, CLEAR_AREA, STORE_ICON = 0x10, 0x14, 0x1a
OVERWRITE = b"\x1b\x41"
FONT_MINI, FONT_5X7, FONT_10X14 = b"\x1c", b"\x1d", b"\x1e"

ANCHOR = Mixup("bottom_anchor", "pictures land seven rows off",
               question_without="Is only the top row of dots lit?",
               question_with="Is a band lit in the bottom half instead?")
# The second strip comes while the module draws the first, and so fills the buffer.
BUFFER = Trial("buffered", "an even chequerboard from edge to edge", Picture.chequered, whole=True)


def _place(corner: Point, height: int) -> bytes:
    # The cursor is the bottom left corner.
    return bytes((CURSOR, corner[0], corner[1] + height - 1))


def _clear(size: Size) -> bytes:
    return bytes((CLEAR_AREA, 0, 0, size[0] - 1, size[1] - 1))


def _store_icon(number: int, picture: Picture, column_order: bool) -> bytes:
    return bytes((STORE_ICON, number)) + to_strips(picture, column_order)


def _draw_icon(number: int) -> bytes:
    return bytes([number])


GW64 = CommandSet(
    fonts={"mini": Font(FONT_MINI, (6, 6), CAPITALS), "5x7": Font(FONT_5X7, (6, 8), ASCII),
           "10x14": Font(FONT_10X14, (12, 16), ASCII, gap=2)},
    overwrite=OVERWRITE, place=_place, clear=_clear,
    icons=Icons((8,) * 16, _store_icon, _draw_icon),
    habits=Habits(mixup=ANCHOR, trials=(BUFFER,)))
