# SPDX-License-Identifier: GPL-2.0-only
"""Which GPIOs a wiring takes, and which wirings cannot be there together."""

from collections.abc import Iterator, Sequence

from ..errors import VfdError
from .boards import Board
from .overlays import PARALLEL, SPI
from .wiring import Wiring

CTS_PIN = 16
# SPI0 claims both of its chip selects, and SPI1 those up to the one in use.
BUS_PINS: dict[str, Sequence[int]] = {
    "spi0": range(7, 12), "spi1-0": range(18, 22), "spi1-1": range(17, 22), "spi1-2": range(16, 22),
    "uart": (14, 15), "uart0": (14, 15), "i2c": (2, 3), "i2c1": (2, 3), "i2c_gpio": (2, 3)}
# The Pi 5 has these under a number that is one lower.
PI4_UARTS = {2: (0, 1), 3: (4, 5), 4: (8, 9), 5: (12, 13)}


def _bus_pins(wiring: Wiring, board: Board) -> Sequence[int]:
    if wiring.bus[:-1] == "uart" and wiring.bus != "uart0":
        return PI4_UARTS.get(int(wiring.bus[-1]) + board.is_pi5, BUS_PINS["uart"])
    return BUS_PINS.get(wiring.bus if wiring.bus in BUS_PINS else wiring.controller, ())


def _default_pins(wiring: Wiring) -> dict[str, int]:
    if wiring.kind != PARALLEL:
        return {"cts": CTS_PIN} if "cts" in wiring.settings and wiring.bus in BUS_PINS else {}
    pins = {f"d{bit}_pin": 20 + bit for bit in range(4 * ("4bit" in wiring.settings), 8)}
    pins |= {"rs_pin": 13} if "rs_pin" in wiring.overlay else {}
    if "wr_pin" in wiring.overlay:
        return pins | {"wr_pin": 6}
    return pins | ({"rw_pin": 6} if wiring.bus == "i80" else {"enable_pin": 12})


def _uses(wiring: Wiring, board: Board, owner: str = "") -> Iterator[tuple[int, str]]:
    """Each pin, and what takes it. A controller's are the same for all of its panels."""
    yield from ((pin, wiring.controller) for pin in _bus_pins(wiring, board))
    given = {name: wiring.number(name) or 0 for name in wiring.settings if name.endswith("_pin")}
    yield from ((pin, owner + name) for name, pin in (_default_pins(wiring) | given).items())


def check_pins(wiring: Wiring, others: Sequence[Wiring], board: Board) -> None:
    users = {pin: user for other in others
             for pin, user in _uses(other, board, f"{other.overlay.name}'s ")}
    for pin, user in _uses(wiring, board):
        if users.setdefault(pin, user) != user:
            raise VfdError(f"{user} and {users[pin]} would both use GPIO {pin}. Move one.")
    sharers = [other for other in others
               if wiring.kind == SPI and other.controller == wiring.controller]
    for each in (wiring, *sharers) if sharers else ():
        if not each.has_chip_select:
            raise VfdError(f"{each.overlay.name} has no chip select, so it would run the other"
                           f" panel's bytes on {wiring.controller}. Give one another bus.")
