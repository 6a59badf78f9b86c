# SPDX-License-Identifier: GPL-2.0-only
"""Fits text in a module's own fonts to its glass."""

import unicodedata

from ..errors import VfdError
from ..graphics import Point
from .features import Area, Effects, Font
from .models import Model


def _encode(model: Model, font_name: str, text: str) -> tuple[Font, list[bytes]]:
    """The font and the lines. A control character would be a command, and no font has one."""
    font = model.require(f"{font_name} font", lambda commands: commands.fonts.get(font_name))
    lines = unicodedata.normalize("NFC", text).removesuffix("\n").split("\n")
    for character in "".join(lines):
        if character not in font.characters:
            name = f"'{character}' " if character.isprintable() else ""
            cure = ("Write in capitals" if character.upper() in set(font.characters)
                    else "Leave it out")
            raise VfdError(f"the {model.part}'s {font_name} font has no {name}"
                           f"(U+{ord(character):04X}). {cure}, or use 'vfdctl text'.")
        if character in model.commands.withheld:
            raise VfdError(f"on a serial link the {model.part} may take '{character}'"
                           f" (U+{ord(character):04X}) for a command. Leave it out, use 'vfdctl"
                           " text', or see whether 'sudo vfdctl check' offers"
                           f" {model.commands.withheld_without}.")
    return font, [line.encode("latin-1") for line in lines]


def printed(model: Model, text: str, font_name: str, corner: Point, clear: bool) -> bytes:
    """The commands that write the text, after clearing the glass if asked."""
    font, lines = _encode(model, font_name, text)
    (x, y), (width, height) = corner, font.cell
    model.require_on_glass("a character", Area(corner, (width - font.gap, height)))
    if y % (step := model.commands.row_step):
        raise VfdError(f"the {model.part} starts text only on every {step}th row, and {y} is none."
                       f" Give --at {x},{y - y % step}, or use 'vfdctl text'.")
    columns, rows = (model.size[0] - x + font.gap) // width, (model.size[1] - y) // height
    longest = max(map(len, lines))
    if longest > columns or len(lines) > rows:
        raise VfdError(f"the text is {longest} by {len(lines)} characters, and from {x},{y} the"
                       f" {font_name} font has room for {columns} by {rows}. Shorten it, or"
                       " change --font or --at.")
    placed = b"".join(model.commands.place((x, y + height * row), height) + line
                      for row, line in enumerate(lines))
    return model.commands.overwrite + (model.clear() if clear else b"") + font.select + placed


def scrolled(model: Model, effects: Effects, text: str, font_name: str, area: Area | None, *,
             direction: str, speed: int, count: int) -> bytes:
    """The commands that scroll the text, along the top if there is no area."""
    font, lines = _encode(model, font_name, text)
    # Each line break takes a character's room.
    length, height = sum(map(len, lines)) + len(lines) - 1, font.cell[1] * len(lines)
    area = area or Area((0, 0), (model.size[0], min(height, model.size[1])))
    if not length:
        raise VfdError("there is no text to scroll. Give some, or --stop.")
    if length > effects.most_scrolled:
        raise VfdError(f"the text has {length} characters, and the module scrolls"
                       f" {effects.most_scrolled}. Shorten it.")
    if height > area.size[1]:
        raise VfdError(f"the text is {height} dots high, and its area {area.size[1]}. Use fewer"
                       " lines or a smaller --font.")
    model.require_on_glass("an area", area)
    return effects.scroll(area, font, lines, direction, speed, count)
