# SPDX-License-Identifier: GPL-2.0-only
"""What each module has built in, and its bytes for it."""

from collections.abc import Callable
from dataclasses import dataclass

from . import VfdError
from .panel import Panel
from .picture import Size

ASCII = "".join(map(chr, range(0x20, 0x7f)))
CAPITALS = ASCII[:0x40]
# Above 7FH, only these parts of the character tables agree with Latin-1.
K610_LATIN = ASCII + "".join(map(chr, range(0xc0, 0x100)))
LCD_LATIN = ASCII.replace("\\", "").replace("~", "") + "".join(map(chr, range(0xb0, 0x100)))


@dataclass(frozen=True)
class Font:
    """A character's cell includes the gap to its right. Proportional ones count as the widest."""

    select: bytes
    cell: Size
    characters: str
    gap: int = 1


@dataclass(frozen=True)
class Model:
    """`overwrite` undoes the drawing modes that an earlier opener of the channel may have left."""

    part: str
    size: Size
    fonts: dict[str, Font]
    overwrite: bytes
    cursor_command: bytes
    clear_command: bytes
    x_bytes: int = 1
    clear_letter: bytes = b""
    icon_command: bytes = b""
    icon_sides: tuple[int, ...] = ()
    is_k610: bool = False
    has_effects: bool = False

    def _dot(self, x: int, y: int) -> bytes:
        return x.to_bytes(self.x_bytes, "big") + bytes([y])

    def place(self, x: int, y: int) -> bytes:
        return self.cursor_command + self._dot(x, y)

    def clear(self) -> bytes:
        width, height = self.size
        return (self.clear_command + self._dot(0, 0) + self._dot(width - 1, height - 1) +
                self.clear_letter)


K610_FONTS = {"mini": Font(b"\x1c", (6, 6), CAPITALS), "5x7": Font(b"\x1d", (6, 8), K610_LATIN),
              "10x14": Font(b"\x1e", (11, 16), K610_LATIN)}
MODELS = (
    Model("GU84x16D-K610A1", (84, 16),
          {"5x7": Font(b"\x1d", (6, 8), ASCII), "10x14": Font(b"\x1e", (12, 16), CAPITALS, 2)},
          overwrite=b"\x18\x00", cursor_command=b"\x10", clear_command=b"\x14",
          icon_command=b"\x19", icon_sides=(8,) * 8 + (16,) * 6),
    Model("GW64x16C-K610A", (64, 16),
          {"mini": Font(b"\x1c", (6, 6), CAPITALS), "5x7": Font(b"\x1d", (6, 8), ASCII),
           "10x14": Font(b"\x1e", (12, 16), ASCII, 2)},
          overwrite=b"\x1b\x41", cursor_command=b"\x10", clear_command=b"\x14",
          icon_command=b"\x1a", icon_sides=(8,) * 16),
    Model("GU126x64D-K610A4", (126, 64), K610_FONTS,
          overwrite=b"\x1a\x00", cursor_command=b"\x10", clear_command=b"\x12", is_k610=True),
    Model("GU144x16D-K610A8", (144, 16),
          {**K610_FONTS, "7x15": Font(b"\x1b\x98\x03", (8, 16), K610_LATIN)},
          overwrite=b"\x1a\x00", cursor_command=b"\x10", clear_command=b"\x12", is_k610=True,
          has_effects=True),
    Model("GU280X16G-7806A", (280, 16),
          {"mini": Font(b"\x0f\xf2A", (6, 6), CAPITALS),
           "5x7": Font(b"\x0f\xf2b", (6, 8), LCD_LATIN),
           "10x14": Font(b"\x0f\xf2c", (11, 16), LCD_LATIN)},
          overwrite=b"\x0f\xf21", cursor_command=b"\x0f\xf0", clear_command=b"\x0f\xf1",
          x_bytes=2, clear_letter=b"C"),
)


def model_of(panel: Panel) -> Model:
    part = panel["model"]
    for model in MODELS:
        if model.part == part:
            return model
    raise VfdError(f"the {part} is unknown here. Install the vfdctl that came with the driver.")


def require(model: Model, feature: str, has: Callable[[Model], object]) -> None:
    if not has(model):
        others = " or ".join(each.part for each in MODELS if has(each))
        raise VfdError(f"the {model.part} has no {feature}. That takes a {others}.")
