# SPDX-License-Identifier: GPL-2.0-only
"""The commands of vfdctl: their arguments, their help and all that they print.

This package may use every other layer. It knows no opcode and no model.

A command is a function. Its parameters are the command's arguments, and its docstring is the help.
To add a command, write the function, and declare it in the register() of its module. A new module
also goes into MODULES below.
"""

from argparse import ArgumentParser
from collections.abc import Callable
from functools import partial

from . import (attach, builtin, check, console, displays, draw, listing, settings, setup, trace,
               virtual, watch)
from .common import CommandGroup, add_panel_option

# The help lists the commands in this order.
MODULES = (attach, setup, virtual, listing, check, trace, draw, displays, watch, settings, console,
           builtin)
VERSION = "0.2.0"
PANEL_HELP = ("the panel to use, if there are several: its device, model or framebuffer, as 'vfdctl"
              " list' shows them")


def parse_command_line() -> Callable[[], None]:
    """Return the chosen command, bound to its arguments. Exit here on --help or wrong usage."""
    top = ArgumentParser(
        prog="vfdctl", description="Set up, test and use Noritake vacuum fluorescent displays"
                                   " (VFDs). The module is the hardware, and a panel is a module"
                                   " that the driver controls.",
        epilog="For more help, run 'vfdctl COMMAND --help' or 'man vfdctl'.")
    top.add_argument("--version", action="version", version=f"vfdctl {VERSION}")
    add_panel_option(top, PANEL_HELP, default=None)
    group = CommandGroup(top, "command", PANEL_HELP)
    for module in MODULES:
        module.register(group)
    arguments = vars(top.parse_args())
    return partial(arguments.pop("run"), **arguments)
