# SPDX-License-Identifier: GPL-2.0-only
"""What a command set may offer, in the user's terms. The methods return commands to send."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..graphics import Picture, Point, Size

ASCII = "".join(map(chr, range(0x20, 0x7f)))
CAPITALS = ASCII[:0x40]

# The values that the command line takes, before it knows the model.
MACRO_NUMBERS = range(1, 8)
SCROLL_DIRECTIONS = ("left", "right")
SCROLL_SPEEDS, SCROLL_COUNTS = range(1, 9), range(256)
WINDOW_MODES = ("invert", "clear", "fill")
FLASH_COUNTS, FLASH_DURATIONS = range(1, 255), range(16)
WIPE_DIRECTIONS = ("right", "left", "down", "up", "horizontal", "vertical")
WIPE_SPEEDS = range(1, 16)
FADE_LEVELS, FADE_SPEEDS = range(8), range(1, 5)


class Area(NamedTuple):
    corner: Point
    size: Size


@dataclass(frozen=True)
class Font:
    """A character's cell includes the gap to its right. Proportional ones count as the widest."""

    select: bytes
    cell: Size
    characters: str
    gap: int = 1


@dataclass(frozen=True)
class Icons:
    """Square pictures in the EEPROM."""

    # Each one's width and height, by its number.
    sides: tuple[int, ...]
    # Takes the number, the picture, and whether the module is set to column order.
    store: Callable[[int, Picture, bool], bytes]
    # Draws at the cursor.
    draw: Callable[[int], bytes]


class Macros(ABC):
    """Commands in the EEPROM."""

    power_on_number: int
    # For the end of that macro, if there is room. It lets the driver notice a reset.
    power_on_ending: bytes
    most_bytes: int
    most_bytes_in_all: int

    @abstractmethod
    def store(self, number: int, content: bytes) -> bytes:
        """No content erases the macro."""

    @abstractmethod
    def run(self, number: int) -> bytes: ...

    @abstractmethod
    def erase_all(self) -> bytes: ...


class Effects(ABC):
    """What a module plays by itself. A flash or a wipe can lie over scrolling text."""

    most_scrolled: int

    @abstractmethod
    def scroll(self, area: Area, font: Font, lines: list[bytes], direction: str, speed: int,
               count: int) -> bytes: ...

    @abstractmethod
    def stop_scroll(self) -> bytes: ...

    @abstractmethod
    def flash(self, area: Area, mode: str, count: int, duration: int) -> bytes: ...

    @abstractmethod
    def wipe(self, area: Area, mode: str, direction: str, uncover: bool, speed: int) -> bytes: ...

    @abstractmethod
    def stop_flash_or_wipe(self) -> bytes: ...

    @abstractmethod
    def fade(self, level: int, speed: int) -> bytes: ...
