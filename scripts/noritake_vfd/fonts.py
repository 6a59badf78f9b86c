# SPDX-License-Identifier: GPL-2.0-only
"""Sets text in Spleen, from Debian's fonts-spleen."""

import gzip
import struct
import textwrap
import unicodedata
import zlib
from pathlib import Path

from . import VfdError
from .picture import LIT, Picture, Size, unpack_bits

FOLDER = Path("/usr/share/consolefonts")
SMALLEST = (5, 8)
SIZES = ((32, 64), (16, 32), (12, 24), (8, 16), (6, 12), SMALLEST)
PSF1_MAGIC = b"\x36\x04"
PSF2_MAGIC = b"\x72\xb5\x4a\x86"


def path(cell: Size) -> Path:
    file = FOLDER / f"spleen-{cell[0]}x{cell[1]}.psfu.gz"
    if not file.exists():
        raise VfdError(f"the font {file} is missing. Run 'sudo apt install fonts-spleen'.")
    return file


def _parse(data: bytes, glyph_bytes: int) -> dict[str, bytes]:
    """After the glyphs, a table lists the characters of each, and then their sequences."""
    if data.startswith(PSF2_MAGIC):
        start, _, count = struct.unpack_from("<3I", data, 8)
        entries = [entry.partition(b"\xfe")[0].decode()
                   for entry in data[start + count * glyph_bytes:].split(b"\xff")]
    elif data.startswith(PSF1_MAGIC):
        start, count = 4, 512 if data[2] & 1 else 256
        table = data[start + count * glyph_bytes:].decode("utf-16-le")
        entries = [entry.partition("\ufffe")[0] for entry in table.split("\uffff")]
    else:
        raise ValueError("not a PSF font")
    return {character: data[start + index * glyph_bytes:start + (index + 1) * glyph_bytes]
            for index, entry in enumerate(entries[:count]) for character in entry}


def _glyphs(cell: Size) -> dict[str, bytes]:
    try:
        return _parse(gzip.decompress(path(cell).read_bytes()), (cell[0] + 7) // 8 * cell[1])
    except (ValueError, EOFError, gzip.BadGzipFile, struct.error, zlib.error):
        raise VfdError(f"the font {path(cell)} is damaged."
                       " Run 'sudo apt reinstall fonts-spleen'.") from None


def _lines(text: str, cell: Size, size: Size) -> list[str]:
    """Nothing if the text does not fit. Only the smallest font may break a word."""
    columns, rows = size[0] // cell[0], size[1] // cell[1]
    if not columns:
        return []
    lines = [line for paragraph in text.splitlines() or [""]
             for line in textwrap.wrap(paragraph, columns, break_long_words=cell == SMALLEST)
             or [""]]
    return lines if len(lines) <= rows and max(map(len, lines)) <= columns else []


def _draw(lines: list[str], cell: Size, glyphs: dict[str, bytes]) -> Picture:
    pitch = (cell[0] + 7) // 8
    columns = max(1, *map(len, lines))
    return Picture([b"".join(unpack_bits(glyphs[character][y * pitch:(y + 1) * pitch], cell[0],
                                         bytes((0, LIT))) for character in line.ljust(columns))
                    for line in lines for y in range(cell[1])])


def render(text: str, size: Size) -> Picture:
    """In the largest font that has every character and in which the wrapped text fits."""
    text = unicodedata.normalize("NFC", text)
    missing = ""
    for cell in SIZES:
        if lines := _lines(text, cell, size):
            glyphs = _glyphs(cell)
            missing = next((each for each in "".join(lines) if each not in glyphs), "")
            if not missing:
                return _draw(lines, cell, glyphs)
    if missing:
        raise VfdError(f"the font lacks {missing!r} (U+{ord(missing):04X}). Leave it out,"
                       " or draw the text into a file for 'vfdctl image'.")
    raise VfdError(f"the text is too long. Shorten it to {size[1] // SMALLEST[1]} lines of"
                   f" {size[0] // SMALLEST[0]} characters.")
