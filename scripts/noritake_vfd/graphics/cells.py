# SPDX-License-Identifier: GPL-2.0-only
"""Draws a display's dots with the characters of a terminal."""

from collections.abc import Sequence
from dataclasses import dataclass

from .phosphor import GLASS, View, colour_of
from .picture import LIT, Picture, Point, Size

# A 256-colour terminal has these levels for each of red, green and blue.
CUBE = (0, 95, 135, 175, 215, 255)


@dataclass(frozen=True)
class Cell:
    """A way to show several dots in one character.

    `bits` has the position of the dot for each bit of an index into `characters`.
    """

    size: Size
    bits: tuple[Point, ...]
    characters: str

    def room(self, columns: int, rows: int) -> Size:
        """Return how many dots fit into this many characters."""
        return columns * self.size[0], rows * self.size[1]

    def lines(self, dots: Picture) -> list[str]:
        width, height = self.size
        columns = -(-dots.size[0] // width)
        rows = [row.ljust(columns * width, b"\0") for row in [*dots.rows, *[b""] * (height - 1)]]
        # A long integer has one byte for each character, so one sum makes a whole line.
        ones = int.from_bytes(b"\1" * columns, "big")
        return [sum((int.from_bytes(rows[top + y][x::width], "big") & ones) << bit
                    for bit, (x, y) in enumerate(self.bits))
                .to_bytes(columns, "big").decode("latin-1").translate(self.characters)
                for top in range(0, dots.size[1], height)]


HALF_BLOCKS = Cell((1, 2), ((0, 0), (0, 1)), " ▀▄█")
BRAILLE = Cell((2, 4), ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)),
               " " + "".join(chr(0x2800 + bits) for bits in range(1, 256)))
PUNCTUATION = Cell((1, 2), ((0, 0), (0, 1)), " ',#")


def fits(dots: Picture, room: Size) -> bool:
    return dots.size[0] <= room[0] and dots.size[1] <= room[1]


def fit_lines(dots: Picture, cells: Sequence[Cell], columns: int, rows: int) -> list[str]:
    """Draw with the first of `cells` that fits. If none does, shrink the picture for the last."""
    for cell in cells:
        if fits(dots, cell.room(columns, rows)):
            return cell.lines(dots)
    grey = dots.shrunk_to_fit(cell.room(columns, rows))
    # With this threshold, a line of the rarer colour stays visible even if it is one dot thick.
    thin = max(LIT // max(-(-old // new) for old, new in zip(dots.size, grey.size)), 1)
    is_mostly_lit = 2 * sum(row.count(LIT) for row in dots.rows) > dots.size[0] * dots.size[1]
    table = bytes(LIT * (level > LIT - thin if is_mostly_lit else level >= thin)
                  for level in range(256))
    return cell.lines(Picture([row.translate(table) for row in grey.rows]))


def _colour_code(level: int, truecolor: bool) -> str:
    if truecolor:
        return "2;{};{};{}".format(*colour_of(level))
    red, green, blue = (min(range(6), key=lambda index: abs(CUBE[index] - part))
                        for part in colour_of(level))
    return f"5;{16 + 36 * red + 6 * green + blue}"


def colour_codes(view: View, truecolor: bool) -> str:
    """Return the escape sequence that gives the characters the colours of the display."""
    return f"\x1b[38;{_colour_code(view.level, truecolor)};48;{_colour_code(GLASS, truecolor)}m"
