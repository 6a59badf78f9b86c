# SPDX-License-Identifier: GPL-2.0-only
"""Draws the glass with a terminal's character cells."""

import math
import os
import re
from dataclasses import dataclass

from . import font
from .console import View
from .phosphor import GLASS, Colour, lit_colour

# The levels of each channel in the colour cube of a 256-colour terminal.
CUBE = (0, 95, 135, 175, 215, 255)
PLAIN = "\x1b[m"


@dataclass(frozen=True)
class Cell:
    """A cell's size in dots, the dot that each bit stands for, and the character for each sum."""

    width: int
    height: int
    bits: tuple[tuple[int, int], ...]
    characters: str


HALF_BLOCKS = Cell(1, 2, ((0, 0), (0, 1)), " ▀▄█")
BRAILLE = Cell(2, 4, ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)),
               " " + "".join(chr(0x2800 + bits) for bits in range(1, 256)))


def _colour(colour: Colour, truecolor: bool) -> str:
    if truecolor:
        return "2;" + ";".join(map(str, colour))
    red, green, blue = (min(range(6), key=lambda n: abs(CUBE[n] - part)) for part in colour)
    return f"5;{16 + 36 * red + 6 * green + blue}"


def _lines(view: View, cell: Cell) -> list[str]:
    width, height = view.dots.size
    dots = view.dots.convert("L").tobytes() if view.brightness else bytes(width * height)
    return ["".join(cell.characters[sum(1 << bit for bit, (dx, dy) in enumerate(cell.bits)
                                        if dots[(y + dy) * width + x + dx])]
                    for x in range(0, width, cell.width))
            for y in range(0, height, cell.height)]


def _fit(view: View, columns: int, rows: int) -> list[str]:
    """Half blocks if they fit, else braille, folded into strips if that is still too wide."""
    if view.dots.width <= columns and view.dots.height <= rows * HALF_BLOCKS.height:
        return _lines(view, HALF_BLOCKS)
    lines = _lines(view, BRAILLE)
    width = len(lines[0])
    if width <= columns:
        return lines
    # A fold at a multiple of the font's width splits no character.
    units, most = math.ceil(width / font.WIDTH), max(columns // font.WIDTH, 1)
    strip = math.ceil(units / math.ceil(units / most)) * font.WIDTH
    return [line[left:left + strip] for left in range(0, width, strip)
            for line in [*lines, ""]][:-1]


def frame(view: View, status: list[str], size: os.terminal_size, truecolor: bool) -> list[str]:
    """The terminal's lines from the top: the glass, a gap and the status."""
    status = status[:size.lines]
    room = max(size.lines - len(status) - 1, 0)
    glass = _fit(view, size.columns, room)
    if len(glass) > room:
        status = [status[0], "Enlarge the terminal to see all the glass"][:len(status)]
    paint = (f"\x1b[38;{_colour(lit_colour(view.brightness), truecolor)}m"
             f"\x1b[48;{_colour(GLASS, truecolor)}m")
    lines = [paint + line[:size.columns] + PLAIN for line in glass[:room]]
    return [*lines, "", *(line[:size.columns] for line in status)][-size.lines:]


def width(line: str) -> int:
    """The columns that one of a frame's lines takes."""
    return len(re.sub(r"\x1b\[[\d;]*m", "", line))
