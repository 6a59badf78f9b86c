# SPDX-License-Identifier: GPL-2.0-only
"""The PBM format, plain and raw, which needs no library."""

import codecs
import re

from .picture import LIT, Picture, unpack_bits

# In a PBM file 1 is black.
PBM_LEVELS = bytes((LIT, 0))
COMMENT = rb"#[^\r\n]*+"
GAP = rb"(?:\s|" + COMMENT + rb")++"
PBM_HEADER = re.compile(rb"P([14])%b(\d{1,9})%b(\d{1,9})(?:%b)?\s" % (GAP, GAP, COMMENT))


def as_ascii(data: bytes) -> bytes:
    """A plain PBM is text, which an editor may have saved as Unicode."""
    for mark, encoding in ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"),
                           (codecs.BOM_UTF16_BE, "utf-16"), (b"P\x001\0", "utf-16-le"),
                           (b"\0P\x001", "utf-16-be")):
        if data.startswith(mark):
            return data.decode(encoding, "replace").encode("ascii", "replace")
    return data


def _plain_rows(raster: bytes, width: int, height: int) -> list[bytes]:
    digits = re.sub(rb"\s+|" + COMMENT, b"", raster)
    if stray := re.search(rb"[^01]", digits):
        raise ValueError(f"it has {ascii(chr(stray[0][0]))} among its dots, which are 0 or 1")
    if len(digits) != width * height:
        raise ValueError(f"it has {len(digits)} dots, and {width}x{height} takes {width * height}")
    levels = digits.translate(bytes.maketrans(b"01", PBM_LEVELS))
    return [levels[y * width:(y + 1) * width] for y in range(height)]


def _raw_rows(raster: bytes, width: int, height: int) -> list[bytes]:
    pitch = (width + 7) // 8
    rest = raster[pitch * height:].strip()
    # More pictures may follow. Anything else is a sign of converted line ends.
    if len(raster) < pitch * height or rest and not rest.startswith(b"P4"):
        raise ValueError(f"it has {len(raster)} bytes of dots, and {width}x{height} takes"
                         f" {pitch * height}")
    return [unpack_bits(raster[y * pitch:(y + 1) * pitch], width, PBM_LEVELS)
            for y in range(height)]


def is_pbm(data: bytes) -> bool:
    return data.lstrip()[:2] in (b"P1", b"P4")


def parse_pbm(data: bytes) -> Picture:
    data = data.lstrip()
    header = PBM_HEADER.match(data)
    if not header or not int(header[2]) or not int(header[3]):
        raise ValueError("its PBM header lacks a width and a height above 0")
    rows = _plain_rows if header[1] == b"1" else _raw_rows
    return Picture(rows(data[header.end():], int(header[2]), int(header[3])))
