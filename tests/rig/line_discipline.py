# SPDX-License-Identifier: GPL-2.0-only
"""Attaches a panel to a tty through the line discipline, with the agent in vfdctl's place."""

import os
import re
import struct
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from . import agent
from .agent import SCRATCH
from .guest import SYS_IOCTL, Guest
from .models import Model

N_DEVELOPMENT = 29
TIOCSETD, TIOCGPTN, TIOCSPTLCK = 0x5423, 0x80045430, 0x40045431
VIRTUAL = "/sys/devices/vfd-tty/virtual9"
IOC_ATTACH = 0x508C_4ED0
REQUEST_BYTES = IOC_ATTACH >> 16 & 0x3FFF
SINCE_BOOT = 0xFFFF_FFFF


def request(model: Model, source: str = "", latency_ms: int = 20,
            powered_ms: int = SINCE_BOOT) -> bytes:
    """Pack an attach request. `source` has properties in device tree syntax."""
    found = re.findall(r'([\w,-]+)(?: = (?:"([^"]*)"|<([^>]*)>))?;',
                       f'compatible = "{model.compatible}"; {source}')
    data = struct.pack("<3I", latency_ms * 1000, powered_ms, len(found))
    for name, text, words in found:
        cells = [int(word, 0) for word in words.split()]
        data += struct.pack(f"<32s32sI{len(cells)}I{64 - 4 * len(cells)}x", name.encode(),
                            text.encode(), len(cells), *cells)
    return data.ljust(REQUEST_BYTES, b"\0")


def take(guest: Guest, path: str) -> int:
    """Open the tty and set the line discipline. Return the file descriptor."""
    guest.run("modprobe noritake-vfd-tty")
    tty = guest.open(path, os.O_RDWR | os.O_NONBLOCK)
    try:
        guest.ioctl(tty, TIOCSETD, struct.pack("<i", N_DEVELOPMENT))
    except OSError:
        guest.close(tty)
        raise
    return tty


def attach(guest: Guest, tty: int, packed: bytes) -> int:
    """Attach a panel. Return a file descriptor; closing it detaches the panel."""
    return guest.call(agent.poke(SCRATCH, packed),
                      agent.syscall(SYS_IOCTL, tty, IOC_ATTACH, SCRATCH)).result


def open_pty(guest: Guest) -> tuple[int, str]:
    """Open a new pty. Return the master's file descriptor and the slave's path."""
    guest.run("[ -e /dev/pts/ptmx ] || { mkdir -p /dev/pts && mount -t devpts none /dev/pts; }")
    master = guest.open("/dev/ptmx")
    guest.ioctl(master, TIOCSPTLCK, bytes(4))
    return master, f"/dev/pts/{struct.unpack('<I', guest.ioctl(master, TIOCGPTN, bytes(4)))[0]}"


@contextmanager
def virtual(guest: Guest, model: Model, bus: str, source: str = "") -> Iterator[tuple[int, str]]:
    """Make the panel VIRTUAL, which has no module. Yield the pty's master and the framebuffer."""
    packed = request(model, f'noritake,virtual = "{bus}"; label = "virtual9"; {source}', 0)
    with ExitStack() as files:
        master, path = open_pty(guest)
        files.callback(guest.close, master)
        files.callback(guest.close, tty := take(guest, path))
        files.callback(guest.close, attach(guest, tty, packed))
        guest.put(f"{VIRTUAL}/vfd/refresh_interval", 0)
        yield master, "/dev/" + guest.run(f"ls {VIRTUAL}/graphics")
