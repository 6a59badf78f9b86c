# SPDX-License-Identifier: GPL-2.0-only
"""The one table of models."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import TypeVar

from ..errors import VfdError
from ..graphics import Size
from .command_set import CommandSet
from .features import Area
from .gu84 import GU84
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
        """A feature of the command set, or else an error that names the models with it."""
        feature = pick(self.commands)
        if feature is None:
            others = " or ".join(each.part for each in MODELS if pick(each.commands) is not None)
            raise VfdError(f"the {self.part} has no {name}. That takes a {others}.")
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


MODELS = (
    Model("GU84x16D-K610A1", (84, 16), GU84),
    Model("GW64x16C-K610A", (64, 16), GW64),
    Model("GU126x64D-K610A4", (126, 64), K610A4),
    Model("GU144x16D-K610A8", (144, 16), K610A8),
    Model("GU280X16G-7806A", (280, 16), lcd7806(x_bytes=2)),
)
FONT_NAMES = sorted({name for model in MODELS for name in model.commands.fonts})


def find_model(part: str) -> Model:
    for model in MODELS:
        if model.part == part:
            return model
    raise VfdError(f"the {part} is unknown here. Install the vfdctl that came with the driver.")


def habits_of(part: str) -> Habits:
    """Also of a part that only a newer driver knows: the end of its number names its siblings."""
    series = part.partition("-")[2]
    nearest = ([model for model in MODELS if model.part == part] or
               [model for model in MODELS if model.part.endswith(f"-{series}")])
    return nearest[0].commands.habits if nearest else Habits()
