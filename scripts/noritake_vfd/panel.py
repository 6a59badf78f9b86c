# SPDX-License-Identifier: GPL-2.0-only
"""Finds panels through sysfs, so that no framebuffer number is assumed."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from . import VfdError

BUSES = {"spi": "SPI", "serial": "UART", "i2c": "I2C", "platform": "parallel"}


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

    def child(self, pattern: str) -> str:
        """The name of a child device, such as graphics/fb*, or nothing."""
        return next((path.name for path in self.device.glob(pattern)), "")

    @property
    def fb(self) -> str:
        if name := self.child("graphics/fb*"):
            return f"/dev/{name}"
        raise VfdError(f"{self.name} has no framebuffer. Boot a kernel with"
                       " CONFIG_DRM_FBDEV_EMULATION, and without fbdev_emulation=0.")

    def described(self, name: str) -> bytes | None:
        """A property of the panel's device tree node."""
        path = self.device / "of_node" / name
        return path.read_bytes() if path.exists() else None

    def has(self, name: str) -> bool:
        return self.described(name) is not None

    def __getitem__(self, name: str) -> str:
        return (self.device / "vfd" / name).read_text().strip()

    def __setitem__(self, name: str, value: str | int) -> None:
        (self.device / "vfd" / name).write_text(f"{value}\n")

    @contextmanager
    def set_for_now(self, **values: str | int) -> Iterator[None]:
        with ExitStack() as restore:
            for name, value in values.items():
                before = self[name]
                self[name] = value
                restore.callback(self.__setitem__, name, before)
            yield

    def answers_to(self, word: str) -> bool:
        model = self["model"].lower()
        if word.startswith("/"):
            word = Path(word).resolve().name
        return word == self.name or word.lower() in (
            model, model.partition("-")[0], self.child("graphics/fb*"), self.child("drm/card*"))


def _why_none() -> str:
    nodes = [path.parents[1] for bus in BUSES
             for path in Path("/sys/bus", bus).glob("devices/*/of_node/compatible")
             if path.read_bytes().startswith(b"noritake,")]
    if not nodes:
        return ("the device tree names no panel. Add the module's dtoverlay line, such as"
                " dtoverlay=gu126x64d-k610a4, to /boot/firmware/config.txt and reboot.")
    name = nodes[0].name
    if not any(Path("/sys/bus").glob("*/drivers/noritake-vfd")):
        return (f"{name} is a panel, but the driver is not loaded. If 'sudo dkms status' lacks"
                " this kernel, install its headers and run 'sudo dkms autoinstall'; then reboot.")
    return f"the driver has not taken {name}. 'sudo dmesg | grep {name}' gives the reason."


def find_all() -> list[Panel]:
    """At least one."""
    groups = Path("/sys/bus").glob("*/drivers/noritake-vfd/*/vfd")
    panels = [Panel(group.parent.resolve()) for group in groups]
    if not panels:
        raise VfdError(_why_none())
    return sorted(panels, key=lambda panel: panel.name)


def choose(word: str | None) -> Panel:
    """The one panel that --panel names, or the only one."""
    panels = find_all()
    matches = [panel for panel in panels if word is None or word and panel.answers_to(word)]
    if len(matches) == 1:
        return matches[0]
    problem = f"{len(matches)} panels fit" if matches else f"no panel is called '{word}'"
    names = ", ".join(f"{panel.name} ({panel['model']})" for panel in matches or panels)
    raise VfdError(f"{problem}. Give --panel one of: {names}.")
