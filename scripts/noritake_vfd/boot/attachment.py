# SPDX-License-Identifier: GPL-2.0-only
"""The overlay's parameters for a module on a serial port, and the properties that they mean."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ..errors import VfdError
from .overlays import UART, Overlay, Parameter
from .part_numbers import find_overlay
from .wiring import Wiring, checked

# A string, numbers, or with neither a flag.
Properties = dict[str, str | tuple[int, ...]]

BUS = "uart"
OWN_PARAMETERS = {"latency": Parameter(range(201)),
                  "ldisc": Parameter(tuple(number for number in range(1, 31) if number != 27))}
NEED_GPIOS = ("reset_pin", "refresh_reset", "vcc_pin", "vcc_inverted", "busy_pin", "busy_inverted")
# Any other is the vendor's property of the same name.
PROPERTY_NAMES = {"autorepeat": "autorepeat", "baud": "current-speed", "cts": "noritake,busy-cts",
                  "follow_held": "noritake,follow-held-keys", "io_port": "gpio-controller",
                  "idle_timeout": "noritake,idle-timeout-sec", "poll_ms": "poll-interval",
                  "rotation": "rotation"}
# The overlays' keys: 1 2 3 A, 4 5 6 B, 7 8 9 C and * 0 Enter D.
KEY_CODES = (2, 3, 4, 30, 5, 6, 7, 48, 8, 9, 10, 46, 55, 11, 28, 32)


@dataclass(frozen=True)
class Attachment:
    # The part number, and then the parameters.
    words: tuple[str, ...]
    properties: Properties
    baud: int | None
    module_bauds: tuple[int, ...]
    latency_ms: int | None
    ldisc: int | None


def _on_a_port(overlay: Overlay) -> Overlay:
    usable = {name: parameter for name, parameter in overlay.parameters.items()
              if name not in NEED_GPIOS and UART in (parameter.buses or (UART,))}
    return replace(overlay, buses={BUS: UART}, parameters=usable | OWN_PARAMETERS)


def _keymap(wiring: Wiring) -> tuple[int, ...]:
    given = (wiring.number(f"key{key}") for key in range(len(KEY_CODES)))
    return tuple(key // 4 << 24 | key % 4 << 16 | (KEY_CODES[key] if code is None else code)
                 for key, code in enumerate(given))


def _properties(wiring: Wiring) -> Properties:
    properties: Properties = {"compatible": f"noritake,{wiring.overlay.name}"}
    for name, value in wiring.settings.items():
        if name == "keypad":
            properties["linux,keymap"] = _keymap(wiring)
        elif name not in (BUS, *OWN_PARAMETERS) and not name.startswith("key"):
            number = wiring.number(name)
            properties[PROPERTY_NAMES.get(name, f"noritake,{name.replace('_', '-')}")] = (
                () if not wiring.overlay.parameters[name].values else
                value if number is None else (number,))
    return properties


def read_attachment(model: str, words: Iterable[str]) -> Attachment:
    overlay = find_overlay(model, UART)
    usable, given = _on_a_port(overlay), [word.lower() for word in words]
    for name in (word.partition("=")[0] for word in given):
        if name in overlay and name in NEED_GPIOS:
            raise VfdError(f"{name} needs a GPIO, and so an overlay. Leave it out. The only wire"
                           " that a port has besides its data is CTS, for the busy line.")
        if name in overlay and name not in usable:
            raise VfdError(f"{name} is for another bus. Leave it out.")
    wiring = checked(usable, [*given, BUS])
    return Attachment((overlay.name, *(word for word in wiring.words if word != BUS)),
                      _properties(wiring), wiring.number("baud"),
                      tuple(map(int, usable.parameters["baud"].values)), wiring.number("latency"),
                      wiring.number("ldisc"))
