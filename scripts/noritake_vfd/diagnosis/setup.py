# SPDX-License-Identifier: GPL-2.0-only
"""What is known of a panel before any pattern is shown."""

from collections.abc import Callable
from dataclasses import dataclass

from ..graphics import Size
from ..protocol import Habits


@dataclass(frozen=True)
class Setup:
    # The glass's own, whatever the rotation.
    size: Size
    bus: str
    habits: Habits
    # A property of the device tree node, by name.
    described: Callable[[str], bytes | None]
    # By 'vfdctl attach', and not by an overlay.
    is_attached: bool = False

    @property
    def place(self) -> str:
        """Where its parameters stand."""
        return "the line of 'vfdctl attach'" if self.is_attached else "the overlay's line"

    @property
    def restart(self) -> str:
        return "attach" if self.is_attached else "reboot"

    def has(self, name: str) -> bool:
        return self.described(name) is not None

    def is_set(self, parameter: str) -> bool:
        return self.has(f"noritake,{parameter.replace('_', '-')}")

    def number(self, name: str) -> int:
        """0 if the property is absent."""
        return int.from_bytes(self.described(name) or b"", "big")

    @property
    def is_clocked_serial(self) -> bool:
        return self.bus == "SPI" and self.habits.has_jumpers and (
            self.lsb_first or not self.habits.has_spi_jumper)

    @property
    def lsb_first(self) -> bool:
        return self.has("noritake,lsb-first") or self.has("spi-lsb-first")

    @property
    def spi_mode(self) -> tuple[bool, bool]:
        """CPOL and CPHA, as the driver chooses them."""
        cpol, cpha = self.has("spi-cpol"), self.has("spi-cpha")
        if cpol or cpha:
            return cpol, cpha
        edge = self.described("noritake,clock-edge")
        falling = edge == b"falling\0" if edge else self.habits.takes_falling_edge
        return (falling, False) if self.habits.falling_idles_high else (False, falling)
