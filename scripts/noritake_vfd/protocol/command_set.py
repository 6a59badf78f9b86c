# SPDX-License-Identifier: GPL-2.0-only
"""The form that each command set fills in."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

from ..graphics import Point, Size
from .features import Effects, Font, Icons, Macros
from .habits import Habits


@dataclass(frozen=True)
class CommandSet:
    """A feature that the module lacks is None."""

    fonts: Mapping[str, Font]
    # Undoes the drawing modes that an earlier opener of the channel may have left.
    overwrite: bytes
    # Sets the cursor for a character or an icon, given its top left corner and its height.
    place: Callable[[Point, int], bytes]
    # Darkens a glass of the given size.
    clear: Callable[[Size], bytes]
    # The top of a character is a multiple of this.
    row_step: int = 1
    # Goes before all else, each time the channel is opened.
    preamble: bytes = b""
    unlock_eeprom: bytes = b""
    lock_eeprom: bytes = b""
    self_test: bytes | None = None
    icons: Icons | None = None
    macros: Macros | None = None
    effects: Effects | None = None
    habits: Habits = Habits()
    # Characters of the fonts that this link may not carry, and the form with which it does.
    withheld: str = ""
    withheld_without: str = ""
    # Where a serial link may take bytes for controls: the set for one, given its forms in use.
    on_serial_link: "Callable[[Collection[str]], CommandSet] | None" = None
