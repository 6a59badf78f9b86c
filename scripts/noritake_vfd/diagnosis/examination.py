# SPDX-License-Identifier: GPL-2.0-only
"""The patterns and the questions, in their order."""

from collections.abc import Callable, Iterable
from typing import TypeAlias

from ..errors import VfdError
from ..graphics import Picture, Size
from .probes import Fault, probe_frames
from .setup import Setup
from .verdicts import lost_bytes, no_picture, probed_fault, wrong_byte_order

# Shows the frames in turn, and returns the answer to the question.
Sees: TypeAlias = Callable[[str, Iterable[Picture]], bool]

SPI_FAULTS = (Fault(clock_edge=True), Fault(bit_order=True), Fault(True, True))


def _top_half(size: Size) -> Picture:
    # Only 00H and FFH, so that no spoilt byte is a command that writes the EEPROM.
    return Picture.of_dots(size, lambda x, y: y < size[1] // 2)


def _possible_faults(setup: Setup) -> list[Fault]:
    old_firmware = [] if setup.has("noritake,strip-writes") else [Fault()]
    return [*SPI_FAULTS, *old_firmware] if setup.bus == "SPI" else old_firmware


def _why_wrong(setup: Setup, sees: Sees) -> str:
    if setup.habits.has_column_order:
        looks = ("Are there fine upright stripes" if setup.has("noritake,column-order")
                 else "Is the left half lit and the right half dark")
        if sees(f"{looks}?", [_top_half(setup.size)]):
            return wrong_byte_order(setup)
    if probe := setup.habits.probe:
        _, cpha = setup.spi_mode
        for fault in _possible_faults(setup):
            if sees(f"Ignore any garbage. Does {probe.sign}?",
                    probe_frames(probe, setup.size, fault, cpha, setup.lsb_first)):
                return probed_fault(setup, fault, probe.picture_firmware)
    return no_picture(setup)


def examine(setup: Setup, sees: Sees) -> None:
    """Returns if the panel works. Otherwise the error is the verdict."""
    if not sees("Is the top half lit and the bottom half dark?", [_top_half(setup.size)]):
        raise VfdError(_why_wrong(setup, sees))
    # A byte that is lost or doubled breaks the rhythm from there on.
    board = Picture.of_dots(setup.size, lambda x, y: (x + y) % 2)
    if not sees("Is there a fine, even chequerboard from edge to edge?", [board]):
        raise VfdError(lost_bytes(setup.bus))
