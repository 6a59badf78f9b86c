# SPDX-License-Identifier: GPL-2.0-only
"""Serial ports: which there are, and whether one is fit for a module."""

import os
import stat
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import VfdError
from .holders import openers
from .panel import ATTACHED_DEVICES

TTYS = Path("/sys/class/tty")
BY_ID = Path("/dev/serial/by-id")
PTY_MAJORS = range(136, 144)
PC_MOST_BAUD = 115200
# An adapter has a byte within a millisecond or two, but no driver promises that. This covers
# the 16 ms for which an FTDI chip holds bytes the other way, and most programs behind a pty.
ADAPTER_LATENCY_MS = 20


def _read(path: Path) -> str:
    with suppress(OSError):
        return path.read_text().strip()
    return ""


def _is_port(folder: Path) -> bool:
    """The serial core also offers ports with nothing behind them, which have the type 0."""
    return ((folder / "device").exists() or folder.name.startswith(("hvc", "rfcomm"))) and (
        _read(folder / "type") != "0")


def _consoles() -> list[str]:
    return _read(TTYS / "console/active").split()


@dataclass(frozen=True)
class Port:
    node: Path
    # Its folder in sysfs, which a pty lacks.
    folder: Path | None

    @property
    def name(self) -> str:
        """The kernel's, which the panel takes."""
        if self.folder:
            return self.folder.name
        number = self.node.stat().st_rdev
        return f"pts{(os.major(number) - PTY_MAJORS[0]) * 256 + os.minor(number)}"

    @property
    def by_id(self) -> Path | None:
        return next((link for link in sorted(BY_ID.glob("*")) if link.resolve() == self.node), None)

    @property
    def is_usb(self) -> bool:
        above = self.folder.parents if self.folder else ()
        return any((each / "idVendor").exists() for each in above)

    @property
    def latency_ms(self) -> int:
        """A UART of the serial core sends what it is given at once."""
        is_uart = self.folder and (self.folder / "uartclk").exists() and not self.is_usb
        return 0 if is_uart else ADAPTER_LATENCY_MS

    @property
    def powered_seconds(self) -> float:
        """A module may take its supply from an adapter, and have started only with that."""
        return max(time.time() - self.node.stat().st_ctime, 0) if self.is_usb else time.monotonic()

    def can_do(self, baud: int) -> bool:
        """A PC's UART takes the nearest whole divisor, and reports the rate that was asked for."""
        is_pcs = self.folder and _read(self.folder / "uartclk") == str(16 * PC_MOST_BAUD)
        return not is_pcs or PC_MOST_BAUD % baud == 0

    def require_free(self) -> None:
        if self.name in _consoles():
            raise VfdError(f"{self.node} is the kernel's console, whose messages the module would"
                           " run as commands. Take it off console=, or use another port.")
        if (ATTACHED_DEVICES / self.name).exists():
            raise VfdError(f"{self.node} has a panel already. End the vfdctl that attached it.")
        # Whoever serves a pty may keep both of its ends open.
        if self.folder and (others := openers(str(self.node))):
            raise VfdError(f"{others} has {self.node} open, and whatever it sends runs as commands."
                           " End it, and keep it off this port.")


def _offer() -> str:
    ports = [Port(Path("/dev", path.name), path.resolve()) for path in sorted(TTYS.glob("*"))
             if _is_port(path) and path.name not in _consoles()]
    names = ", ".join(f"{port.node}{f' ({port.by_id})' if port.by_id else ''}" for port in ports)
    return (f"The serial ports here are {names}." if ports else
            "There is no free serial port here. Plug the adapter in, and see 'sudo dmesg'.")


def find_port(path: str) -> Port:
    node = Path(path if "/" in path else f"/dev/{path}").resolve()
    if not path or not node.exists():
        raise VfdError(f"there is no port '{path}'. {_offer()}")
    found = node.stat()
    if stat.S_ISCHR(found.st_mode):
        major, minor = os.major(found.st_rdev), os.minor(found.st_rdev)
        if major in PTY_MAJORS:
            return Port(node, None)
        folder = Path(f"/sys/dev/char/{major}:{minor}").resolve()
        if (TTYS / folder.name).resolve() == folder and _is_port(folder):
            return Port(node, folder)
    raise VfdError(f"{path} is not a serial port. {_offer()}")
