# SPDX-License-Identifier: GPL-2.0-only
"""The command set of the GU84x16D-K610A1."""

from ..graphics import Picture, Point, Size, to_strips
from .command_set import CommandSet
from .features import ASCII, CAPITALS, Font, Icons
from .habits import Habits, Mixup

CURSOR, CLEAR_AREA, WRITE_MODE, STORE_ICON = 0x10, 0x14, 0x18, 0x19
FONT_5X7, FONT_10X14 = b"\x1d", b"\x1e"

COLUMN_ORDER = Mixup("column_order", "the byte order is wrong",
                     question_without="Is the left half lit and the right half dark?",
                     question_with="Are there fine upright stripes?")


def _place(corner: Point, height: int) -> bytes:
    # The cursor is the bottom left corner.
    return bytes((CURSOR, corner[0], corner[1] + height - 1))


def _clear(size: Size) -> bytes:
    return bytes((CLEAR_AREA, 0, 0, size[0] - 1, size[1] - 1))


def _store_icon(number: int, picture: Picture, column_order: bool) -> bytes:
    return bytes((STORE_ICON, number)) + to_strips(picture, column_order)


def _draw_icon(number: int) -> bytes:
    return bytes([number])


GU84 = CommandSet(
    fonts={"5x7": Font(FONT_5X7, (6, 8), ASCII),
           "10x14": Font(FONT_10X14, (12, 16), CAPITALS, gap=2)},
    overwrite=bytes((WRITE_MODE, 0)), place=_place, clear=_clear,
    icons=Icons((8,) * 8 + (16,) * 6, _store_icon, _draw_icon),
    habits=Habits(takes_falling_edge=True, may_need_cpol=True, mixup=COLUMN_ORDER))
