# SPDX-License-Identifier: GPL-2.0-only
"""Pictures that tell wrong settings apart.

With a wrong clock edge or bit order the module understands no command, so any ordinary
pattern gives garbage. But it also misses the command that starts a picture, and then runs
the picture's bytes. These are pictures whose bytes, once spoilt in one particular way, are
the command set's probe.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from ..graphics import Picture, Size, from_strips
from ..protocol import Probe


@dataclass(frozen=True)
class Fault:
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


def probe_frames(probe: Probe, size: Size, fault: Fault, cpha: bool,
                 lsb_first: bool) -> Iterator[Picture]:
    """Each runs the probe once, if it goes out as strips."""
    for wanted in probe.screenfuls(size):
        yield from_strips(_to_send(wanted, fault, cpha, lsb_first), size)
