# SPDX-License-Identifier: GPL-2.0-only
"""The Picture class, which holds grey pixels, and its conversion to and from a module's bytes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

Point: TypeAlias = tuple[int, int]
Size: TypeAlias = tuple[int, int]
LIT = 255

# The height of a strip in dots. One picture byte is one column of a strip, with bit 7 on top.
STRIP = 8


@dataclass(frozen=True)
class Picture:
    """One byte a pixel, 0 for dark, in rows from the top."""

    rows: list[bytes]

    @classmethod
    def from_dots(cls, size: Size, is_lit: Callable[[int, int], object]) -> "Picture":
        return cls([bytes(LIT if is_lit(x, y) else 0 for x in range(size[0]))
                    for y in range(size[1])])

    @classmethod
    def from_bytes(cls, pixels: bytes, width: int) -> "Picture":
        return cls([pixels[start:start + width] for start in range(0, len(pixels), width)])

    @classmethod
    def chequered(cls, size: Size, part: Size | None = None) -> "Picture":
        """Return a chequerboard that fills the picture, or only `part` of it in the top left
        corner.
        """
        width, height = part or size
        return cls.from_dots(size, lambda x, y: x < width and y < height and (x + y) % 2)

    @property
    def size(self) -> Size:
        return len(self.rows[0]), len(self.rows)

    def rotated_left(self, degrees: int) -> "Picture":
        rows = self.rows
        for _ in range(degrees // 90):
            rows = [bytes(column) for column in zip(*rows)][::-1]
        return Picture(rows)

    def shrunk_to_fit(self, size: Size) -> "Picture":
        """Shrink and keep the proportions. Each new pixel is the mean of those that it covers."""
        scale = min(new / old for new, old in zip(size, self.size))
        if scale >= 1:
            return self

        def spans(old: int) -> list[slice]:
            new = max(1, round(old * scale))
            return [slice(index * old // new, (index + 1) * old // new) for index in range(new)]

        def mean(rows: list[bytes], span: slice) -> int:
            pixels = b"".join(row[span] for row in rows)
            return sum(pixels) // len(pixels)

        columns, rows = map(spans, self.size)
        return Picture([bytes(mean(self.rows[row], column) for column in columns) for row in rows])

    def columns(self, left: int, count: int) -> "Picture":
        return Picture([row[left:left + count] for row in self.rows])

    def centred(self, size: Size) -> "Picture":
        left, top = ((new - old) // 2 for new, old in zip(size, self.size))
        rows = [b""] * top + self.rows + [b""] * (size[1] - top - len(self.rows))
        return Picture([(bytes(left) + row).ljust(size[0], b"\0") for row in rows])


def unpack_bits(data: bytes, width: int, levels: bytes) -> bytes:
    """Return the first `width` bits, highest first, as one byte each: levels[0] or levels[1]."""
    digits = f"{int.from_bytes(data, 'big'):0{len(data) * 8}b}"[:width]
    return digits.encode().translate(bytes.maketrans(b"01", levels))


def to_strips(picture: Picture, column_order: bool = False) -> bytes:
    """Return the picture bytes strip by strip, or with `column_order` column by column."""
    width, height = picture.size
    places = [(x, top) for top in range(0, height, STRIP) for x in range(width)]
    return bytes(sum(0x80 >> bit for bit in range(STRIP) if picture.rows[top + bit][x] > LIT // 2)
                 for x, top in (sorted(places) if column_order else places))


# For each row of a strip, a table that turns a picture byte into that row's pixel.
STRIP_ROWS = [bytes(LIT * (byte >> bit & 1) for byte in range(256))
              for bit in reversed(range(STRIP))]


def from_strips(data: bytes, size: Size) -> Picture:
    strips = Picture.from_bytes(data, size[0]).rows
    return Picture([strips[y // STRIP].translate(STRIP_ROWS[y % STRIP]) for y in range(size[1])])
