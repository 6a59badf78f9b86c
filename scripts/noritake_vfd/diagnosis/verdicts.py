# SPDX-License-Identifier: GPL-2.0-only
"""Words each finding as a cause, and the overlay parameter that mends it."""

from ..protocol import Mixup
from .probes import Fault
from .setup import Setup

WIRING = "Check the 5 V supply, the level shifter and each wire"
ADAPTER_WIRING = "Check the 5 V supply, that the port's TXD goes to RXD at 5 V levels, the ground"
BUS_ADVICE = {"SPI": "try speed=100000",
              "UART": "make baud= and parity= match the module",
              "I2C": "look in 'sudo dmesg' for bus errors, and try i2c_gpio in place of i2c",
              "parallel": "compare the _pin parameters with the wires"}


def _other_edge(setup: Setup) -> str:
    cpol, cpha = setup.spi_mode
    cure = f"set clock_edge={'falling' if cpol == cpha else 'rising'}"
    given = [name for name in ("cpol", "cpha") if setup.has(f"spi-{name}")]
    return f"remove {' and '.join(given)}, and {cure}" if given else cure


def _other_idle_level(setup: Setup) -> str:
    """A module on the falling edge may want the clock to idle low, which looks the same."""
    if setup.spi_mode == (True, False) and not setup.has("spi-cpol"):
        return "; or, if the module is set to the falling edge, add cpha"
    return ""


def _toggle(setup: Setup, parameter: str) -> str:
    return f"{'remove' if setup.is_set(parameter) else 'add'} {parameter}"


def _verdict(setup: Setup, cause: str, cure: str) -> str:
    place = setup.place if setup.is_attached else f"{setup.place} in config.txt"
    return f"{cause}. In {place}, {cure}. Then {setup.restart} and check again."


def mixed_up(setup: Setup, mixup: Mixup) -> str:
    return _verdict(setup, mixup.cause, _toggle(setup, mixup.parameter))


def probed_fault(setup: Setup, fault: Fault) -> str:
    if fault.clock_edge and fault.bit_order:
        return _verdict(setup, "the clock edge and the bit order are wrong",
                        f"{_other_edge(setup)} and {_toggle(setup, 'lsb_first')}")
    if fault.clock_edge:
        return _verdict(setup, "the clock edge is wrong",
                        _other_edge(setup) + _other_idle_level(setup))
    return _verdict(setup, "the bit order is wrong", _toggle(setup, "lsb_first"))


def no_picture(setup: Setup) -> str:
    """What is left when no pattern points at one cause."""
    if setup.bus == "SPI" and not setup.habits.probe:
        also = ", and failing that try cpol alone" if setup.habits.may_need_cpol else ""
        return _verdict(setup, "a wrong clock edge looks like a wiring fault on this model."
                        f" {WIRING}, then try the other edge", _other_edge(setup) + also)
    wiring = ADAPTER_WIRING if setup.is_attached else WIRING
    return (f"no pattern came through. {wiring}, and that the module is set to {setup.bus};"
            f" {BUS_ADVICE[setup.bus]}.")


def lost_bytes(setup: Setup) -> str:
    if setup.is_attached:
        return ("bytes get lost or spoilt. Shorten the wires; wire MB to CTS and add cts, or add"
                " latency=50. Then attach and check again.")
    slower = {"SPI": " or set speed=100000",
              "I2C": " or put i2c_gpio in place of i2c"}.get(setup.bus, "")
    return ("bytes get lost or spoilt. Shorten the wires; wire MB, where the module"
            f" has it, and add busy_pin={slower}. Then reboot and check again.")


def wrong_shapes(setup: Setup) -> str:
    # No faster form has been tried, and update=full can select one.
    guards = "".join(f"add {trial.otherwise} to {setup.place}, and "
                     for trial in setup.habits.trials
                     if trial.otherwise and not setup.is_set(trial.otherwise))
    return (f"whole screens are right, but smaller changes are not. To do without those, {guards}"
            "write 'full' to the panel's sysfs file vfd/update after each boot.")
