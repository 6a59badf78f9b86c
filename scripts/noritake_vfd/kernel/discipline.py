# SPDX-License-Identifier: GPL-2.0-only
"""The driver's line discipline: loads it, and has it make a panel on a port."""

import errno
import fcntl
import os
import select
import shutil
import signal
import struct
import subprocess
import termios
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ..errors import VfdError
from .evidence import warnings_from_now
from .panel import ATTACHED, ATTACHED_DEVICES, Panel
from .ports import Port

NAME, MODULE = "noritake-vfd", "noritake-vfd-tty"
# N_DEVELOPMENT, and some that are reserved for disciplines which no kernel from 6.1 on has.
DEFAULT_NUMBER, SPARE_NUMBERS = 29, (8, 10, 12)
MODPROBE_SECONDS = 60
DRAIN_SECONDS = 5
ROOT_ONLY = "attaching needs root, with CAP_SYS_ADMIN. Use sudo."

# As in bus/request.h.
PROPERTY, MOST_PROPERTIES = struct.Struct("=32s32sI16I"), 32
HEAD = struct.Struct("=3I")
REQUEST_BYTES = HEAD.size + MOST_PROPERTIES * PROPERTY.size
IOC_ATTACH = 1 << 30 | REQUEST_BYTES << 16 | ord("N") << 8 | 0xD0

# A struct serial_struct has its flags in the fifth int.
SERIAL_BYTES, SERIAL_FLAGS, ASYNC_LOW_LATENCY = 128, 4, 1 << 13

Properties = Mapping[str, str | tuple[int, ...]]


def _disciplines() -> dict[int, str]:
    lines = Path("/proc/tty/ldiscs").read_text().splitlines()
    return {int(number): name.strip() for name, number in (each.rsplit(None, 1) for each in lines)}


def _cure(reason: str) -> str:
    if "Key was rejected" in reason:
        return ("Secure Boot needs DKMS's key: run 'sudo mokutil --import /var/lib/dkms/mok.pub',"
                " and reboot.")
    if "Unknown symbol" in reason or "Invalid argument" in reason:
        return "An older version of the driver is still loaded. Reboot."
    return "Run 'sudo make install', or for a new kernel 'sudo dkms autoinstall'."


def _modprobe(number: int) -> None:
    program = shutil.which("modprobe", path=f"{os.environ.get('PATH', '')}:/usr/sbin:/sbin")
    try:
        subprocess.run([program or "modprobe", MODULE, f"ldisc={number}"], check=True, text=True,
                       capture_output=True, timeout=MODPROBE_SECONDS)
    except (OSError, subprocess.SubprocessError) as error:
        reason = str(getattr(error, "stderr", "") or error).strip()
        raise VfdError(f"cannot load {MODULE}: {reason}. {_cure(reason)}") from None


def load_discipline(wanted: int | None) -> int:
    """Returns its number. The kernel would let it replace another, so look first."""
    if os.geteuid():
        raise VfdError(ROOT_ONLY)
    number, loaded = wanted or DEFAULT_NUMBER, Path("/sys/module/noritake_vfd_tty/parameters/ldisc")
    if loaded.exists():
        number = int(loaded.read_text())
    if number not in _disciplines():
        # Also waits for a load that another vfdctl has begun.
        _modprobe(number)
        number = int(loaded.read_text())

    present = _disciplines()
    if present.get(number) == NAME:
        return number
    unload = f"run 'sudo rmmod {MODULE}' and try again"
    if number not in present:
        raise VfdError(f"another module has taken line discipline {number} from {MODULE}, and left"
                       f" it empty. Please {unload}.")
    spare = " or ".join(f"ldisc={each}" for each in SPARE_NUMBERS if each not in present)
    # Unloading ours clears the number, whoever has it by then.
    raise VfdError(f"line discipline {number} is taken by {present[number]}. " + (
        f"Unload that, {unload}, with {spare} if both are needed." if loaded.exists() else
        f"Unload that, or add {spare or 'ldisc= with a free number'}."))


def pack_request(properties: Properties, latency_ms: int, powered_seconds: float) -> bytes:
    request = HEAD.pack(latency_ms * 1000, min(int(powered_seconds * 1000), 2**32 - 1),
                        len(properties))
    for name, value in properties.items():
        text, cells = (value, ()) if isinstance(value, str) else ("", value)
        request += PROPERTY.pack(name.encode(), text.encode(), len(cells), *cells,
                                 *[0] * (16 - len(cells)))
    return request.ljust(REQUEST_BYTES, b"\0")


def _describe(name: str, properties: Properties, words: Sequence[str]) -> None:
    """Leaves the properties for other commands, in the form that sysfs gives a node."""
    folder = ATTACHED / name
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "node").mkdir(parents=True)
    (folder / "words").write_text("\n".join(words))
    for key, value in properties.items():
        (folder / "node" / key).write_bytes(f"{value}\0".encode() if isinstance(value, str) else
                                            struct.pack(f">{len(value)}I", *value))


def _ask_for_quick_replies(tty: int) -> None:
    """Or an FTDI chip holds each for 16 ms, and the link waits for it."""
    with suppress(OSError):
        serial = bytearray(SERIAL_BYTES)
        fcntl.ioctl(tty, termios.TIOCGSERIAL, serial)
        memoryview(serial).cast("i")[SERIAL_FLAGS] |= ASYNC_LOW_LATENCY
        fcntl.ioctl(tty, termios.TIOCSSERIAL, serial)


def _give_up(number: int, frame: object) -> None:
    raise TimeoutError(errno.ETIMEDOUT, "it does not send what it was given before")


def _set_discipline(tty: int, number: int) -> None:
    """The kernel first waits for the port to drain, with no limit."""
    before = signal.signal(signal.SIGALRM, _give_up)
    signal.alarm(DRAIN_SECONDS)
    try:
        fcntl.ioctl(tty, termios.TIOCSETD, struct.pack("i", number))
    finally:
        signal.alarm(0)
        signal.signal(signal.SIGALRM, before)


def _give_back(tty: int) -> None:
    # A port that has hung up has forgotten both.
    with suppress(OSError):
        fcntl.ioctl(tty, termios.TIOCNXCL)
        _set_discipline(tty, 0)


@dataclass(frozen=True)
class Attached:
    panel: Panel
    # What the driver has said of it.
    remarks: list[str]
    _keeper: int

    def ends_within(self, seconds: float) -> bool:
        watch = select.poll()
        watch.register(self._keeper, select.POLLHUP)
        return bool(watch.poll(seconds * 1000))


def _take(port: Port, number: int, undo: ExitStack) -> int:
    try:
        tty = os.open(port.node, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK)
        undo.callback(os.close, tty)
        # Against a second vfdctl, and the terminal programs that honour it.
        fcntl.flock(tty, fcntl.LOCK_EX | fcntl.LOCK_NB)
        undo.callback(_give_back, tty)
        # At once, since a new port echoes whatever the module sends.
        _set_discipline(tty, number)
        fcntl.ioctl(tty, termios.TIOCEXCL)
    except PermissionError:
        raise VfdError(ROOT_ONLY) from None
    except BlockingIOError:
        raise VfdError(f"another program has locked {port.node}. End it.") from None
    except OSError as error:
        raise VfdError(f"{port.node} will not take a panel: {error.strerror}.") from None
    return tty


@contextmanager
def attached(port: Port, number: int, properties: Properties, latency_ms: int,
             words: Sequence[str]) -> Iterator[Attached]:
    """The panel goes with the block, or with this process."""
    name, request = port.name, pack_request(properties, latency_ms, port.powered_seconds)
    with ExitStack() as undo:
        tty = _take(port, number, undo)
        _ask_for_quick_replies(tty)
        undo.callback(shutil.rmtree, ATTACHED / name, ignore_errors=True)
        _describe(name, properties, words)
        with warnings_from_now(name) as warnings:
            try:
                keeper = fcntl.ioctl(tty, IOC_ATTACH, bytearray(request))
            except OSError as error:
                raise VfdError(f"the driver refuses {port.node}:"
                               f" {'; '.join(warnings()) or error.strerror}.") from None
            undo.callback(os.close, keeper)
            remarks = warnings()
        yield Attached(Panel((ATTACHED_DEVICES / name).resolve()), remarks, keeper)
