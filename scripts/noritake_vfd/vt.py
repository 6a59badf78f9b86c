# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's virtual consoles."""

import fcntl
import os
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .panel import Panel

CONSOLES = range(1, 64)
FBIOGET_CON2FBMAP, FBIOPUT_CON2FBMAP = 0x460F, 0x4610
KDSETMODE, KDGETMODE = 0x4B3A, 0x4B3B
KD_TEXT, KD_GRAPHICS = 0, 1
VT_ACTIVATE = 0x5606
CON2FBMAP = struct.Struct("Ii")


@contextmanager
def _opened(path: str) -> Iterator[int]:
    fd = os.open(path, os.O_RDWR | os.O_NOCTTY)
    try:
        yield fd
    finally:
        os.close(fd)


def _ask_fbcon(panel: Panel, request: int, console: int, fb: int) -> int:
    # Any framebuffer takes these requests for all of them.
    with _opened(panel.fb) as fd:
        return int(CON2FBMAP.unpack(fcntl.ioctl(fd, request, CON2FBMAP.pack(console, fb)))[1])


def has_fbcon() -> bool:
    return Path("/sys/class/graphics/fbcon").exists()


def framebuffer(panel: Panel, console: int) -> str:
    """The framebuffer that draws `console`, or nothing."""
    if not has_fbcon():
        return ""
    number = _ask_fbcon(panel, FBIOGET_CON2FBMAP, console, 0)
    return f"/dev/fb{number}" if Path(f"/sys/class/graphics/fb{number}").exists() else ""


def move(panel: Panel, console: int, fb: str) -> None:
    _ask_fbcon(panel, FBIOPUT_CON2FBMAP, console, int(fb.removeprefix("/dev/fb")))


def active() -> int:
    return int(Path("/sys/class/tty/tty0/active").read_text().removeprefix("tty"))


def _fbcon_switches() -> list[Path]:
    return [each / "bind" for each in Path("/sys/class/vtconsole").glob("vtcon*")
            if "frame buffer" in (each / "name").read_text()]


def is_bound() -> bool:
    return any(int(switch.read_text()) for switch in _fbcon_switches())


def unbind() -> None:
    """No console is drawn from now on, until one is moved."""
    for switch in _fbcon_switches():
        switch.write_text("0")


def is_showing(panel: Panel) -> bool:
    return is_bound() and framebuffer(panel, active()) == panel.fb


def is_text(console: int) -> bool:
    with _opened(f"/dev/tty{console}") as fd:
        return bool(struct.unpack("i", fcntl.ioctl(fd, KDGETMODE, bytes(4)))[0] == KD_TEXT)


def activate(console: int) -> None:
    with _opened(f"/dev/tty{console}") as fd:
        fcntl.ioctl(fd, VT_ACTIVATE, console)


@contextmanager
def kept_off(panel: Panel) -> Iterator[None]:
    """Stops the console from drawing meanwhile, if it is on the panel."""
    if not is_showing(panel) or not is_text(active()):
        yield
        return
    with _opened(f"/dev/tty{active()}") as fd:
        fcntl.ioctl(fd, KDSETMODE, KD_GRAPHICS)
        try:
            yield
        finally:
            fcntl.ioctl(fd, KDSETMODE, KD_TEXT)
