# SPDX-License-Identifier: GPL-2.0-only
"""The parts of the layouts: large digits, lines of text, bars, and the shift against burn-in."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from ..graphics import (LIT, Font, Picture, RenderedText, Size, lowest_legible, render_line,
                        render_text)

# The picture moves by one dot this often. It has up to this many dots of room to each side.
SHIFT_SECONDS, MAX_SHIFT = 60, 4
# The dots that stay free across and down, so that the picture can shift.
MARGIN = (2, 1)

# The ends of the segments a to g, as columns 0 and 1 and rows 0 to 2, and the segments of 0 to 9.
SEGMENTS = dict(zip("abcdefg", ((0, 0, 1, 0), (1, 0, 1, 1), (1, 1, 1, 2), (0, 2, 1, 2),
                                (0, 1, 0, 2), (0, 0, 0, 1), (0, 1, 1, 1))))
DIGITS = "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg".split()
MIN_DIGIT_HEIGHT = 5


def _stroke(height: int) -> int:
    return max(round(height / 7.5), 1)


def _gap(height: int) -> int:
    return max(round(height / 9), 1)


def _width(character: str, height: int) -> int:
    return max(round(height * 0.53), 3) if character.isdigit() else _stroke(height)


@cache
def _digit(character: str, height: int) -> Picture:
    """Draw a digit, a colon or a full stop. No font is needed, so it can have any height."""
    width, stroke = _width(character, height), _stroke(height)
    if not character.isdigit():
        tops = [height - stroke] if character == "." else [
            top := round(height * 0.3 - stroke / 2), height - stroke - top]
        return Picture.from_dots((width, height),
                                 lambda x, y: any(0 <= y - each < stroke for each in tops))
    half = (stroke - 1) / 2
    columns = (half, width - 1 - half)
    rows = (half, (height - stroke) // 2 + half, height - 1 - half)
    # Thick segments have pointed ends with a dark line between them, as on a real clock.
    apart = 1 if stroke > 2 else -0.5 if stroke == 2 else 0

    def covers(name: str, x: int, y: int) -> bool:
        left, top, right, bottom = SEGMENTS[name]
        across, along = (abs(y - rows[top]), min(x - columns[left], columns[right] - x)) if (
            top == bottom) else (abs(x - columns[left]), min(y - rows[top], rows[bottom] - y))
        return across <= half and along >= across + apart

    return Picture.from_dots((width, height), lambda x, y: any(
        covers(name, x, y) for name in DIGITS[int(character)]))


def digits_width(text: str, height: int) -> int:
    return sum(_width(each, height) + _gap(height) for each in text) - _gap(height)


def digits_height(text: str, room: Size) -> int:
    """Return the height of the largest digits that fit, or 0 if none do."""
    return next((height for height in range(room[1], MIN_DIGIT_HEIGHT - 1, -1)
                 if digits_width(text, height) <= room[0]), 0)


def digits(text: str, height: int) -> Picture:
    return beside([_digit(each, height) for each in text], _gap(height))


def beside(parts: Sequence[Picture], gap: int) -> Picture:
    """Put pictures side by side, with their middles at one height."""
    height = max(part.size[1] for part in parts)
    columns = [part.centred((part.size[0], height)).rows for part in parts]
    return Picture([bytes(gap).join(row) for row in zip(*columns)])


def stacked(parts: Sequence[Picture], gap: int) -> Picture:
    """Put pictures one below the other, each in the middle."""
    width = max(part.size[0] for part in parts)
    rows = [row for part in parts
            for row in [*part.centred((width, part.size[1])).rows, *[bytes(width)] * gap]]
    return Picture(rows[:len(rows) - gap])


def bar(size: Size, filled: int) -> Picture:
    """Draw a bar with `filled` lit columns. Few dots of the rest are lit, to spare the display."""
    width, height = size
    done, rest = bytes([LIT]) * filled, (bytes((LIT, 0)) * width)[filled:width]
    return Picture([(done + rest * (y == height // 2)).ljust(width, b"\0") for y in range(height)])


def shifted(picture: Picture, size: Size, step: int) -> Picture:
    """Place a picture near the middle. Each step moves it by one dot, to and fro on both axes."""
    def position(room: int, count: int) -> int:
        span = min(room, 2 * MAX_SHIFT)
        return (room - span) // 2 + (abs(count % (2 * span) - span) if span else 0)

    across, down = (max(whole - part, 0) for whole, part in zip(size, picture.size))
    # The vertical move is slower and out of step, so that the picture visits the whole area.
    return Picture.composed(size, [(picture, (position(across, step),
                                              position(down, step * 5 // 11)))])


@dataclass(frozen=True)
class Lettering:
    """Draws lines of text. `report` gets each result, so that it can warn of a missing font."""

    fonts_for: Callable[[str], list[Font]]
    report: Callable[[RenderedText, list[Font]], None]

    def _finish(self, rendered: RenderedText, fonts: list[Font]) -> Picture:
        self.report(rendered, fonts)
        _, top, _, bottom = rendered.picture.bounds() or (0, 0, 0, 1)
        return Picture(rendered.picture.rows[top:bottom])

    def _height(self, text: str, wanted: int) -> int:
        """A script such as Japanese gets more rows than wanted, if it cannot be read in those."""
        font = lowest_legible(text, self.fonts_for(text))
        return max(wanted, font.height if font else 0)

    def scrolling(self, text: str, room: Size, usual: int) -> Picture:
        """The line is `usual` dots high and of any width, or higher if it then fits the room."""
        fonts = self.fonts_for(text)
        room = room[0], self._height(text, room[1])
        return self._finish(render_line(text, fonts, room, usual), fonts)

    def cut(self, text: str, room: Size) -> Picture:
        fonts = self.fonts_for(text)
        room = room[0], self._height(text, room[1])
        return self._finish(render_text(text, fonts, room, most_lines=1), fonts)

    def whole(self, text: str, height: int) -> Picture:
        """The line in the largest font of at most that height, however wide it is."""
        return self.scrolling(text, (0, height), height).trimmed()
