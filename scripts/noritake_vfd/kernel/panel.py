# SPDX-License-Identifier: GPL-2.0-only
"""One panel's folder in sysfs."""

import os
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..errors import VfdError

BUSES = {"spi": "SPI", "serial": "UART", "vfd-tty": "UART", "i2c": "I2C", "platform": "parallel"}
# The panels of 'vfdctl attach', and for each what that was given.
ATTACHED_DEVICES = Path("/sys/bus/vfd-tty/devices")
ATTACHED = Path("/run/vfdctl/attached")
NOBODY = 65534


def _write_unprivileged(path: Path, text: str) -> None:
    with open(path, "wb", buffering=0) as file, ExitStack() as restore:
        if os.geteuid() == 0:
            restore.callback(os.seteuid, 0)
            os.seteuid(NOBODY)
        file.write(text.encode())


@dataclass(frozen=True)
class Panel:
    """Indexing reads and writes the driver's settings."""

    device: Path

    @property
    def name(self) -> str:
        return self.device.name

    @property
    def bus(self) -> str:
        return BUSES[(self.device / "subsystem").resolve().name]

    @property
    def part(self) -> str:
        return self["model"]

    def _child(self, pattern: str) -> str:
        return next((path.name for path in self.device.glob(pattern)), "")

    # The names of the child devices, such as fb1. Each is empty if there is no such child.

    @property
    def fb_name(self) -> str:
        return self._child("graphics/fb*")

    @property
    def card_name(self) -> str:
        return self._child("drm/card*")

    @property
    def raw_name(self) -> str:
        return self._child("misc/vfd*")

    @property
    def fb(self) -> str:
        if name := self.fb_name:
            return f"/dev/{name}"
        raise VfdError(f"{self.name} has no framebuffer. Boot a kernel with"
                       " CONFIG_DRM_FBDEV_EMULATION.")

    @property
    def card(self) -> str:
        return f"/dev/dri/{self.card_name}"

    @property
    def mode(self) -> str:
        """Such as 126x64, or nothing."""
        return "".join(path.read_text().strip()
                       for path in self.device.glob("drm/card*/card*-*/modes"))

    @property
    def is_blanked(self) -> bool:
        return any(path.read_text().strip() != "On"
                   for path in self.device.glob("drm/card*/card*-*/dpms"))

    @property
    def is_idle(self) -> bool:
        return "idle" in self and self["idle"] == "1"

    @property
    def rests_dark(self) -> bool:
        return self.is_idle and self["idle_luminance"] == "0"

    @property
    def rotation(self) -> int:
        return int.from_bytes(self.described("rotation") or b"", "big")

    @property
    def is_attached(self) -> bool:
        return (ATTACHED_DEVICES / self.name).resolve() == self.device

    @property
    def attached_with(self) -> list[str]:
        """The arguments of its 'vfdctl attach', if any."""
        path = ATTACHED / self.name / "words"
        return path.read_text().splitlines() if self.is_attached and path.exists() else []

    @property
    def node(self) -> Path:
        """A folder with a file for each of its properties."""
        return ATTACHED / self.name / "node" if self.is_attached else self.device / "of_node"

    def described(self, name: str) -> bytes | None:
        path = self.node / name
        return path.read_bytes() if path.exists() else None

    def has(self, name: str) -> bool:
        return self.described(name) is not None

    @property
    def forms(self) -> list[str]:
        """The faster forms that can be turned on and off on this panel."""
        return sorted(path.name for path in self.device.glob("vfd_forms/*"))

    def _form_file(self, name: str) -> Path:
        return self.device / "vfd_forms" / name

    @property
    def forms_in_use(self) -> frozenset[str]:
        return frozenset(name for name in self.forms if int(self._form_file(name).read_text()))

    @property
    def may_change_forms(self) -> bool:
        return all(os.access(self._form_file(name), os.W_OK) for name in self.forms)

    def use_forms(self, wanted: Collection[str]) -> None:
        """The others go off first. The driver resets the module at each change."""
        for name in sorted(self.forms_in_use ^ set(wanted), key=wanted.__contains__):
            self._form_file(name).write_text(f"{int(name in wanted)}\n")

    def __contains__(self, name: str) -> bool:
        return (self.device / "vfd" / name).exists()

    def __getitem__(self, name: str) -> str:
        return (self.device / "vfd" / name).read_text().strip()

    def __setitem__(self, name: str, value: str | int) -> None:
        path = self.device / "vfd" / name
        if name == "update":
            # From root, full would select a command that old firmware lacks.
            _write_unprivileged(path, f"{value}\n")
        else:
            path.write_text(f"{value}\n")

    @contextmanager
    def set_for_now(self, **values: str | int) -> Iterator[None]:
        with ExitStack() as restore:
            for name, value in values.items():
                before = self[name]
                self[name] = value
                restore.callback(self.__setitem__, name, before)
            yield
