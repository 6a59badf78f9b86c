# SPDX-License-Identifier: GPL-2.0-only
"""A model, from its part number: the first half gives the size, and the second the commands."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import TypeVar

from ..errors import VfdError
from ..graphics import Size
from .command_set import CommandSet
from .features import Area
from .gu84 import GU84
from .gu7000 import gu7000
from .gw64 import GW64
from .habits import Habits
from .k610 import K610A4, K610A8
from .lcd7806 import lcd7806

Feature = TypeVar("Feature")


@dataclass(frozen=True)
class Model:
    part: str
    size: Size
    commands: CommandSet

    def require(self, name: str, pick: Callable[[CommandSet], Feature | None]) -> Feature:
        """A feature of the command set, or else an error that names the series with it."""
        feature = pick(self.commands)
        if feature is None:
            *others, last = (ending for ending, commands in SERIES.items()
                             if pick(commands) is not None)
            raise VfdError(f"the {self.part} has no {name}. That takes a part number that ends in"
                           f" {', '.join(others)}{' or ' * bool(others)}{last}.")
        return feature

    def require_on_glass(self, what: str, area: Area) -> None:
        if not all(0 < length <= room - start
                   for start, length, room in zip(area.corner, area.size, self.size)):
            raise VfdError("{} of {}x{} dots at {},{} does not fit the {}x{} glass. Move it or"
                           " change its size.".format(what, *area.size, *area.corner, *self.size))

    def on_serial_link(self, forms: Collection[str]) -> "Model":
        """With only such bytes as pass there, given the faster forms that are in use."""
        adapt = self.commands.on_serial_link
        return replace(self, commands=adapt(forms)) if adapt else self

    def clear(self) -> bytes:
        return self.commands.clear(self.size)


def _with_rs232(commands: CommandSet) -> CommandSet:
    return replace(commands, habits=replace(commands.habits, is_rs232=True))


SERIES = {
    "K610A1": GU84, "K610A": GW64,
    "K610A4": K610A4, "K612A4": _with_rs232(K610A4),
    "K610A8": K610A8, "K612A8": _with_rs232(K610A8),
    "7806A": lcd7806(x_bytes=1),
    **dict.fromkeys(("7000", "7000B"), _with_rs232(gu7000())),
    **dict.fromkeys(("7900", "7900B"), _with_rs232(gu7000(has_more_fonts=True))),
    **dict.fromkeys(("7003", "7703A"), gu7000()),
    **dict.fromkeys(("7903", "7903B"), gu7000(has_more_fonts=True)),
    "7003B": gu7000(has_spi=True),
}
# For a glass whose columns outnumber a byte's values.
WIDE_SERIES = SERIES | {"7806A": lcd7806(x_bytes=2)}
FONT_NAMES = sorted({name for commands in SERIES.values() for name in commands.fonts})


def find_model(part: str) -> Model:
    """Also a part that only a newer driver knows, if it has a sibling here."""
    found = re.fullmatch(r"G[UW](\d+)[xX](\d+)[A-Z]-(\w+)", part)
    if not found or found[3] not in SERIES:
        raise VfdError(f"the {part} is unknown here. Install the vfdctl that came with the driver.")
    width, height = int(found[1]), int(found[2])
    return Model(part, (width, height), (WIDE_SERIES if width > 256 else SERIES)[found[3]])


def habits_of(part: str) -> Habits:
    """The plain ones for an unknown series, with which the check still works."""
    commands = SERIES.get(part.partition("-")[2])
    return commands.habits if commands else Habits()
