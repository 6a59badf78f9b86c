# SPDX-License-Identifier: GPL-2.0-only
"""The five modules as their datasheets and the public interface describe them."""

from dataclasses import dataclass

from .host import RigError


@dataclass(frozen=True)
class Model:
    part: str
    width: int
    height: int
    max_luminance: int
    buses: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.part.split("-")[0].lower()

    @property
    def has_keypad(self) -> bool:
        return self.part.endswith(("K610A4", "K610A8"))

    @property
    def compatible(self) -> str:
        return f"noritake,{self.part.lower()}"


GU84 = Model("GU84x16D-K610A1", 84, 16, 31, ("spi",))
GW64 = Model("GW64x16C-K610A", 64, 16, 7, ("spi", "uart"))
GU126 = Model("GU126x64D-K610A4", 126, 64, 7, ("spi", "uart", "parallel"))
GU144 = Model("GU144x16D-K610A8", 144, 16, 7, ("spi", "uart", "i2c", "parallel"))
GU280 = Model("GU280X16G-7806A", 280, 16, 4, ("spi", "uart", "parallel"))
MODELS = (GU84, GW64, GU126, GU144, GU280)


def find(name: str) -> Model:
    """By part number or by the part before its dash, in either case."""
    for model in MODELS:
        if name.lower() in (model.name, model.part.lower()):
            return model
    raise RigError(f"{name} is not one of: {', '.join(model.part for model in MODELS)}")
