# SPDX-License-Identifier: GPL-2.0-only
"""What goes wrong on a GU-7000, whose jumpers and wires no pattern can tell apart."""

from .setup import Setup

DEFAULT_BAUD, FASTEST_BAUD, DEFAULT_ADDRESS = 38400, 115200, 0x50
# What J0 and J1 must be, for a baud rate or an I2C address.
LINKS = {key: links for links, keys in {
    "J0 and J1 open": (38400, 0x50), "J0 closed and J1 open": (19200, 0x51),
    "J0 open and J1 closed": (9600, 0x70), "J0 and J1 closed": (115200, 0x71)}.items()
    for key in keys}
NEEDS_RESET = ("Clocked serial needs /RESET: the first rise of the clock counts as a bit, and"
               " shifts every later one. Wire pin 6 and add reset_pin=.")


def lacks_reset(setup: Setup) -> bool:
    idles_high = setup.has("spi-cpol") or not setup.has("spi-cpha")
    return setup.is_clocked_serial and idles_high and not setup.has("reset-gpios")


def _uart(setup: Setup) -> list[str]:
    baud = setup.number("current-speed") or DEFAULT_BAUD
    rate = f"{baud} baud needs {LINKS[baud]}. If the jumpers differ, set baud= to match."
    if setup.habits.is_rs232:
        return [rate, "SIN is an RS-232 input, which idles low. A GPIO or a TTL adapter needs a"
                      " MAX3232 or an inverter before it; a plain level shifter will not do."]
    return [rate, f"The UART needs {'J2 and J3' if setup.habits.has_spi_jumper else 'J2'} open.",
            "SIN takes 5 V logic, which idles high, and never RS-232."]


def _spi(setup: Setup) -> list[str]:
    if not setup.habits.has_spi_jumper:
        traps = ["Clocked serial needs J2 closed."]
    elif setup.is_clocked_serial:
        traps = ["Clocked serial needs J2 closed and J3 open. With both closed, remove lsb_first."]
    else:
        traps = ["SPI needs J2 and J3 closed, and /CS on pin 7. With J2 alone closed, add"
                 " lsb_first and reset_pin=."]
    if setup.has("spi-cpol") != setup.has("spi-cpha"):
        traps.append("The module takes SPI mode 3. Unless a shifter inverts SCK, remove"
                     f" {'cpol' if setup.has('spi-cpol') else 'cpha'}.")
    return [*[NEEDS_RESET] * lacks_reset(setup), *traps, "Long wires may need speed=30000."]


def _i2c(setup: Setup) -> list[str]:
    address = setup.number("reg") or DEFAULT_ADDRESS
    return ["I2C needs J3 closed and J2 open.",
            f"Address {address:#x} needs {LINKS[address]}. If the jumpers differ, set addr= to"
            " match." if address in LINKS else "Set addr= to 0x50, 0x51, 0x70 or 0x71.",
            "The module stretches the clock. Look in 'sudo dmesg' for bus errors, and try i2c_gpio"
            " in place of i2c."]


def _parallel(setup: Setup) -> list[str]:
    return ["Compare the _pin parameters with the wires. /WR is pin 5, and /RD pin 6.",
            "With rd_pin the module drives the data lines, so their shifter must work both ways."
            if setup.has("enable-gpios") else "Without rd_pin, /RD must be tied to 5 V."]


def busy_trap(setup: Setup) -> str:
    """Nothing if no busy line is in use."""
    flags = setup.described("busy-gpios")
    if not flags:
        return "With cts, SBUSY must pass as many inverters as SIN does." * setup.is_set("busy_cts")
    is_inverted = flags[-1] & 1
    if setup.habits.is_rs232 and setup.bus == "UART":
        return ("SBUSY is low while busy at the module, and high behind an RS-232 receiver. " + (
            "Behind one, remove busy_inverted." if is_inverted else
            "With no inverter in that wire, add busy_inverted."))
    line = ("PBUSY needs C and B of JRB linked, and" if setup.bus == "parallel" else "SBUSY")
    return f"{line} is high while busy. " + (
        "Unless its shifter inverts, remove busy_inverted." if is_inverted else
        "If its shifter inverts, add busy_inverted.")


def traps(setup: Setup) -> list[str]:
    own = {"UART": _uart, "SPI": _spi, "I2C": _i2c, "parallel": _parallel}[setup.bus](setup)
    levels = ("Check the 5 V supply, the ground and each wire." + (
        "" if setup.habits.is_rs232 and setup.bus == "UART" else
        " The inputs need 4 V, so 3.3 V signals need a level shifter."))
    return list(filter(None, [*own, busy_trap(setup), levels]))
