# SPDX-License-Identifier: GPL-2.0-only
"""The image and text commands."""

import sys
from collections.abc import Callable

from . import fonts, images, vt
from .command import Add, Arguments
from .framebuffer import Framebuffer
from .panel import choose
from .picture import Picture, Size


def _show(arguments: Arguments, make: Callable[[str, Size], Picture], source: str) -> None:
    panel = choose(arguments.panel)
    framebuffer = Framebuffer(panel)
    framebuffer.show(make(source, framebuffer.size))
    if vt.is_showing(panel):
        print("vfdctl: the console is on this panel and will draw over the picture."
              " 'sudo vfdctl console --back' moves it away.", file=sys.stderr)


def image(arguments: Arguments) -> None:
    """show an image, centred and shrunk to fit"""
    _show(arguments, images.load, arguments.file)


def text(arguments: Arguments) -> None:
    """show text in the largest font that fits"""
    _show(arguments, fonts.render, " ".join(arguments.words))


def register(add: Add) -> None:
    add("image", image).add_argument(
        "file", metavar="FILE", help="PBM, or any format of Pillow's; - is standard input")
    add("text", text).add_argument("words", metavar="TEXT", nargs="+",
                                   help="'' clears the panel")
