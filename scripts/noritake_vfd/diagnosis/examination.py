# SPDX-License-Identifier: GPL-2.0-only
"""The patterns and the questions that show whether a panel works, in their order."""

from ..errors import VfdError
from ..graphics import Picture, Size
from .bench import Bench, Pattern
from .probes import Fault, probe_frames
from .setup import Setup
from .verdicts import lost_bytes, mixed_up, no_picture, probed_fault, wrong_shapes

SPI_FAULTS = (Fault(clock_edge=True), Fault(bit_order=True), Fault(True, True))


def _top_half(size: Size) -> Pattern:
    # Only 00H, FFH and on 40 rows F0H, so that no spoilt byte is a command that writes the EEPROM.
    return Pattern([Picture.of_dots(size, lambda x, y: y < size[1] // 2)])


def _is_blemish(x: int, y: int) -> bool:
    """A block to invert, a dot, and a ragged column that suits horizontal bytes."""
    return x in range(2, 16) and y in range(1, 13) or (x, y) == (19, 6) or (
        x in range(22, 30) and (x * x + 3 * y) % 5 < 2)


def _mending(size: Size) -> Pattern:
    """The planner mends a chequerboard and clears half of it, so any wrong dot stands out."""
    spoilt = Picture.of_dots(size, lambda x, y: (x + y + _is_blemish(x, y)) % 2)
    return Pattern([Picture.chequered(size, (size[0] // 2, size[1]))], whole=False, start=spoilt)


def _why_wrong(setup: Setup, bench: Bench) -> str:
    if mixup := setup.habits.mixup:
        question = mixup.question_with if setup.is_set(mixup.parameter) else mixup.question_without
        if bench.sees(question, _top_half(setup.size)):
            return mixed_up(setup, mixup)
    if (probe := setup.habits.probe) and setup.bus == "SPI":
        _, cpha = setup.spi_mode
        for fault in SPI_FAULTS:
            frames = probe_frames(probe, setup.size, fault, cpha, setup.lsb_first)
            if bench.sees(f"Ignore any garbage. Does {probe.sign}?", Pattern(frames)):
                return probed_fault(setup, fault)
    return no_picture(setup)


def examine(setup: Setup, bench: Bench) -> None:
    """Returns if the panel works. Otherwise the error is the verdict."""
    if not bench.sees("Is the top half lit and the bottom half dark?", _top_half(setup.size)):
        raise VfdError(_why_wrong(setup, bench))
    # A byte that is lost or doubled breaks the rhythm from there on.
    if not bench.sees("Is there a fine, even chequerboard from edge to edge?",
                      Pattern([Picture.chequered(setup.size)])):
        raise VfdError(lost_bytes(setup))
    if not bench.sees("Is the left half an even chequerboard, and the right dark to the last dot?",
                      _mending(setup.size)):
        raise VfdError(wrong_shapes(setup))
