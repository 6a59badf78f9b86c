# SPDX-License-Identifier: GPL-2.0-only
"""The whole command line."""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial

from ..terminal import Menu, add_panel_option
from .attach import register as attach
from .booting import register as booting
from .check import register as check
from .configure import register as configure
from .console import register as console
from .desktop import register as desktop
from .effects import register as effects
from .icon import register as icon
from .image import register as image
from .listing import register as listing
from .luminance import register as luminance
from .macro import register as macro
from .printing import register as printing
from .self_test import register as self_test
from .text import register as text

# In the order of the help.
REGISTERS = (attach, configure, listing, luminance, console, text, image, check, desktop, booting,
             printing, effects, self_test, icon, macro)
VERSION = "0.2.0"
PANEL_HELP = "the panel's device, model or framebuffer, where there are several"


def parse_command_line() -> Callable[[], None]:
    """The subcommand with its arguments, ready to run. Help and wrong usage exit here."""
    top = ArgumentParser(prog="vfdctl", description="Find, test and use Noritake VFDs.",
                         epilog="'vfdctl COMMAND --help' and 'man vfdctl' say more.")
    top.add_argument("--version", action="version", version=f"vfdctl {VERSION}")
    add_panel_option(top, PANEL_HELP, default=None)
    menu = Menu(top, "command", PANEL_HELP)
    for register in REGISTERS:
        register(menu)
    arguments = vars(top.parse_args())
    return partial(arguments.pop("run"), **arguments)
