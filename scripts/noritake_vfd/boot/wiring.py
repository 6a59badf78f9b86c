# SPDX-License-Identifier: GPL-2.0-only
"""Reads an overlay's parameters, and refuses what would fail after the reboot."""

import difflib
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass

from ..errors import VfdError
from .overlays import I2C, I2C_ADDRESSES, SPI, Overlay

ON, OFF = ("on", "yes", "y", "true", "1"), ("off", "no", "n", "false", "0")


def _as_setting(word: str) -> tuple[str, str]:
    name, has_value, value = word.partition("=")
    return name, value if has_value else "on"


@dataclass(frozen=True)
class Wiring:
    overlay: Overlay
    words: tuple[str, ...]

    @property
    def settings(self) -> dict[str, str]:
        """Less the switches that are off."""
        parameters = self.overlay.parameters
        return {name: value for name, value in dict(map(_as_setting, self.words)).items()
                if value not in OFF or name in parameters and parameters[name].values}

    @property
    def buses(self) -> list[str]:
        chosen = [name for name in self.settings if name in self.overlay.buses]
        return [name for name in chosen if name != "parallel" or "i80" not in chosen]

    @property
    def bus(self) -> str:
        return [self.overlay.default_bus, *self.buses][-1]

    @property
    def kind(self) -> str:
        return self.overlay.buses[self.bus]

    @property
    def controller(self) -> str:
        return self.bus.partition("-")[0]

    @property
    def has_chip_select(self) -> bool:
        overlay = self.overlay
        return overlay.has_chip_select and not (
            overlay.has_clocked_serial and "lsb_first" in self.settings)

    @property
    def needs_reset(self) -> bool:
        """The first rise of a clock that idles high is a bit, unless a chip select hides it."""
        idles_high = "cpol" in self.settings or "cpha" not in self.settings
        return (self.kind == SPI and self.overlay.has_clocked_serial and idles_high
                and not self.has_chip_select)

    def number(self, name: str) -> int | None:
        with suppress(KeyError, ValueError):
            return int(self.settings[name], 0)
        return None


def names_a_bus(overlay: Overlay, words: Iterable[str]) -> bool:
    return bool(Wiring(overlay, tuple(words)).buses)


def without(words: Iterable[str], others: Iterable[str]) -> list[str]:
    """Less those that set the same parameter as one of `others`."""
    names = {_as_setting(word)[0] for word in others}
    return [word for word in words if _as_setting(word)[0] not in names]


def _choices(values: Collection[int] | Collection[str]) -> str:
    if isinstance(values, range):
        return f"{values[0]} to {values[-1]}"
    *others, last = (map(hex, I2C_ADDRESSES) if values is I2C_ADDRESSES else
                     map(str, values or ("on", "off")))
    return f"{', '.join(others)} or {last}"


def _check_word(overlay: Overlay, word: str) -> None:
    name, value = _as_setting(word)
    if name not in overlay:
        near = difflib.get_close_matches(name, [*overlay.buses, *overlay.parameters], 1, 0.7)
        raise VfdError(f"{overlay.name} has no parameter '{name}'. " + (
            f"Did you mean {near[0]}?" if near else
            f"Its parameters are {', '.join(overlay.parameters)}." if len(overlay.buses) == 1 else
            f"Its buses are {', '.join(overlay.buses)}, and its other parameters are"
            f" {', '.join(overlay.parameters)}."))
    values = overlay.parameters[name].values if name in overlay.parameters else ()
    # A leading 0 is refused, which the firmware would take for octal.
    meant = Wiring(overlay, (word,)).number(name) if value.isalnum() else None
    if not (value in values or meant is not None and meant in values if values
            else value in ON + OFF):
        raise VfdError(f"'{word}' will not do: {name} takes {_choices(values)}.")


def _check_company(wiring: Wiring, name: str) -> None:
    parameter = wiring.overlay.parameters[name]
    if (name, wiring.kind) == ("speed", I2C):
        raise VfdError("speed is SPI's clock. For I2C's, put dtparam=i2c_arm_baudrate=HZ in"
                       " config.txt.")
    if parameter.buses and wiring.kind not in parameter.buses:
        raise VfdError(f"{name} is for {' or '.join(parameter.buses)}, and the panel would be on"
                       f" {wiring.kind}. Leave it out, or name the bus.")
    if parameter.widths and wiring.overlay.width not in parameter.widths:
        raise VfdError(f"{name} takes a glass of {_choices(parameter.widths)} columns."
                       " Leave it out.")
    if parameter.needs and parameter.needs not in wiring.settings:
        raise VfdError(f"{name} needs {parameter.needs}. Give that too.")
    if parameter.excludes in wiring.settings:
        raise VfdError(f"{name} and {parameter.excludes} exclude each other. Give one.")


def check_auxiliary_spi(wiring: Wiring) -> None:
    """For any board but the Pi 5."""
    settings, overlay = wiring.settings, wiring.overlay
    if wiring.kind != SPI or wiring.controller not in ("spi1", "spi2"):
        return
    is_falling = settings.get("clock_edge", overlay.default_edge) == "falling"
    # A module with a button idles high on the falling edge, and the others use mode 1.
    has_phase = overlay.has_clocked_serial or is_falling and "lsb_first" not in overlay
    if "cpha" in settings or has_phase and "cpol" not in settings:
        raise VfdError(f"{wiring.controller} lacks SPI modes 1 and 3, which this needs. Use SPI0.")
    if "cpol" in settings and not wiring.has_chip_select:
        raise VfdError(f"with cpol, {wiring.controller} makes stray clock edges, which shift the"
                       " bits of a module with no chip select. Use SPI0.")


def checked(overlay: Overlay, words: Iterable[str]) -> Wiring:
    """With the bus first, each parameter once, and no switch that is off."""
    last = {word.partition("=")[0]: word for word in words}
    for word in last.values():
        _check_word(overlay, word)
    names = Wiring(overlay, tuple(last.values())).settings
    wiring = Wiring(overlay, tuple(last[name] for name in sorted(
        names, key=lambda name: name not in overlay.buses)))
    if len(wiring.buses) > 1:
        raise VfdError(f"{' and '.join(wiring.buses)} each choose a bus. Give one.")
    for name in wiring.settings:
        if name in overlay.parameters:
            _check_company(wiring, name)
    settings = wiring.settings
    if "clock_edge" in settings and {"cpol", "cpha"} & settings.keys() and (
            settings["clock_edge"] == "rising") != (("cpol" in settings) == ("cpha" in settings)):
        raise VfdError("clock_edge contradicts cpol and cpha. Leave it out.")
    return wiring
