# SPDX-License-Identifier: GPL-2.0-only
"""The command line.

A subcommand is a function that takes the parsed arguments. Its module's register() declares
it through `add`, and MODULES lists that module.
"""

import argparse
import signal
import sys
from collections.abc import Callable

from . import VfdError, check, console, effects, lettering, settings, show, stored

MODULES = (settings, console, show, check, lettering, effects, stored)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="vfdctl", description="Find, test and use Noritake VFDs.",
                                  epilog="'vfdctl COMMAND --help' and 'man vfdctl' say more.")
    panel_help = "the panel's device, model or framebuffer, where there are several"
    top.add_argument("-p", "--panel", help=panel_help)
    commands = top.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(name: str, run: Callable[[argparse.Namespace], None]) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
        command.add_argument("-p", "--panel", default=argparse.SUPPRESS, help=panel_help)
        command.set_defaults(run=run)
        return command

    for module in MODULES:
        module.register(add)
    return top


def main() -> int:
    arguments = parser().parse_args()
    # A command that has changed settings must get to restore them.
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    try:
        arguments.run(arguments)
        return 0
    except KeyboardInterrupt:
        return 130
    except VfdError as error:
        message = str(error)
    except PermissionError as error:
        message = (f"no permission for {error.filename or 'this'}. Use sudo; for a panel's"
                   " own files, membership of group video is enough.")
    except OSError as error:
        message = (f"{error.filename or 'the panel'}: {error.strerror}."
                   " See 'vfdctl list' and 'sudo dmesg'.")
    print(f"vfdctl: {message}", file=sys.stderr)
    return 1
