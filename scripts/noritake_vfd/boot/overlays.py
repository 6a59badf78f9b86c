# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay's parameters, and what they take."""

from collections.abc import Collection
from dataclasses import dataclass

from ..errors import VfdError

PINS = range(54)
SPI, UART, I2C, PARALLEL = "SPI", "UART", "I2C", "parallel"
SERIAL = (SPI, UART, I2C)


@dataclass(frozen=True)
class Parameter:
    """With no `values` it is on or off, and with no `buses` it suits all."""

    values: Collection[int] | Collection[str] = ()
    buses: tuple[str, ...] = ()
    needs: str = ""
    excludes: str = ""


@dataclass(frozen=True)
class Overlay:
    name: str
    # The parameters that choose a bus, with its kind.
    buses: dict[str, str]
    parameters: dict[str, Parameter]
    has_chip_select: bool = True
    default_edge: str = "rising"

    def __contains__(self, name: str) -> bool:
        return name in self.buses or name in self.parameters

    def answers_to(self, model: str) -> bool:
        """By the part number or its first half, in either case."""
        return model.strip().lower() in (self.name, self.name.partition("-")[0])


def _uart(bauds: tuple[int, ...], parities: tuple[str, ...]) -> dict[str, Parameter]:
    return {"busy_pin": Parameter(PINS), "busy_inverted": Parameter(),
            "baud": Parameter(bauds, (UART,)), "cts": Parameter((), (UART,), excludes="busy_pin"),
            **({"parity": Parameter(parities, (UART,))} if parities else {})}


_SPI_BUSES = {f"spi{bus}-{select}": SPI for bus in range(7)
              for select in range(3 if bus in (1, 2) else 2)}
_UART_BUSES = {f"uart{number}": UART for number in ("", *range(6))}
_I2C_BUSES = {f"i2c{number}": I2C for number in ("", *range(7), "_gpio")}
_EDGES = ("rising", "falling")
_COMMON = {"idle_timeout": Parameter(range(24 * 60 * 60 + 1)),
           "idle_luminance": Parameter(range(8)),
           "speed": Parameter(range(1000, 1_000_001), (SPI,)), "cpol": Parameter((), (SPI,)),
           "cpha": Parameter((), (SPI,)), "clock_edge": Parameter(_EDGES, (SPI,)),
           "refresh_reset": Parameter(needs="reset_pin"), "rotation": Parameter((0, 90, 180, 270)),
           "reset_pin": Parameter(PINS), "vcc_pin": Parameter(PINS), "vcc_inverted": Parameter()}
_PARALLEL = {name: Parameter(PINS, (PARALLEL,))
             for name in ("enable_pin", *(f"d{bit}_pin" for bit in range(8)))}
_K610 = _COMMON | _PARALLEL | {
    "clock_edge": Parameter(_EDGES, (SPI, PARALLEL)), "lsb_first": Parameter((), (SPI,)),
    "auto_send": Parameter((), (UART,)), "strip_writes": Parameter(),
    "area_writes": Parameter(excludes="strip_writes"), "lock_eeprom": Parameter(),
    "keypad": Parameter((), SERIAL, excludes="io_port"),
    "irq_pin": Parameter(PINS, (SPI, I2C), "keypad"),
    "poll_ms": Parameter(range(1, 1001), needs="keypad"), "follow_held": Parameter(needs="keypad"),
    "autorepeat": Parameter(needs="keypad"), "io_port": Parameter((), SERIAL),
    "port_inputs": Parameter(range(256), needs="io_port"),
    **{f"key{key}": Parameter(range(0x300), needs="keypad") for key in range(16)}}
_K610_BUSES = _SPI_BUSES | _UART_BUSES | {"parallel": PARALLEL}

OVERLAYS = (
    Overlay("gu84x16d-k610a1", _SPI_BUSES,
            _COMMON | {"column_order": Parameter(), "idle_luminance": Parameter(range(32))},
            has_chip_select=False, default_edge="falling"),
    Overlay("gw64x16c-k610a", _SPI_BUSES | _UART_BUSES,
            _COMMON | _uart((2400, 4800, 9600, 19200), ("none", "even", "odd"))
            | {"buffered": Parameter(), "bottom_anchor": Parameter()}, has_chip_select=False),
    Overlay("gu126x64d-k610a4", _K610_BUSES,
            _K610 | _uart((4800, 9600, 19200, 38400), ("none", "even"))),
    Overlay("gu144x16d-k610a8", _K610_BUSES | _I2C_BUSES,
            _K610 | _uart((1200, 2400, 4800, 9600, 19200, 38400, 57600, 76800), ("none", "even"))
            | {"buffered": Parameter((), SERIAL), "packet_mode": Parameter((), SERIAL)}),
    Overlay("gu280x16g-7806a", _K610_BUSES | {"i80": PARALLEL},
            _COMMON | _PARALLEL | _uart((9600, 19200, 38400), ()) | {
                "4bit": Parameter((), (PARALLEL,)), "rs_pin": Parameter(PINS, (PARALLEL,)),
                "rw_pin": Parameter(PINS, (PARALLEL,)), "io_port": Parameter((), (PARALLEL,)),
                "plain_operands": Parameter((), SERIAL), "plain_data": Parameter((), SERIAL),
                "quick_letter": Parameter(), "idle_luminance": Parameter(range(5))}),
)


def find_overlay(model: str) -> Overlay:
    for overlay in OVERLAYS:
        if overlay.answers_to(model):
            return overlay
    raise VfdError(f"there is no module '{model}'. Give one of:"
                   f" {', '.join(overlay.name for overlay in OVERLAYS)}.")
