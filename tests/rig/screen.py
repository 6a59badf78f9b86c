# SPDX-License-Identifier: GPL-2.0-only
"""Works out what a terminal shows after the output of `vfdctl watch` or of the demo."""

import re

from .picture import Picture

Dots = set[tuple[int, int]]
# The position of each braille dot, by its number in Unicode.
BRAILLE = {1: (0, 0), 2: (0, 1), 3: (0, 2), 7: (0, 3), 4: (1, 0), 5: (1, 1), 6: (1, 2), 8: (1, 3)}
UPPER, LOWER = "▀█", "▄█"


def lines_of(output: bytes) -> list[str]:
    """Return the lines of the alternate screen, without colours."""
    rows: dict[int, str] = {}
    row = 1
    text = output.decode(errors="replace").partition("\x1b[?1049h")[2].partition("\x1b[?1049l")[0]
    for number, command, line in re.findall(r"\x1b\[(\d*)([HJK])([^\x1b]*)",
                                            re.sub(r"\x1b\[[\d;?]*[mhl]", "", text)):
        if command == "J":
            rows.clear()
            continue
        row = int(number) if command == "H" else row
        rows[row] = line + ("" if command == "K" else rows.get(row, "")[len(line):])
    return [rows.get(each, "") for each in range(1, max(rows, default=0) + 1)]


def dots_of(lines: list[str]) -> Dots:
    """Return the lit dots in lines of half blocks or braille."""
    dots: Dots = set()
    for row, line in enumerate(lines):
        for column, character in enumerate(line):
            dots |= {(column, 2 * row + y) for y in (0, 1) if character in (UPPER, LOWER)[y]}
            if ord(character) >> 8 == 0x28:
                dots |= {(2 * column + x, 4 * row + y) for number, (x, y) in BRAILLE.items()
                         if ord(character) >> (number - 1) & 1}
    return dots


def lit_dots(glass: Picture) -> Dots:
    return {(index % glass.width, index // glass.width)
            for index, level in enumerate(glass.convert("L").tobytes()) if level}
