# SPDX-License-Identifier: GPL-2.0-only
"""Text in the modules' own fonts, and the print command."""

import unicodedata

from . import VfdError, options
from .command import Add, Arguments
from .models import Font, Model, require
from .panel import choose
from .raw import Channel


def font_of(model: Model, name: str) -> Font:
    require(model, f"{name} font", lambda each: name in each.fonts)
    return model.fonts[name]


def encode(model: Model, font_name: str, words: list[str]) -> list[bytes]:
    """The lines of the text. A control character would be a command, and no font has one."""
    font = font_of(model, font_name)
    lines = unicodedata.normalize("NFC", " ".join(words)).removesuffix("\n").split("\n")
    for character in "".join(lines):
        if character not in font.characters:
            name = f"'{character}' " if character.isprintable() else ""
            cure = ("Write in capitals" if character.upper() in set(font.characters)
                    else "Leave it out")
            raise VfdError(f"the {model.part}'s {font_name} font has no {name}"
                           f"(U+{ord(character):04X}). {cure}, or use 'vfdctl text'.")
    return [line.encode("latin-1") for line in lines]


def print_text(arguments: Arguments) -> None:
    """write text in one of the module's own fonts"""
    channel = Channel(choose(arguments.panel))
    model, (x, y) = channel.model, arguments.at
    font = font_of(model, arguments.font)
    lines = encode(model, arguments.font, arguments.words)
    width, height = font.cell
    options.require_on_glass(model, "a character", (x, y), (width - font.gap, height))
    columns, rows = (model.size[0] - x + font.gap) // width, (model.size[1] - y) // height
    longest = max(map(len, lines))
    if longest > columns or len(lines) > rows:
        raise VfdError(f"the text is {longest} by {len(lines)} characters, and from {x},{y} the"
                       f" {arguments.font} font has room for {columns} by {rows}. Shorten it, or"
                       " change --font or --at.")
    # The cursor is a character's bottom left corner.
    text = b"".join(model.place(x, y + height * row - 1) + line
                    for row, line in enumerate(lines, 1))
    channel.show(model.overwrite + (model.clear() if arguments.clear else b"") + font.select + text)


def register(add: Add) -> None:
    command = add("print", print_text)
    command.add_argument("words", metavar="TEXT", nargs="+", help="a newline starts a new line")
    options.add_at(command)
    options.add_font(command)
    command.add_argument("--clear", action="store_true", help="clear the glass first")
