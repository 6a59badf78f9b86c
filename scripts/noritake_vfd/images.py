# SPDX-License-Identifier: GPL-2.0-only
"""Reads image files: PBM by itself, and the rest through Pillow. White is lit in all of them."""

import codecs
import io
import re
import sys
from pathlib import Path

from . import VfdError
from .picture import LIT, Picture, Size, unpack_bits

MOST_BYTES = 256 << 20
# In a PBM file 1 is black.
PBM_LEVELS = bytes((LIT, 0))
COMMENT = rb"#[^\r\n]*+"
GAP = rb"(?:\s|" + COMMENT + rb")++"
PBM_HEADER = re.compile(rb"P([14])%b(\d{1,9})%b(\d{1,9})(?:%b)?\s" % (GAP, GAP, COMMENT))


def _as_ascii(data: bytes) -> bytes:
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


def _pbm(data: bytes) -> Picture:
    header = PBM_HEADER.match(data)
    if not header or not int(header[2]) or not int(header[3]):
        raise ValueError("its PBM header lacks a width and a height above 0")
    rows = _plain_rows if header[1] == b"1" else _raw_rows
    return Picture(rows(data[header.end():], int(header[2]), int(header[3])))


def _with_pillow(name: str, data: bytes, size: Size) -> Picture:
    try:
        from PIL import Image, ImageChops, ImageOps, UnidentifiedImageError
    except ImportError:
        raise VfdError(f"{name} is not a PBM file, and other formats need Pillow."
                       " Run 'sudo apt install python3-pil'.") from None
    try:
        stored = Image.open(io.BytesIO(data))
        image = ImageOps.exif_transpose(stored) or stored
        if image.mode.startswith("I"):
            # Converting would clip 16-bit greys, not scale them.
            image = image.convert("I").point(lambda level: level * (1 / 256)).convert("L")
        image = image.convert("RGBA")
    except UnidentifiedImageError:
        raise ValueError("its format is unknown") from None
    except (OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise ValueError(str(error).rstrip(".")) from None
    red, green, blue, alpha = image.split()
    # As in the driver, the brightest channel counts. What is transparent stays dark.
    grey = ImageChops.multiply(ImageChops.lighter(ImageChops.lighter(red, green), blue), alpha)
    grey.thumbnail(size)
    levels = grey.tobytes()
    return Picture([levels[start:start + grey.width]
                    for start in range(0, len(levels), grey.width)])


def load(name: str, size: Size) -> Picture:
    """The file, or standard input for "-", no larger than `size`."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            data = _as_ascii(file.read(MOST_BYTES + 1))
    except OSError as error:
        raise VfdError(f"cannot read {name}: {error.strerror}. Name an image file.") from None
    try:
        if not 0 < len(data) <= MOST_BYTES:
            raise ValueError(f"it is over {MOST_BYTES >> 20} MiB" if data else "it is empty")
        if data.lstrip()[:2] in (b"P1", b"P4"):
            return _pbm(data.lstrip()).shrunk_to_fit(size)
        return _with_pillow(name, data, size)
    except ValueError as error:
        raise VfdError(f"cannot show {name}: {error}. Save it again as PBM or PNG.") from None
