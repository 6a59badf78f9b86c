# SPDX-License-Identifier: GPL-2.0-only
"""What a module plays by itself: the marquee, flash, wipe, fade and self-test commands."""

from argparse import ArgumentParser

from . import VfdError, lettering, options
from .command import Add, Arguments
from .models import Model
from .raw import Channel

# Only window 1 scrolls. The other effects take window 2, so that they can lie over a marquee.
SCROLL_WINDOW, EFFECT_WINDOW = 0x80, 0x81
CORNERS, MODE, KILL, FLASH, FLASH_SPEED, WIPE, WIPE_SPEED = 0x82, 0x83, 0x85, 0x86, 0x87, 0x88, 0x89
SCROLL, SCROLL_SPEED, FADE = 0x90, 0x91, 0x9c
SELF_TEST = b"\x0f"

SCROLL_BYTES = 255
SCROLL_DIRECTIONS = {"left": 0x02, "right": 0x03}
PAD_WITH_SPACES = 0x20
MODES = {"invert": 0, "clear": 1, "fill": 2}
# The codes that cover and that uncover.
WIPES = {"right": (0, 4), "left": (1, 5), "down": (2, 6), "up": (3, 7),
         "horizontal": (8, 9), "vertical": (10, 11)}
FASTEST_FADE = 4


def _escape(*values: int) -> bytes:
    return bytes((0x1b, *values))


def _channel(arguments: Arguments, effect: str) -> Channel:
    return Channel.with_feature(arguments.panel, effect, lambda model: model.has_effects)


def _stop(window: int) -> bytes:
    return _escape(window) + _escape(KILL)


def _window(window: int, model: Model, area: tuple[int, ...]) -> bytes:
    x, y, width, height = area
    options.require_on_glass(model, "an area", (x, y), (width, height))
    return _stop(window) + _escape(CORNERS, x, y, x + width - 1, y + height - 1)


def _scroll(model: Model, arguments: Arguments) -> bytes:
    font = lettering.font_of(model, arguments.font)
    lines = lettering.encode(model, arguments.font, arguments.words)
    text, height = b"\r".join(lines), font.cell[1] * len(lines)
    area = arguments.area or (0, 0, model.size[0], min(height, model.size[1]))
    if not text:
        raise VfdError("there is no text to scroll. Give some, or --stop.")
    if len(text) > SCROLL_BYTES:
        raise VfdError(f"the text has {len(text)} characters, and the module scrolls"
                       f" {SCROLL_BYTES}. Shorten it.")
    if height > area[3]:
        raise VfdError(f"the text is {height} dots high, and its area {area[3]}. Use fewer lines"
                       " or a smaller --font.")
    mode = SCROLL_DIRECTIONS[arguments.direction] | PAD_WITH_SPACES
    return (_window(SCROLL_WINDOW, model, area) + font.select +
            _escape(SCROLL_SPEED, arguments.speed) + _escape(SCROLL, mode, arguments.count) +
            text + b"\0")


def marquee(arguments: Arguments) -> None:
    """have the module scroll text by itself"""
    channel = _channel(arguments, "marquee")
    channel.show(_stop(SCROLL_WINDOW) if arguments.stop else _scroll(channel.model, arguments))


def _play(arguments: Arguments, effect: str, commands: bytes) -> None:
    channel = _channel(arguments, effect)
    if arguments.stop:
        channel.send(_stop(EFFECT_WINDOW))
        return
    area = arguments.area or (0, 0, *channel.model.size)
    channel.show(_window(EFFECT_WINDOW, channel.model, area) +
                 _escape(MODE, MODES[arguments.mode]) + commands)


def flash(arguments: Arguments) -> None:
    """flash the glass or a part of it"""
    on_and_off = arguments.duration << 4 | arguments.duration
    _play(arguments, "flash", _escape(FLASH_SPEED, on_and_off) + _escape(FLASH, arguments.count))


def wipe(arguments: Arguments) -> None:
    """cover or uncover the picture with a moving edge"""
    code = WIPES[arguments.direction][arguments.uncover]
    _play(arguments, "wipe", _escape(WIPE_SPEED, arguments.speed) + _escape(WIPE, code))


def fade(arguments: Arguments) -> None:
    """fade to a luminance"""
    slowness = FASTEST_FADE - arguments.speed
    _channel(arguments, "fade").show(_escape(FADE, slowness << 4 | arguments.level))


def self_test(arguments: Arguments) -> None:
    """show the module's own test screens"""
    channel = Channel.with_feature(arguments.panel, "self-test", lambda model: model.is_k610)
    # Any byte ends the test.
    channel.show(channel.model.clear() if arguments.stop else SELF_TEST)


def _add_number(command: ArgumentParser, flag: str, span: tuple[int, int], default: int,
                meaning: str) -> None:
    command.add_argument(flag, metavar="N", type=options.number(*span), default=default,
                         help=f"{meaning}; {span[0]} to {span[1]}, and {default} by default")


def _add_window(command: ArgumentParser, mode: str = "") -> ArgumentParser:
    command.add_argument("--area", metavar="X,Y,W,H", type=options.numbers("0,8,144,8"),
                         help="the top left corner, width and height, in dots")
    if mode:
        command.add_argument("--mode", choices=MODES, default=mode,
                             help=f"what happens to the dots; {mode} by default")
    command.add_argument("--stop", action="store_true", help="end the effect")
    return command


def register(add: Add) -> None:
    command = _add_window(add("marquee", marquee))
    command.add_argument("words", metavar="TEXT", nargs="*", help="a newline starts a new line")
    options.add_font(command)
    command.add_argument("--direction", choices=SCROLL_DIRECTIONS, default="left",
                         help="left by default")
    _add_number(command, "--speed", (1, 8), 2, "in steps of about 35 dots a second")
    _add_number(command, "--count", (0, 255), 0, "passes, or 0 for no end")

    command = _add_window(add("flash", flash), "invert")
    _add_number(command, "--count", (1, 254), 3, "flashes")
    _add_number(command, "--duration", (0, 15), 8, "of each phase, where 8 is half a second")

    command = _add_window(add("wipe", wipe), "clear")
    command.add_argument("direction", choices=WIPES, nargs="?", default="right",
                         help="right by default; the last two move from or to the centre")
    command.add_argument("--uncover", action="store_true", help="reveal the picture")
    _add_number(command, "--speed", (1, 15), 4, "in steps of about 17 dots a second")

    command = add("fade", fade)
    command.add_argument("level", metavar="LEVEL", type=options.number(0, 7),
                         help="from 0, which is dark, to 7")
    _add_number(command, "--speed", (1, FASTEST_FADE), 2, "higher is faster")

    add("self-test", self_test).add_argument("--stop", action="store_true",
                                             help="end it and clear the glass")
