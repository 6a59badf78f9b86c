# SPDX-License-Identifier: GPL-2.0-only
"""The desktop command."""

from ..errors import VfdError
from ..files import DESKTOP, OWN_RULE, choice, choose
from ..kernel import apply_seat_rules, has_only_attached_panels
from ..terminal import Menu


def desktop(panel_name: str | None, state: str | None) -> None:
    """let the desktop use the panels as monitors, or keep it off them"""
    if panel_name is not None:
        raise VfdError("this holds for every panel. Leave --panel out.")
    if state is None:
        chosen = choice(DESKTOP) or ("no" if has_only_attached_panels() else "yes")
        print("off" if chosen == "no" or OWN_RULE.exists() else "on")
        return
    if state == "on" and OWN_RULE.exists():
        raise VfdError(f"{OWN_RULE} keeps the desktop off. Delete that file, and try again.")
    choose({DESKTOP: "yes" if state == "on" else "no"})
    apply_seat_rules()
    print(f"The desktop {'takes' if state == 'on' else 'leaves'} the panel from its next start.")


def register(menu: Menu) -> None:
    menu.add("desktop", desktop).add_argument("state", choices=("on", "off"), nargs="?",
                                              help="with neither, print which it is")
