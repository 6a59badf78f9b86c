# SPDX-License-Identifier: GPL-2.0-only
"""fbcon on each model."""

import pytest

import console
from rig.models import MODELS
from rig.tree import Wiring

WIRINGS = [Wiring(model.name, model, settings="text=fault") for model in MODELS]
BOOT = {"cmdline": "vt.global_cursor_default=0"}


def test_text_and_scrolling(guest, panel):
    console.move_to(guest, panel)
    lines = [f"line {number}" for number in range(30)]
    guest.put("/dev/tty1", console.CLEAR_AND_HIDE_CURSOR + "\n".join(lines))
    panel.expect(console.render(guest, panel.size, lines[-panel.size[1] // 8:]))


@pytest.mark.panels("gu280x16g")
def test_every_colour_is_legible(guest, panel):
    console.move_to(guest, panel)
    letters = [f"\033[{weight};{colour}mA" for weight in (0, 1) for colour in range(31, 38)]
    guest.put("/dev/tty1", console.CLEAR_AND_HIDE_CURSOR + "".join(letters))
    panel.expect(console.render(guest, panel.size, ["A" * 14]))
