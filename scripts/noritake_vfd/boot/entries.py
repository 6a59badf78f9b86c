# SPDX-License-Identifier: GPL-2.0-only
"""A panel's entry in config.txt: its overlay's line, and the lines that belong to that."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from .lines import Line
from .overlays import Overlay
from .part_numbers import OVERLAYS
from .wiring import Wiring

# The firmware drops the rest.
LONGEST_LINE = 98
# Without this, later dtparam lines would be the overlay's too.
CLOSER = "dtoverlay="
MARK = "# Noritake VFD: the lines down to the bare dtoverlay= are from 'vfdctl setup'"
# What vfdctl puts between the mark and the overlay.
HELPER = (r"(enable_uart=[01]|gpio=\d+=(a3|op,dh)"
          r"|dtoverlay=(disable-bt|(spi\d-\dcs|uart\d|i2c\d|i2c-gpio)(-pi5)?(,.*)?))$")
# The board's own tree has these too.
BOARD_PARAMETERS = ("uart0", "uart1", "i2c", "i2c0", "i2c1")


@dataclass
class Entry:
    overlay: Overlay
    head: Line
    words: list[str]
    # The mark, and the lines for the bus's sake.
    helpers: list[Line]
    # Each dtparam line with some of `words`, and the words on it that are meant for the board.
    continued: dict[Line, list[str]] = field(default_factory=dict)
    closer: Line | None = None

    @property
    def wiring(self) -> Wiring:
        return Wiring(self.overlay, tuple(self.words))


def entry_lines(overlay: str, words: Iterable[str]) -> list[str]:
    lines = [f"dtoverlay={overlay}"]
    for word in words:
        if len(f"{lines[-1]},{word}") <= LONGEST_LINE:
            lines[-1] += f",{word}"
        else:
            lines.append(f"dtparam={word}")
    return [*lines, CLOSER]


def _helpers(above: Sequence[Line]) -> list[Line]:
    for count, line in enumerate(reversed(above), 1):
        if line.text == MARK:
            return list(above[-count:])
        if not line.has(HELPER):
            break
    return []


def _continue(entry: Entry, below: Sequence[Line]) -> None:
    scope = []
    for line in below:
        if line.section != entry.head.section or line.key == "dtoverlay":
            if line.section == entry.head.section and not line.value:
                entry.closer = line
            break
        scope += [line] * (line.key == "dtparam")

    def is_own(word: str) -> bool:
        name, has_value, _ = word.partition("=")
        # raspi-config appends the likes of dtparam=uart0=on, whatever stands above.
        return name in entry.overlay and not (
            has_value and name in BOARD_PARAMETERS and not entry.closer)

    for line in scope:
        if own := list(filter(is_own, line.words)):
            entry.words += own
            entry.continued[line] = [word for word in line.words if word not in own]


def find_entries(lines: Sequence[Line]) -> list[Entry]:
    overlays, entries = {overlay.name: overlay for overlay in OVERLAYS}, []
    for at, line in enumerate(lines):
        name, *words = line.words or [""]
        name = name.lower().removesuffix(".dtbo")
        if line.key == "dtoverlay" and name in overlays:
            entries.append(Entry(overlays[name], line, words, _helpers(lines[:at])))
            _continue(entries[-1], lines[at + 1:])
    return entries
