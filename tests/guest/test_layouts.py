# SPDX-License-Identifier: GPL-2.0-only
"""The clock and now-playing on each size of display. With PICTURES, this saves the manual's."""

import os

import pytest
from PIL import Image, ImageOps

from rig import music
from rig.models import GU84, GU126, GU144, GU280, GW64, find
from rig.reading import has_text, read_digits
from rig.tree import Wiring
from test_displays import sees

WIRINGS = [Wiring(model.name, model) for model in (GW64, GU84, GU144, GU280)] + [
    Wiring("medium", find("GU140X32F-7003"), pins="res mb"), Wiring(GU126.name, GU126),
    Wiring("large", find("GU256X64C-7003"), pins="res mb")]
PACKAGES = music.PACKAGES
BORDER, GAP = 3, 3


def save(rows, name):
    """Put the displays in a grid, in the colours of the phosphor."""
    rows = [[ImageOps.expand(glass, BORDER) for glass in row] for row in rows]
    widths = [max(each.width for each in column) + GAP for column in zip(*rows)]
    sheet = Image.new("RGB", (sum(widths) - GAP, sum(row[0].height + GAP for row in rows) - GAP),
                      "white")
    top = 0
    for row in rows:
        for index, glass in enumerate(row):
            place = sum(widths[:index]), top
            sheet.paste("#0c1418", (*place, place[0] + glass.width, top + glass.height))
            sheet.paste("#7dffe0", place, glass.convert("1"))
        top += row[0].height + GAP
    sheet.quantize(3).resize((2 * sheet.width, 2 * sheet.height), Image.NEAREST).save(name)


@pytest.fixture(scope="module")
def pictures(machine):
    music.start(machine, music.song("Morgenlied", "Sigrún", "Frühe Werke"))
    taken = {"clock": [], "now-playing": []}
    yield taken
    for name, rows in taken.items():
        if rows and (folder := os.environ.get("PICTURES")):
            save(rows, f"{folder}/{name}.png")


def steady(panel, condition):
    """Return a picture that is not half drawn."""
    def is_right(_):
        panel.guest.run("killall -STOP vfdctl")
        panel.settle()
        found.append(panel.glass())
        panel.guest.run("killall -CONT vfdctl")
        return condition(found[-1])

    found = []
    sees(panel, is_right, 60)
    return found[-1]


def has_bar(glass):
    """Only a bar of the spectrum has a lit block of this size."""
    width, height = (4, 8) if glass.height > 32 else (2, 11)
    return any(glass.crop((x, y, x + width, y + height)).getextrema()[0]
               for x in range(glass.width) for y in range(glass.height - height + 1))


def test_clock(guest, panel, pictures):
    row = []
    for options, time in (("", "22:48"), ("--hours 12 --seconds --date ''", "10:48:")):
        guest.run("date -s '2027-01-02 22:48:00'")
        with music.vfdctl(panel, f"clock {options}"):
            row.append(steady(panel, lambda glass: read_digits(glass).startswith(time)))
    pictures["clock"].append(row)


def test_now_playing(guest, panel, pictures):
    def has_title(glass):
        return has_text(glass, "Morg")

    guest.run(music.telling_mpd("setvol 40", "seek 0 71", "pause 0"))
    with music.vfdctl(panel, "now-playing --spectrum off"):
        sees(panel, has_title)
        guest.sleep(1.5)
        plain = steady(panel, has_title)
        guest.run(music.telling_mpd("setvol 45"))
        sees(panel, lambda glass: has_text(glass, "Volume"))
        volume = steady(panel, lambda glass: has_text(glass, "Volume")
                        and read_digits(glass).endswith("45"))
    with music.vfdctl(panel, "now-playing"):
        # cava starts with bars that are too high.
        guest.sleep(8)
        spectrum = steady(panel, lambda glass: has_title(glass) and has_bar(glass))
    assert not has_bar(plain)
    pictures["now-playing"].append([plain, spectrum, volume])
