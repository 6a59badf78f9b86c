# SPDX-License-Identifier: GPL-2.0-only
"""Pictures that tell a K610's wrong settings apart.

With a wrong clock edge or bit order the module understands no command, so any ordinary
pattern gives garbage. But it also misses the command that starts a picture, as old firmware
does, and then runs the picture's bytes. A probe is a picture whose bytes, once spoilt in
one particular way, are the command that inverts a block.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from .picture import Picture, Size

HOME, INVERT_AREA = 0x0B, 0x13
# Each byte here ends in two equal bits and starts with two, so a shifted wire can deliver it.
BLINK = bytes((INVERT_AREA, 32, 0, 63, 15))
STRIP = 8
# An unchanged frame is not sent, so the command moves from frame to frame.
POSITIONS = range(64, 72)


@dataclass(frozen=True)
class Fault:
    """With neither, the wire is right and the firmware lacks the picture command."""

    clock_edge: bool = False
    bit_order: bool = False


def _mirrored(data: bytes) -> bytes:
    return bytes(int(f"{byte:08b}"[::-1], 2) for byte in data)


def _unshifted(wanted: bytes, cpha: bool) -> bytes:
    if cpha:
        # The module samples half a clock early, and gets the bit before.
        return bytes((byte << 1 | after >> 7) & 0xFF
                     for byte, after in zip(wanted, wanted[1:] + wanted[-1:]))
    # Half a clock late it gets the next bit, and the last one twice.
    return bytes(byte >> 1 for byte in wanted)


def _to_send(data: bytes, fault: Fault, cpha: bool, lsb_first: bool) -> bytes:
    """Works backwards: through the module's bit order, the wire, and the driver's order."""
    if lsb_first != fault.bit_order:
        data = _mirrored(data)
    if fault.clock_edge:
        data = _unshifted(data, cpha)
    return _mirrored(data) if lsb_first else data


def frames(size: Size, fault: Fault, cpha: bool, lsb_first: bool) -> Iterator[Picture]:
    """Each inverts the block once, if it goes out as strips of upright bytes, bit 7 on top."""
    width, height = size
    strips = height // STRIP
    for position in POSITIONS:
        # Home fills the rest: it ends what the spoilt header began, and draws nothing.
        lead = bytes([HOME]) * (width * (strips - 1) + position)
        wanted = (lead + BLINK).ljust(width * strips, bytes([HOME]))
        data = _to_send(wanted, fault, cpha, lsb_first)
        yield Picture.of_dots(size, lambda x, y: data[y // STRIP * width + x] << y % STRIP & 0x80)
