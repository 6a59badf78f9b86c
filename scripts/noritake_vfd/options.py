# SPDX-License-Identifier: GPL-2.0-only
"""The arguments that the commands for built-in features share."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable

from . import VfdError
from .command import Add, Arguments
from .models import MODELS, Model
from .picture import Size


def number(least: int, most: int) -> Callable[[str], int]:
    def parse(word: str) -> int:
        if not word.isdecimal() or not least <= int(word) <= most:
            raise ArgumentTypeError(f"'{word}' is not a number from {least} to {most}")
        return int(word)
    return parse


def numbers(example: str) -> Callable[[str], tuple[int, ...]]:
    def parse(word: str) -> tuple[int, ...]:
        parts = word.split(",")
        if len(parts) != len(example.split(",")) or not all(map(str.isdecimal, parts)):
            raise ArgumentTypeError(f"'{word}' is not of the form {example}")
        return tuple(map(int, parts))
    return parse


def add_at(command: ArgumentParser) -> None:
    command.add_argument("--at", metavar="X,Y", type=numbers("12,8"), default=(0, 0),
                         help="the top left corner, in dots; 0,0 by default")


def add_font(command: ArgumentParser) -> None:
    names = sorted({name for model in MODELS for name in model.fonts})
    command.add_argument("--font", choices=names, default="5x7", help="5x7 by default")


def actions_of(command: ArgumentParser) -> Add:
    """Declares the words that may follow a command, whose function must call `action`."""
    actions = command.add_subparsers(title="actions", metavar="ACTION", required=True)

    def add(name: str, run: Callable[[Arguments], None]) -> ArgumentParser:
        action = actions.add_parser(name, help=run.__doc__, description=run.__doc__)
        action.add_argument("-p", "--panel", default=SUPPRESS, help=SUPPRESS)
        action.set_defaults(action=run)
        return action
    return add


def require_on_glass(model: Model, what: str, corner: tuple[int, int], size: Size) -> None:
    if not all(0 < length <= room - start for start, length, room in zip(corner, size, model.size)):
        raise VfdError("{} of {}x{} dots at {},{} does not fit the {}x{} glass. Move it or change"
                       " its size.".format(what, *size, *corner, *model.size))
