# SPDX-License-Identifier: GPL-2.0-only
"""The arguments that the commands for built-in features share."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable

from ..protocol import FONT_NAMES


def in_words(span: range) -> str:
    return f"{span[0]} to {span[-1]}"


def number_in(span: range) -> Callable[[str], int]:
    def parse(word: str) -> int:
        if not word.isdecimal() or int(word) not in span:
            raise ArgumentTypeError(f"'{word}' is not a number from {in_words(span)}")
        return int(word)
    return parse


def numbers_like(example: str) -> Callable[[str], tuple[int, ...]]:
    def parse(word: str) -> tuple[int, ...]:
        parts = word.split(",")
        if len(parts) != len(example.split(",")) or not all(map(str.isdecimal, parts)):
            raise ArgumentTypeError(f"'{word}' is not of the form {example}")
        return tuple(map(int, parts))
    return parse


def add_at(command: ArgumentParser) -> None:
    command.add_argument("--at", metavar="X,Y", type=numbers_like("12,8"), default=(0, 0),
                         help="the top left corner, in dots; 0,0 by default")


def add_font(command: ArgumentParser) -> None:
    command.add_argument("--font", choices=FONT_NAMES, default="5x7", help="5x7 by default")
