# SPDX-License-Identifier: GPL-2.0-only
"""The luminance command."""

from ..errors import VfdError
from ..kernel import choose_panel
from .menu import Menu


def luminance(panel_name: str | None, level: int | None) -> None:
    """print or set the luminance"""
    panel = choose_panel(panel_name)
    most = int(panel["max_luminance"])
    if level is None:
        print(panel["luminance"])
    elif 0 <= level <= most:
        panel["luminance"] = level
    else:
        raise VfdError(f"the {panel.part} has no luminance {level}. Give 0 to {most}.")


def register(menu: Menu) -> None:
    menu.add("luminance", luminance).add_argument(
        "level", metavar="N", type=int, nargs="?",
        help="from 0, which is dark, to the model's most")
