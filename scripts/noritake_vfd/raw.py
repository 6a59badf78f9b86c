# SPDX-License-Identifier: GPL-2.0-only
"""Writes a module's own commands to its /dev/vfdN."""

import errno
import os
import sys
from collections.abc import Callable
from pathlib import Path

from . import VfdError, vt
from .models import Model, model_of, require
from .panel import Panel, choose

NODES = Path("/dev")
# A K610 starts in hex mode, which would take 60H in any operand for a prefix.
BINARY_MODE = b"\x1b\x42"
LOCK, UNLOCK = b"\x1b\x4c", b"\x1b\x55"
ADVICE = {
    errno.EACCES: "{node} is for root alone. Use sudo.",
    errno.EPERM: "writing the module's EEPROM needs CAP_SYS_ADMIN. Use sudo, outside any"
                 " container or service that drops it.",
    errno.EBUSY: "another program has {node} open. 'sudo fuser -v {node}' names it.",
    errno.ENOENT: "{node} is missing. In a container, pass it in.",
    errno.EIO: "the link has failed, or the panel is suspended. 'sudo dmesg' gives the reason.",
    errno.ENODEV: "the driver has let go of the panel. See 'vfdctl list'.",
}


class Channel:
    """Holds the node only while it sends, since frames wait for as long as it is open."""

    def __init__(self, panel: Panel) -> None:
        self.panel = panel
        self.model = model_of(panel)

    @classmethod
    def with_feature(cls, word: str | None, feature: str,
                     has: Callable[[Model], object]) -> "Channel":
        channel = cls(choose(word))
        require(channel.model, feature, has)
        return channel

    @property
    def node(self) -> Path:
        if name := self.panel.child("misc/vfd*"):
            return NODES / name
        raise VfdError(f"{self.panel.name} has no raw device. Build the driver with"
                       " CONFIG_DRM_NORITAKE_VFD_RAW, as 'make install' does.")

    def send(self, commands: bytes, closing: bytes = b"") -> None:
        """The driver checks a write as a whole, so a refused one sends nothing."""
        node = self.node
        data = (BINARY_MODE if self.model.is_k610 else b"") + commands
        try:
            fd = os.open(node, os.O_WRONLY)
            try:
                _write(fd, data, closing)
            finally:
                os.close(fd)
        except OSError as error:
            advice = ADVICE.get(error.errno or 0, "{node}: {cause}. See 'sudo dmesg'.")
            raise VfdError(advice.format(node=node, cause=error.strerror)) from None

    def show(self, commands: bytes) -> None:
        self.send(commands)
        if self.panel.child("graphics/fb*") and vt.is_showing(self.panel):
            print("vfdctl: the console is on this panel, and its next change will undo this."
                  " 'sudo vfdctl console --back' moves it away.", file=sys.stderr)

    def store(self, commands: bytes) -> None:
        """Sends commands that write the EEPROM, and leaves a locked one locked."""
        if self.panel.has("noritake,lock-eeprom"):
            self.send(UNLOCK + commands, closing=LOCK)
        else:
            self.send(commands)

    def frame(self) -> bytes:
        """The commands that draw the present frame on a K610's dark glass."""
        node = self.node
        try:
            return bytes.fromhex(self.panel["frame_macro"])
        except PermissionError:
            raise VfdError(ADVICE[errno.EACCES].format(node=node)) from None


def _write(fd: int, data: bytes, closing: bytes) -> None:
    try:
        while data:
            data = data[os.write(fd, data):]
    finally:
        if closing:
            os.write(fd, closing)
