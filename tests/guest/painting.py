# SPDX-License-Identifier: GPL-2.0-only
"""Gives a guest painter.c, for tests in which several programs draw at once."""

from pathlib import Path

from rig import build


def install(guest):
    build.program(Path(__file__).with_name("painter.c"), guest.folder)
    guest.put("/bin/painter", (guest.folder / "painter").read_bytes())
