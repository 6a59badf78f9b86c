# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi's config.txt."""

import re
from contextlib import suppress
from pathlib import Path

PLACES = (Path("/boot/firmware/config.txt"), Path("/boot/config.txt"))


def overlay_parameters(overlay: str) -> list[str] | None:
    """The words after the overlay's name, if exactly one line loads it."""
    entry = re.compile(rf"^[ \t]*dtoverlay={re.escape(overlay)}(?:[,:](.*)|[ \t]*)$", re.MULTILINE)
    for place in PLACES:
        with suppress(OSError):
            found = entry.findall(place.read_text("utf-8-sig", errors="replace"))
            return re.findall(r"[^,\s]+", found[0]) if len(found) == 1 else None
    return None
