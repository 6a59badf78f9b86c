# SPDX-License-Identifier: GPL-2.0-only
"""The PSF format of console fonts."""

import struct

from .picture import Size
from .typesetting import Glyphs

PSF1_MAGIC = b"\x36\x04"
PSF2_MAGIC = b"\x72\xb5\x4a\x86"


def parse_psf(data: bytes, cell: Size) -> Glyphs:
    """After the glyphs, a table lists the characters of each, and then their sequences."""
    glyph_bytes = (cell[0] + 7) // 8 * cell[1]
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
