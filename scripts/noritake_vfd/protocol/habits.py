# SPDX-License-Identifier: GPL-2.0-only
"""How a command set's modules take their bytes, and so what a wrong setting looks like."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ..graphics import Picture, Size


@dataclass(frozen=True)
class Probe:
    """A screenful of bytes that shows a sign if the module runs it as commands."""

    # Completes "Does ...?"
    sign: str
    # For a glass of the given size, screenfuls to send in turn.
    screenfuls: Callable[[Size], Iterator[bytes]]


@dataclass(frozen=True)
class Mixup:
    """A parameter that moves picture bytes, and what a lit top half looks like if it is wrong."""

    parameter: str
    cause: str
    question_without: str
    question_with: str


@dataclass(frozen=True)
class Trial:
    """A picture that comes out plainly wrong if the module cannot take a faster form.

    Its bytes may then run as commands, so none of them may write the EEPROM.
    """

    form: str
    # Completes "Does ... come and go?"
    sign: str
    picture: Callable[[Size], Picture]
    # As a full-screen write. Otherwise the planner sends it, onto a dark glass.
    whole: bool
    # The parameter that suits a module which fails.
    otherwise: str = ""


@dataclass(frozen=True)
class Habits:
    takes_falling_edge: bool = False
    # The driver's CPOL for the falling edge. The module may want the other.
    falling_idles_high: bool = False
    may_need_cpol: bool = False
    # Its UART has those levels, and so the other polarity.
    is_rs232: bool = False
    # A GU-7000's, which choose the bus. Its clocked serial port takes mode 3 and no chip select.
    has_jumpers: bool = False
    # One more gives SPI with a chip select.
    has_spi_jumper: bool = False
    mixup: Mixup | None = None
    probe: Probe | None = None
    trials: tuple[Trial, ...] = ()
