# SPDX-License-Identifier: GPL-2.0-only
"""The console command."""

from ..errors import VfdError
from ..files import CONSOLE_CELL, font_path
from ..graphics import Picture
from ..kernel import (CONSOLES, Framebuffer, Panel, choose_panel, console_shows_on, consoles_on,
                      find_panels, move_console, require_movable, require_text, return_consoles)
from .menu import Menu


def _move_here(panel: Panel, number: int) -> None:
    font = font_path(CONSOLE_CELL)
    require_text(number)
    move_console(number, panel.fb, font)
    columns, rows = (dots // cell for dots, cell in zip(Framebuffer(panel.fb).size, CONSOLE_CELL))
    print(f"Console {number} is on {panel.name}, with {rows} lines of {columns} characters.")


def _move_back(panel: Panel, number: int | None) -> None:
    consoles = consoles_on(panel.fb, only=number)
    if not consoles:
        subject = f"console {number} is not" if number else "no console is"
        raise VfdError(f"{subject} on {panel.name}. 'vfdctl console' moves one there.")
    if not return_consoles(consoles, panel.fb, {each.fb_name for each in find_panels()}):
        print("There is no other display, so no console shows until the next 'vfdctl console'.")
    if not console_shows_on(panel.fb):
        Framebuffer(panel.fb).show(Picture([b"\0"]))


def console(panel_name: str | None, number: int | None, back: bool) -> None:
    """move a console to the panel, with a font that fits, or back"""
    if number not in (None, *CONSOLES):
        raise VfdError(f"there is no console {number}. Give 1 to {CONSOLES[-1]}.")
    panel = choose_panel(panel_name)
    require_movable()
    if back:
        _move_back(panel, number)
    else:
        _move_here(panel, number or 1)


def register(menu: Menu) -> None:
    command = menu.add("console", console)
    command.add_argument("number", metavar="N", type=int, nargs="?",
                         help="the console; by default 1, and with --back all on the panel")
    command.add_argument("--back", action="store_true",
                         help="return it to its earlier display and font")
