# SPDX-License-Identifier: GPL-2.0-only
"""Words each finding as a cause, and the overlay parameter that mends it."""

from ..protocol import Mixup
from .jumpers import FASTEST_BAUD, NEEDS_RESET, busy_trap, lacks_reset, traps
from .probes import Fault
from .setup import Setup

WIRING = "Check the 5 V supply, the level shifter and each wire"
ADAPTER_WIRING = "Check the 5 V supply, that the port's TXD goes to RXD at 5 V levels, the ground"
RS232_WIRING = ("Check the 5 V supply, the ground, that the signals have RS-232 levels, as from a"
                " MAX3232")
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


def caution(setup: Setup) -> str:
    """What is amiss even if every pattern comes through, or nothing."""
    return NEEDS_RESET * lacks_reset(setup)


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
    if setup.habits.has_jumpers:
        points = "".join(f"\n- {trap}" for trap in traps(setup))
        return (f"no pattern came through. Go through these:{points}\nThe module reads its jumpers"
                f" at power-on, and parameters go in {setup.place}. Then {setup.restart} and check"
                " again.")
    if setup.bus == "SPI" and not setup.habits.probe:
        also = ", and failing that try cpol alone" if setup.habits.may_need_cpol else ""
        return _verdict(setup, "a wrong clock edge looks like a wiring fault on this model."
                        f" {WIRING}, then try the other edge", _other_edge(setup) + also)
    wiring = (RS232_WIRING if setup.habits.is_rs232 and setup.bus == "UART" else
              ADAPTER_WIRING if setup.is_attached else WIRING)
    return (f"no pattern came through. {wiring}, and that the module is set to {setup.bus};"
            f" {BUS_ADVICE[setup.bus]}.")


def lost_bytes(setup: Setup) -> str:
    line = ("MB" if not setup.habits.has_jumpers else
            "PBUSY" if setup.bus == "parallel" else "SBUSY")
    if setup.habits.has_jumpers and (trap := busy_trap(setup)):
        cure = f". {trap}"
    elif setup.is_attached:
        cure = f"; wire {line} to CTS and add cts, or add latency=50."
    else:
        slower = {"SPI": f" or set speed={30000 if setup.habits.has_jumpers else 100000}",
                  "I2C": " or put i2c_gpio in place of i2c"}.get(setup.bus, "")
        cure = f"; wire {line}, where the module has it, and add busy_pin={slower}."
    if setup.number("current-speed") == FASTEST_BAUD:
        cure += " Failing that, open J0 and J1, and remove baud=."
    return (f"bytes get lost or spoilt. Shorten the wires{cure} Then {setup.restart} and check"
            " again.")


def wrong_shapes(setup: Setup) -> str:
    # No faster form has been tried, and update=full can select one.
    guards = "".join(f"add {trial.otherwise} to {setup.place}, and "
                     for trial in setup.habits.trials
                     if trial.otherwise and not setup.is_set(trial.otherwise))
    return (f"whole screens are right, but smaller changes are not. To do without those, {guards}"
            "write 'full' to the panel's sysfs file vfd/update after each boot.")
