# SPDX-License-Identifier: GPL-2.0-only
"""The bring-up check: shows patterns, asks what the glass shows, and names the cure."""

import itertools
import os
import select
import sys
from collections.abc import Iterable

from . import VfdError, probes, vt
from .command import Add, Arguments
from .framebuffer import Framebuffer
from .panel import Panel, choose
from .picture import Picture
from .probes import Fault

FRAME_SECONDS = 1
PATIENCE_FRAMES = 600
SPI_FAULTS = (Fault(clock_edge=True), Fault(bit_order=True), Fault(True, True))
WIRING = "Check the 5 V supply, the level shifter and each wire"


class Session:
    """Patterns are in the glass's own orientation, whatever the rotation."""

    def __init__(self, panel: Panel) -> None:
        self.framebuffer = Framebuffer(panel)
        self.rotation = int.from_bytes(panel.described("rotation") or b"", "big")
        width, height = self.framebuffer.size
        self.size = (height, width) if self.rotation % 180 else (width, height)
        self.step = 0

    def sees(self, question: str, frames: Iterable[Picture]) -> bool:
        """Show the frames in turn until the answer comes."""
        data = (self.framebuffer.encode(each.turned_left(self.rotation)) for each in frames)
        self.step += 1
        prompt = f"{self.step}. {question} [y/n] "
        for frame in itertools.islice(itertools.cycle(data), PATIENCE_FRAMES):
            self.framebuffer.write(frame)
            print(prompt, end="", flush=True)
            prompt = ""
            if select.select([sys.stdin], [], [], FRAME_SECONDS)[0]:
                answer = _read_line()
                if answer in ("y", "yes", "n", "no"):
                    return answer.startswith("y")
                prompt = "Type y or n: "
        raise VfdError("no answer came. Run the check again, in sight of the panel.")


def _read_line() -> str:
    # Unbuffered, or select() would miss the lines that were typed ahead.
    line = b""
    while not line.endswith(b"\n") and (byte := os.read(sys.stdin.fileno(), 1)):
        line += byte
    if not line:
        raise VfdError("the check needs answers. Run it in a terminal, in sight of the panel.")
    return line.decode(errors="replace").strip().lower()


def _spi_mode(panel: Panel) -> tuple[bool, bool]:
    """CPOL and CPHA, as the driver chooses them."""
    cpol, cpha = panel.has("spi-cpol"), panel.has("spi-cpha")
    if cpol or cpha:
        return cpol, cpha
    edge = panel.described("noritake,clock-edge")
    return False, edge == b"falling\0" if edge else panel["model"].startswith("GU84")


def _other_edge(panel: Panel) -> str:
    cpol, cpha = _spi_mode(panel)
    cure = f"set clock_edge={'falling' if cpol == cpha else 'rising'}"
    given = [name for name in ("cpol", "cpha") if panel.has(f"spi-{name}")]
    return f"remove {' and '.join(given)}, and {cure}" if given else cure


def _toggle(panel: Panel, parameter: str) -> str:
    is_set = panel.has(f"noritake,{parameter.replace('_', '-')}")
    return f"{'remove' if is_set else 'add'} {parameter}"


def _verdict(cause: str, cure: str) -> str:
    return f"{cause}. In the overlay's line in config.txt, {cure}. Then reboot and check again."


def _explain(panel: Panel, fault: Fault) -> str:
    if fault.clock_edge and fault.bit_order:
        return _verdict("the clock edge and the bit order are wrong",
                        f"{_other_edge(panel)} and {_toggle(panel, 'lsb_first')}")
    if fault.clock_edge:
        return _verdict("the clock edge is wrong", _other_edge(panel))
    if fault.bit_order:
        return _verdict("the bit order is wrong", _toggle(panel, "lsb_first"))
    return _verdict("the firmware is older than version 3", "add strip_writes")


def _no_picture(panel: Panel) -> str:
    """What is left when no pattern points at one cause."""
    if panel.bus == "SPI" and not panel["model"].endswith(("K610A4", "K610A8")):
        also = ", and failing that try cpol alone" if panel["model"].startswith("GU84") else ""
        return _verdict("a wrong clock edge looks like a wiring fault on this model."
                        f" {WIRING}, then try the other edge", _other_edge(panel) + also)
    advice = {"SPI": "try speed=100000",
              "UART": "make baud= and parity= match the module",
              "I2C": "look in 'sudo dmesg' for bus errors",
              "parallel": "compare the _pin parameters with the wires"}[panel.bus]
    return (f"no pattern came through. {WIRING}, and that the module is set to {panel.bus};"
            f" {advice}. Stop any desktop that holds the panel.")


def _diagnose(panel: Panel, session: Session) -> str:
    model = panel["model"]
    if model.startswith("GU84"):
        looks = ("Are there fine upright stripes" if panel.has("noritake,column-order")
                 else "Is the left half lit and the right half dark")
        if session.sees(f"{looks}?", [_top_half(session)]):
            return _verdict("the byte order is wrong", _toggle(panel, "column_order"))
    elif model.endswith(("K610A4", "K610A8")):
        faults = [] if panel.has("noritake,strip-writes") else [Fault()]
        lsb_first = panel.has("noritake,lsb-first") or panel.has("spi-lsb-first")
        for fault in [*SPI_FAULTS, *faults] if panel.bus == "SPI" else faults:
            if session.sees("Ignore any garbage. Does a solid block of 32x16 dots blink at the"
                            " top, left of the middle?",
                            probes.frames(session.size, fault, _spi_mode(panel)[1], lsb_first)):
                return _explain(panel, fault)
    return _no_picture(panel)


def _top_half(session: Session) -> Picture:
    # Only 00H and FFH, so that no spoilt byte is a command that writes the EEPROM.
    return Picture.of_dots(session.size, lambda x, y: y < session.size[1] // 2)


def _run(panel: Panel, session: Session) -> None:
    if not session.sees("Is the top half lit and the bottom half dark?", [_top_half(session)]):
        raise VfdError(_diagnose(panel, session))
    # A byte that is lost or doubled breaks the rhythm from there on.
    board = Picture.of_dots(session.size, lambda x, y: (x + y) % 2)
    if not session.sees("Is there a fine, even chequerboard from edge to edge?", [board]):
        slower = " or set speed=100000" if panel.bus == "SPI" else ""
        raise VfdError("bytes get lost or spoilt. Shorten the wires; wire MB, where the module"
                       f" has it, and add busy_pin={slower}. Then reboot and check again.")


def check(arguments: Arguments) -> None:
    """show test patterns, and name the overlay parameter that mends a wrong picture"""
    panel = choose(arguments.panel)
    session = Session(panel)
    print(f"Checking the {panel['model']} on {panel.name}. Give each pattern a few seconds.")
    before = session.framebuffer.read()
    with vt.kept_off(panel), panel.set_for_now(update="full", invert=0, dither=0, power=1,
                                               luminance=panel["max_luminance"]):
        try:
            _run(panel, session)
        finally:
            session.framebuffer.write(before)
    print("The panel works.")


def register(add: Add) -> None:
    add("check", check)
