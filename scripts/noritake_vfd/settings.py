# SPDX-License-Identifier: GPL-2.0-only
"""The list and luminance commands."""

from . import VfdError
from .command import Add, Arguments
from .panel import Panel, choose, find_all


def _row(panel: Panel) -> tuple[str, ...]:
    fb, card = panel.child("graphics/fb*"), panel.child("drm/card*")
    modes = [path.read_text().strip() for path in panel.device.glob("drm/card*/card*-*/modes")]
    return (panel.name, panel["model"], panel.bus, "".join(modes) or "-",
            f"{panel['luminance']}/{panel['max_luminance']}",
            f"/dev/{fb}" if fb else "-", f"/dev/dri/{card}")


def list_panels(arguments: Arguments) -> None:
    """list the panels"""
    panels = find_all() if arguments.panel is None else [choose(arguments.panel)]
    rows = [("DEVICE", "MODEL", "BUS", "SIZE", "LUMINANCE", "FRAMEBUFFER", "CARD"),
            *map(_row, panels)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows:
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths)).rstrip())


def luminance(arguments: Arguments) -> None:
    """print or set the luminance"""
    panel = choose(arguments.panel)
    most = int(panel["max_luminance"])
    if arguments.level is None:
        print(panel["luminance"])
    elif 0 <= arguments.level <= most:
        panel["luminance"] = arguments.level
    else:
        raise VfdError(f"the {panel['model']} has no luminance {arguments.level}."
                       f" Give 0 to {most}.")


def register(add: Add) -> None:
    add("list", list_panels)
    add("luminance", luminance).add_argument("level", metavar="N", type=int, nargs="?",
                                             help="from 0, which is dark, to the model's most")
