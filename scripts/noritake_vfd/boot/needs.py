# SPDX-License-Identifier: GPL-2.0-only
"""What a wiring needs besides its own overlay: pins, a free UART, and no serial console."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..errors import VfdError
from .boards import Board
from .overlays import I2C, SPI, UART
from .pins import CTS_PIN
from .wiring import Wiring

# The GPIOs that are pulled down until the driver loads.
PULLED_DOWN = range(9, 28)


@dataclass(frozen=True)
class Need:
    """A line above the entry. The patterns are for lines that do as well, and that it replaces."""

    text: str
    met_by: str
    replaces: str = "$"
    note: str = ""


def _overlay(name: str, board: Board, exists: Callable[[str], bool]) -> str:
    return f"{name}-pi5" if board.is_pi5 and exists(f"{name}-pi5") else name


def is_header_uart(wiring: Wiring, board: Board) -> bool:
    return wiring.bus in ("uart", "uart0") or wiring.bus == "uart1" and not board.is_pi5


def _header_uart(wiring: Wiring, board: Board) -> Iterator[Need]:
    has_cts = "cts" in wiring.settings
    if board.is_pi5:
        # Not dtparam=uart0=on, which would belong to whatever overlay stands above.
        yield Need(f"dtoverlay=uart0-pi5{',ctsrts' * has_cts}",
                   f"dtoverlay=uart0(-pi5)?{',.*ctsrts' if has_cts else '(,|$)'}",
                   "dtoverlay=uart0(-pi5)?$")
        if has_cts and any(wiring.number(name) == CTS_PIN + 1 for name in wiring.settings
                           if name.endswith("_pin")):
            raise VfdError("on a Pi 5, cts also takes GPIO 17. Move the other wire.")
        return
    yield Need("enable_uart=1", "enable_uart=1$", "enable_uart=")
    if has_cts or wiring.settings.get("parity", "none") != "none" or wiring.bus == "uart0":
        if wiring.bus == "uart1":
            raise VfdError("uart1 is the mini UART, which has no parity and no CTS. Give uart.")
        yield Need("dtoverlay=disable-bt", "dtoverlay=(pi3-)?(disable|miniuart)-bt",
                   note="This needs the full UART, so Bluetooth goes off.")
    if has_cts:
        yield Need(f"gpio={CTS_PIN}=a3", f"gpio={CTS_PIN}=a3")


def needs_of(wiring: Wiring, board: Board, exists: Callable[[str], bool]) -> Iterator[Need]:
    """`exists` tells whether the boot partition has an overlay."""
    controller = wiring.controller
    if wiring.kind == SPI and controller != "spi0":
        selects = int(wiring.bus[-1]) + 1
        yield Need(f"dtoverlay={_overlay(f'{controller}-{selects}cs', board, exists)}",
                   f"dtoverlay={controller}-[{selects}-3]cs", f"dtoverlay={controller}-.cs[^,]*$")
    elif wiring.kind == UART and is_header_uart(wiring, board):
        yield from _header_uart(wiring, board)
    elif wiring.bus == "i2c_gpio":
        yield Need("dtoverlay=i2c-gpio,i2c_gpio_sda=2,i2c_gpio_scl=3", "dtoverlay=i2c-gpio")
    elif wiring.kind in (UART, I2C) and controller not in ("i2c", "i2c1"):
        yield Need(f"dtoverlay={_overlay(controller, board, exists)}"
                   + ",ctsrts" * ("cts" in wiring.settings), f"dtoverlay={controller}(-pi5)?(,|$)")
    if (pin := wiring.number("reset_pin")) in PULLED_DOWN and "vcc_pin" not in wiring.settings:
        yield Need(f"gpio={pin}=op,dh", f"gpio={pin}=",
                   note=f"GPIO {pin} is pulled low at power-on, which holds the module in reset."
                        " The gpio= line lets it start, and show a stored picture, a little later.")


def cautions(wiring: Wiring) -> Iterator[str]:
    """What the wires must have, which no line of config.txt can give."""
    if wiring.needs_reset and "reset_pin" not in wiring.settings:
        yield ("Clocked serial needs /RESET: the first rise of the clock counts as a bit, and"
               " shifts every later one. Wire it, and add the likes of reset_pin=6.")
    if wiring.kind == UART and wiring.overlay.is_rs232:
        yield ("This module's serial port is RS-232, which is inverted. Put a MAX3232 between it"
               " and the Pi, and no plain level shifter.")


def rivals(wiring: Wiring) -> str:
    """A pattern for lines that would change the bus under the entry, if they came after it."""
    family = {SPI: wiring.controller, UART: f"{wiring.controller}|uart0|.*-bt",
              I2C: "i2c[-0-9]"}.get(wiring.kind, "$.")
    switch = {SPI: "spi", UART: "uart[01]", I2C: "i2c(_arm|[01])?"}.get(wiring.kind, "$.")
    return f"dtoverlay=({family})|dtparam=(.*,)?({switch})=(off|no|n|false|0)"


def without_console(cmdline: str, wiring: Wiring, board: Board) -> str:
    """The module would run the kernel's messages, and a login prompt, as commands."""
    if is_header_uart(wiring, board):
        ports = "serial0|ttyAMA0" if board.is_pi5 else "serial0|ttyAMA0|ttyS0"
    else:
        ports = f"(serial|ttyAMA){wiring.bus[-1]}"
    word = rf"(?<!\S)(console|kgdboc)=({ports})(,\S*)?(?!\S)"
    return re.sub(rf"{word}[ \t]+|[ \t]*{word}", "", cmdline)
