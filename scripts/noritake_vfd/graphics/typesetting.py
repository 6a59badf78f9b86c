# SPDX-License-Identifier: GPL-2.0-only
"""Sets text in the largest font of a typeface that fits."""

import textwrap
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from ..errors import VfdError
from .picture import LIT, Picture, Size, unpack_bits

# Each character's rows from the top, padded to whole bytes.
Glyphs: TypeAlias = dict[str, bytes]


@dataclass(frozen=True)
class Typeface:
    """Fonts of fixed cells, the largest first. Only those in which a text fits are loaded."""

    cells: tuple[Size, ...]
    load: Callable[[Size], Glyphs]


def _lines(text: str, cell: Size, size: Size, may_break_words: bool) -> list[str]:
    """Nothing if the text does not fit."""
    columns, rows = size[0] // cell[0], size[1] // cell[1]
    if not columns:
        return []
    lines = [line for paragraph in text.splitlines() or [""]
             for line in textwrap.wrap(paragraph, columns, break_long_words=may_break_words)
             or [""]]
    return lines if len(lines) <= rows and max(map(len, lines)) <= columns else []


def _draw(lines: list[str], cell: Size, glyphs: Glyphs) -> Picture:
    pitch = (cell[0] + 7) // 8
    columns = max(1, *map(len, lines))
    return Picture([b"".join(unpack_bits(glyphs[character][y * pitch:(y + 1) * pitch], cell[0],
                                         bytes((0, LIT))) for character in line.ljust(columns))
                    for line in lines for y in range(cell[1])])


def typeset(text: str, typeface: Typeface, size: Size) -> Picture:
    """In the largest font that has every character and in which the wrapped text fits."""
    text = unicodedata.normalize("NFC", text)
    smallest, missing = typeface.cells[-1], ""
    for cell in typeface.cells:
        if lines := _lines(text, cell, size, may_break_words=cell == smallest):
            glyphs = typeface.load(cell)
            missing = next((each for each in "".join(lines) if each not in glyphs), "")
            if not missing:
                return _draw(lines, cell, glyphs)
    if missing:
        raise VfdError(f"the font lacks {missing!r} (U+{ord(missing):04X}). Leave it out,"
                       " or draw the text into a file for 'vfdctl image'.")
    raise VfdError(f"the text is too long. Shorten it to {size[1] // smallest[1]} lines of"
                   f" {size[0] // smallest[0]} characters.")
