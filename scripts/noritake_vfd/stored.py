# SPDX-License-Identifier: GPL-2.0-only
"""What a module keeps in its EEPROM: the icon, macro and splash commands."""

from argparse import ArgumentTypeError

from . import VfdError, images, options
from .command import Add, Arguments
from .picture import LIT, Picture
from .raw import Channel

STRIP = 8
SPLASH, LAST_MACRO = 0, 7
MACRO_BYTES, ALL_MACRO_BYTES = 255, 480
ERASE_MACROS = b"\x1b\x4d"


def _icon_channel(arguments: Arguments) -> tuple[Channel, int]:
    """With the icon's width, which is also its height."""
    channel = Channel.with_feature(arguments.panel, "icons", lambda model: model.icon_sides)
    sides = channel.model.icon_sides
    if not 0 <= arguments.number < len(sides):
        raise VfdError(f"the {channel.model.part} has no icon {arguments.number}."
                       f" Give 0 to {len(sides) - 1}.")
    return channel, sides[arguments.number]


def _vertical_bytes(picture: Picture, column_order: bool) -> bytes:
    width, height = picture.size
    places = [(x, top) for top in range(0, height, STRIP) for x in range(width)]
    return bytes(sum(0x80 >> bit for bit in range(STRIP) if picture.rows[top + bit][x] > LIT // 2)
                 for x, top in (sorted(places) if column_order else places))


def store_icon(arguments: Arguments) -> None:
    """store an image in the EEPROM, centred and shrunk to fit"""
    channel, side = _icon_channel(arguments)
    picture = images.load(arguments.file, (side, side)).centred((side, side))
    channel.store(channel.model.icon_command + bytes([arguments.number]) +
                  _vertical_bytes(picture, channel.panel.has("noritake,column-order")))


def show_icon(arguments: Arguments) -> None:
    """show a stored icon"""
    channel, side = _icon_channel(arguments)
    model, (x, y) = channel.model, arguments.at
    options.require_on_glass(model, "an icon", (x, y), (side, side))
    channel.show(model.overwrite + model.place(x, y + side - 1) + bytes([arguments.number]))


def icon(arguments: Arguments) -> None:
    """store or show one of the module's icons"""
    arguments.action(arguments)


def _macro_channel(arguments: Arguments, feature: str = "macros") -> Channel:
    return Channel.with_feature(arguments.panel, feature, lambda model: model.is_k610)


def _store(channel: Channel, number: int, content: bytes, is_picture: bool = False) -> None:
    if len(content) > MACRO_BYTES:
        what, cure = (("the picture takes", "Show a smaller or plainer one.") if is_picture
                      else ("the commands take", "Split them over two macros."))
        raise VfdError(f"{what} {len(content)} bytes, but a macro holds {MACRO_BYTES} and all"
                       f" eight {ALL_MACRO_BYTES}. Nothing was stored. {cure}")
    channel.store(bytes([0x1b, number, len(content)]) + content)
    if content:
        # No command reads the macros back, so only the user can keep the sum.
        print(f"Stored {len(content)} bytes as macro {number}."
              f" Keep all eight within {ALL_MACRO_BYTES}.")


def store_macro(arguments: Arguments) -> None:
    """store commands, or else the present frame, in the EEPROM"""
    channel = _macro_channel(arguments)
    content = b"".join(arguments.commands) or channel.model.clear() + channel.frame()
    _store(channel, arguments.number, content, is_picture=not arguments.commands)


def run_macro(arguments: Arguments) -> None:
    """run a stored macro"""
    _macro_channel(arguments).show(bytes([arguments.number]))


def erase_macro(arguments: Arguments) -> None:
    """erase one macro, or all"""
    channel = _macro_channel(arguments)
    if arguments.all:
        channel.store(ERASE_MACROS)
    else:
        _store(channel, arguments.number, b"")


def macro(arguments: Arguments) -> None:
    """store, run or erase the module's macros"""
    arguments.action(arguments)


def splash(arguments: Arguments) -> None:
    """store the present frame as the power-on picture"""
    channel = _macro_channel(arguments, "power-on picture")
    _store(channel, SPLASH, b"" if arguments.remove else channel.frame(), is_picture=True)


def _hex_bytes(word: str) -> bytes:
    try:
        if data := bytes.fromhex(word):
            return data
    except ValueError:
        pass
    raise ArgumentTypeError(f"'{word}' is not pairs of hexadecimal digits, as in 1e 4869")


def register(add: Add) -> None:
    add_action = options.actions_of(add("icon", icon))
    store, show = add_action("store", store_icon), add_action("show", show_icon)
    for action in (store, show):
        action.add_argument("number", metavar="N", type=int,
                            help="from 0; a GU84x16D's 8 to 13 have 16x16 dots, all others 8x8")
    store.add_argument("file", metavar="FILE", help="as for the image command")
    options.add_at(show)

    add_action = options.actions_of(add("macro", macro))
    store, run = add_action("store", store_macro), add_action("run", run_macro)
    erase = add_action("erase", erase_macro).add_mutually_exclusive_group(required=True)
    number, number_help = options.number(1, LAST_MACRO), f"1 to {LAST_MACRO}"
    for action in (store, run):
        action.add_argument("number", metavar="N", type=number, help=number_help)
    store.add_argument("commands", metavar="HEX", type=_hex_bytes, nargs="*", default=[],
                       help="the module's own whole commands, as in 1e 10000f 4869")
    erase.add_argument("number", metavar="N", type=number, nargs="?", help=number_help)
    erase.add_argument("--all", action="store_true", help="the power-on picture too")

    add("splash", splash).add_argument("--remove", action="store_true",
                                       help="start with a dark glass again")
