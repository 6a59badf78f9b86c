# SPDX-License-Identifier: GPL-2.0-only
"""A panel's framebuffer and raw device, and finding the other programs that use them."""

import errno
import fcntl
import os
import struct
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import VfdError
from ..graphics import Picture, Size
from .panel import Panel

# The driver does not support this ioctl. It fails with EBUSY while the card has a DRM master, and
# with ENOTTY otherwise.
FBIOGET_VBLANK, VBLANK_BYTES = 0x80204612, 32
# These programs only open a DRM card on behalf of other programs.
SEAT_MANAGERS = ("systemd", "systemd-logind", "elogind", "seatd")
DISPLAY_SERVERS = ("X", "Xorg", "Xorg.bin", "cage", "gnome-shell", "kodi.bin", "kodi-gbm",
                   "kwin_wayland", "labwc", "plymouthd", "sway", "wayfire", "weston")

FBIOGET_VSCREENINFO, FBIOBLANK = 0x4600, 0x4611
FBIO_WAITFORVSYNC = 0x40044620
FB_BLANK_UNBLANK, FB_BLANK_POWERDOWN = 0, 4
VAR_SCREENINFO_BYTES = 160
# The pause after a failed wait for vsync. Our own choice, so that an animation does not spin.
RETRY_SECONDS = 0.1

NODES = Path("/dev")
VFD_IOC_SET_PACE = 0x4ed1
REPLY_BYTES = 256
# The message for each error from the raw device.
RAW_ERRORS = {
    errno.EACCES: "only root may use {node}. Use sudo.",
    errno.EPERM: "writing the module's EEPROM (its permanent memory) needs the CAP_SYS_ADMIN"
                 " permission. Use sudo, and not inside a container or service that removes this"
                 " permission.",
    errno.EBUSY: "{holder} has {node} open. Stop that program, or wait until it has finished.",
    errno.ENOENT: "{node} is missing. If you are in a container, give the container this device.",
    errno.EIO: "the connection to the module has failed, or the panel is suspended. To see the"
               " reason, run 'sudo dmesg'.",
    errno.ENODEV: "the panel has been removed. To see the remaining panels, run 'vfdctl list'.",
}


def _processes() -> dict[int, str]:
    names = {}
    for path in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            name = (path / "comm").read_text(errors="replace").strip()
            names[int(path.name)] = "".join(filter(str.isprintable, name))
    names.pop(os.getpid(), None)
    return names


def _has_open(pid: int, node: str) -> bool:
    with suppress(OSError):
        for fd in os.listdir(f"/proc/{pid}/fd"):
            # Compare the link's text, because stat() could hang on a network file system.
            with suppress(OSError):
                if os.readlink(f"/proc/{pid}/fd/{fd}").endswith(node):
                    return True
    return False


def _format_processes(processes: dict[int, str]) -> str:
    return " or ".join(f"{name} (process {pid})" for pid, name in sorted(processes.items()))


def processes_using(node: str) -> str:
    """Name the processes that have a device open, among those that this user may inspect."""
    found = {pid: name for pid, name in _processes().items() if _has_open(pid, node)}
    users = {pid: name for pid, name in found.items() if name not in SEAT_MANAGERS}
    return _format_processes(users or found)


def _has_master(fb: str) -> bool:
    """Ask through the framebuffer, because opening the card could make this process the master."""
    try:
        with open(fb, "rb") as device:
            fcntl.ioctl(device, FBIOGET_VBLANK, bytes(VBLANK_BYTES))
    except OSError as error:
        return error.errno == errno.EBUSY
    return False


def _master(card: str) -> str:
    if found := processes_using(card):
        return found
    if not os.geteuid():
        return "another program"
    servers = _format_processes({pid: name
                                 for pid, name in _processes().items() if name in DISPLAY_SERVERS})
    return f"another user's program{servers and f', probably {servers},'}"


def describe_owner(panel: Panel) -> str:
    """Name the program, if any, that hides the framebuffer's picture, and say what to do."""
    if panel.fb_name and _has_master(panel.fb):
        return (f"{_master(panel.card)} holds {panel.name} through {panel.card}. Stop that program."
                " If it is a desktop, run 'sudo vfdctl desktop off', then log out and in again.")
    node = f"/dev/{panel.raw_name}"
    if panel.raw_name and not os.geteuid() and (found := processes_using(node)):
        return f"{found} holds {panel.name} through {node}, until it closes that device."
    return ""


def lock_within(fd: int, seconds: float) -> bool:
    """Lock a file with flock(). Return False if another process still has it after `seconds`."""
    deadline = time.monotonic() + seconds
    while True:
        with suppress(BlockingIOError):
            fcntl.flock(fd, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return True
        if time.monotonic() >= deadline:
            return False
        time.sleep(0.05)


def to_pixels(picture: Picture, stride: int) -> bytearray:
    """Return the picture as grey XRGB8888 pixels, in rows of `stride` bytes."""
    greys = b"".join(row.ljust(stride // 4, b"\0") for row in picture.rows)
    pixels = bytearray(4 * len(greys))
    pixels[0::4] = pixels[1::4] = pixels[2::4] = greys
    return pixels


class Framebuffer:
    def __init__(self, path: str) -> None:
        self.path = Path(path)
        with open(self.path, "rb") as device:
            info = fcntl.ioctl(device, FBIOGET_VSCREENINFO, bytes(VAR_SCREENINFO_BYTES))
        width, height, _, _, _, top, bits = struct.unpack_from("7I", info)
        if bits != 32:
            raise VfdError(f"{self.path} has {bits} bits per pixel, which vfdctl cannot draw."
                           " Remove the colour depth from the kernel's video= option, and reboot.")
        self.size: Size = (width, height)
        self.stride = int(Path("/sys/class/graphics", self.path.name, "stride").read_text())
        self.offset: int = top * self.stride

    def read(self) -> bytes:
        with open(self.path, "rb") as device:
            device.seek(self.offset)
            return device.read(self.stride * self.size[1])

    def write(self, data: bytes) -> None:
        # Use a single write(), so that the driver never sends a half-drawn frame.
        with open(self.path, "r+b", buffering=0) as device:
            device.seek(self.offset)
            device.write(data)

    def encode(self, picture: Picture) -> bytes:
        return bytes(to_pixels(picture.centred(self.size), self.stride))

    def show(self, picture: Picture) -> None:
        self.write(self.encode(picture))

    def wait(self) -> None:
        """Wait until the display shows what was written, and for at least one frame period."""
        with open(self.path, "rb") as device:
            try:
                fcntl.ioctl(device, FBIO_WAITFORVSYNC, bytes(4))
            except OSError as error:
                # A compositor has taken the card, or the link is stuck. Both may be temporary.
                if error.errno not in (errno.EBUSY, errno.ETIMEDOUT):
                    raise
                time.sleep(RETRY_SECONDS)

    @contextmanager
    def opened(self) -> Iterator[Callable[[Picture], None]]:
        """Yield a quick way to show a picture of the full size, and to wait until it is shown."""
        def show_and_wait(picture: Picture) -> None:
            os.pwrite(device.fileno(), to_pixels(picture, self.stride), self.offset)
            # Unlike FBIO_WAITFORVSYNC, this sleeps only once however long the frame takes.
            os.fsync(device.fileno())

        with open(self.path, "r+b", buffering=0) as device:
            yield show_and_wait

    def set_blanked(self, is_blanked: bool) -> None:
        with open(self.path, "rb") as device:
            fcntl.ioctl(device, FBIOBLANK, FB_BLANK_POWERDOWN if is_blanked else FB_BLANK_UNBLANK)

    def unblank(self) -> None:
        self.set_blanked(False)


class RawFile:
    def __init__(self, fd: int) -> None:
        self._fd = fd

    def write(self, data: bytes) -> None:
        while data:
            data = data[os.write(self._fd, data):]

    def read(self) -> bytes:
        """Return the replies that have come, without waiting."""
        with suppress(BlockingIOError):
            return os.read(self._fd, REPLY_BYTES)
        return b""

    def set_pace(self, percent: int) -> None:
        """From now on, the driver waits this share of its usual time after each byte."""
        fcntl.ioctl(self._fd, VFD_IOC_SET_PACE, percent)


class RawDevice:
    """A panel's raw device. It is open only while sending, because no frame is drawn meanwhile."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel

    def _node(self) -> Path:
        if name := self._panel.raw_name:
            return NODES / name
        raise VfdError(f"{self._panel.name} has no raw device. Build the driver with"
                       " CONFIG_DRM_NORITAKE_VFD_RAW, as 'make install' does.")

    @contextmanager
    def opened(self, flags: int = os.O_RDWR | os.O_NONBLOCK) -> Iterator["RawFile"]:
        node = self._node()
        try:
            fd = os.open(node, flags)
            try:
                yield RawFile(fd)
            finally:
                os.close(fd)
        except OSError as error:
            advice = RAW_ERRORS.get(error.errno or 0, "{node}: {cause}. See 'sudo dmesg'.")
            holder = processes_using(str(node)) or "another program"
            raise VfdError(advice.format(node=node, cause=error.strerror, holder=holder)) from None

    def send(self, data: bytes, closing: bytes = b"") -> None:
        """Send commands. The driver checks each write() as a whole, so a refused one sends nothing.

        `closing` is sent even if sending `data` fails or is interrupted.
        """
        with self.opened(os.O_WRONLY) as file:
            try:
                file.write(data)
            finally:
                file.write(closing)

    def frame_macro(self) -> bytes:
        """Return the commands that draw the current frame on a dark display, for use as a macro."""
        node = self._node()
        try:
            return bytes.fromhex(self._panel["frame_macro"])
        except PermissionError:
            raise VfdError(RAW_ERRORS[errno.EACCES].format(node=node)) from None
