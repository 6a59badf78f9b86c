# SPDX-License-Identifier: GPL-2.0-only
"""The image and text commands, which draw on the framebuffer."""

import sys
from collections.abc import Callable

from ..files import SPLEEN, load_image
from ..graphics import Picture, Size, typeset
from ..kernel import Framebuffer, choose_panel, console_shows_on
from .menu import Menu


def _show(panel_name: str | None, make: Callable[[Size], Picture]) -> None:
    fb = choose_panel(panel_name).fb
    framebuffer = Framebuffer(fb)
    framebuffer.show(make(framebuffer.size))
    if console_shows_on(fb):
        print("vfdctl: the console is on this panel and will draw over the picture."
              " 'sudo vfdctl console --back' moves it away.", file=sys.stderr)


def image(panel_name: str | None, file: str) -> None:
    """show an image, centred and shrunk to fit"""
    _show(panel_name, lambda size: load_image(file, size))


def text(panel_name: str | None, words: list[str]) -> None:
    """show text in the largest font that fits"""
    _show(panel_name, lambda size: typeset(" ".join(words), SPLEEN, size))


def register(menu: Menu) -> None:
    menu.add("image", image).add_argument(
        "file", metavar="FILE", help="PBM, or any format of Pillow's; - is standard input")
    menu.add("text", text).add_argument("words", metavar="TEXT", nargs="+",
                                        help="'' clears the panel")
