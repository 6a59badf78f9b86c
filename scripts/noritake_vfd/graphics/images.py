# SPDX-License-Identifier: GPL-2.0-only
"""Decodes image files: PBM without any library, and all other formats with Pillow."""

import codecs
import io
import itertools
import re
import struct
from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from ..errors import VfdError
from .monochrome import Colours
from .picture import LIT, Box, Picture, Size, scaled, unpack_bits

if TYPE_CHECKING:
    from PIL.Image import Image

# In a PBM file, 1 is black.
PBM_LEVELS = bytes((LIT, 0))
COMMENT = rb"#[^\r\n]*+"
GAP = rb"(?:\s|" + COMMENT + rb")++"
PBM_HEADER = re.compile(rb"P([14])%b(\d{1,9})%b(\d{1,9})(?:%b)?\s" % (GAP, GAP, COMMENT))

MAX_IMAGE_BYTES = 256 << 20
MAX_FRAMES = 1000
FITS = ("auto", "shrink", "crop", "fill", "stretch")
# To stay dot for dot, art may lose this share of the display's width or height. Our own choice,
# which lets art for a display of 128 or 132 columns go on one of 126.
MAX_LOSS = 0.05
# Web browsers show a frame that is shorter than MIN_FRAME_MS for DEFAULT_FRAME_MS instead, and GIF
# files rely on that.
MIN_FRAME_MS, DEFAULT_FRAME_MS = 20, 100


def as_ascii(data: bytes) -> bytes:
    """Convert a plain PBM file to ASCII, if an editor has saved it as UTF-16 or with a BOM."""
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
        raise ValueError(f"it has {len(digits)} dots, but {width}x{height} needs {width * height}")
    levels = digits.translate(bytes.maketrans(b"01", PBM_LEVELS))
    return [levels[y * width:(y + 1) * width] for y in range(height)]


def _raw_rows(raster: bytes, width: int, height: int) -> list[bytes]:
    pitch = (width + 7) // 8
    rest = raster[pitch * height:].strip()
    # Another picture may follow. Any other extra bytes suggest that line endings were converted.
    if len(raster) < pitch * height or rest and not rest.startswith(b"P4"):
        raise ValueError(f"it has {len(raster)} bytes of dots, but {width}x{height} needs"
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


@dataclass
class Animation:
    """The frames of an image file, and how long each is shown. A still image has one frame."""

    frames: list[Colours] = field(default_factory=list)
    seconds: list[float] = field(default_factory=list)
    # How many times the animation plays. 0 means without end.
    times: int = 1
    # True if the file has more than MAX_FRAMES frames.
    is_cut: bool = False


def _window(length: int, room: int, start: int, end: int) -> tuple[int, int]:
    """Return the most central span of `room` pixels that holds the most of `start` to `end`."""
    if length <= room:
        return 0, length
    first = (start + end - room) // 2 if end - start > room else min(
        max((length - room) // 2, end - room), start)
    return first, first + room


def _place(fit: str, image: Size, room: Size,
           art_bounds: Callable[[], Box | None]) -> tuple[Box, Size]:
    """Return the part of the image to show, and the size to give it.

    `art_bounds` returns the box around what is drawn, or None unless the image has two colours.
    """
    whole, scales = (0, 0, *image), [new / old for new, old in zip(room, image)]
    keep, part = whole, room
    if fit == "stretch":
        return whole, room
    if fit == "fill":
        part = scaled(room, 1 / max(scales))
    elif fit != "crop":
        bounds = art_bounds() if fit == "auto" and min(scales) < 1 else None
        if not bounds or any(bounds[axis + 2] - bounds[axis] > room[axis] * (1 + MAX_LOSS)
                             for axis in (0, 1)):
            return whole, scaled(image, min(*scales, 1))
        keep = bounds
    (left, right), (top, bottom) = map(_window, image, part, keep[:2], keep[2:])
    return (left, top, right, bottom), room if fit == "fill" else (right - left, bottom - top)


def _premultiplied(frame: "Image") -> "Image":
    from PIL import ImageOps
    image = ImageOps.exif_transpose(frame) or frame
    if image.mode.startswith("I") and max(array("i", image.convert("I").tobytes())) > LIT:
        # Scale 16-bit greys down first, because Pillow's conversion would clip them.
        image = image.convert("I").point(lambda level: level * (1 / 256)).convert("L")
    return image.convert("RGBA").convert("RGBa")


def _two_colour_bounds(first: "Image", others: Iterable["Image"]) -> Box | None:
    """Return the box around what any frame draws, if all have one size and only two colours.

    The background is the colour of the top left corner. `first` is premultiplied already.
    """
    boxes = []
    for image in itertools.chain([first], map(_premultiplied, others)):
        if image.size != first.size or not image.getcolors(2):
            return None
        for band in image.split():
            corner = band.getpixel((0, 0))
            boxes.append(band.point([level != corner for level in range(256)]).getbbox())
    if not any(boxes):
        return None
    left, top, right, bottom = zip(*filter(None, boxes))
    return min(left), min(top), max(right), max(bottom)


def _with_pillow(name: str, data: bytes, size: Size, fit: str, all_frames: bool) -> Animation:
    try:
        from PIL import Image, ImageSequence, UnidentifiedImageError
    except ImportError:
        raise VfdError(f"{name} is not a PBM file, and other formats need Pillow."
                       " Run 'sudo apt install python3-pil'.") from None
    try:
        stored, count = Image.open(io.BytesIO(data)), MAX_FRAMES if all_frames else 1
        if fit != "crop":
            # Let Pillow decode a large JPEG at down to an eighth of its size, which is much faster.
            stored.draft("RGB", (4 * max(size), 4 * max(size)))
        is_jpeg = stored.format in ("JPEG", "MPO")
        animation = Animation(times=stored.info.get("loop", 1))
        frames = ImageSequence.Iterator(stored)
        # The pages of a TIFF file can have different sizes, and each size gets its own place.
        places: dict[Size, tuple[Box, Size]] = {}
        for frame in itertools.islice(frames, count):
            image = _premultiplied(frame)
            if image.size not in places:
                places[image.size] = _place(fit, image.size, size, lambda: (
                    None if is_jpeg or places else _two_colour_bounds(image, itertools.islice(
                        ImageSequence.Iterator(Image.open(io.BytesIO(data))), 1, count))))
            box, new_size = places[image.size]
            image = image.crop(box).resize(new_size, reducing_gap=2)
            red, green, blue, alpha = (band.tobytes() for band in image.split())
            animation.frames.append(Colours(image.width, red, green, blue, alpha, is_jpeg))
            duration = frame.info.get("duration") or 0
            if duration < MIN_FRAME_MS:
                duration = DEFAULT_FRAME_MS
            animation.seconds.append(duration / 1000)
        animation.is_cut = all_frames and next(frames, None) is not None
        return animation
    except UnidentifiedImageError:
        raise ValueError("its format is unknown") from None
    except (OSError, SyntaxError, LookupError, struct.error, Image.DecompressionBombError) as error:
        raise ValueError(str(error).rstrip(".")) from None


def decode_image(name: str, data: bytes, size: Size, fit: str, all_frames: bool) -> Animation:
    """Decode an image, and make it fit `size` in one of FITS. `name` is only used in messages."""
    data = as_ascii(data)
    try:
        if not 0 < len(data) <= MAX_IMAGE_BYTES:
            raise ValueError(f"it is over {MAX_IMAGE_BYTES >> 20} MiB" if data else "it is empty")
        if not is_pbm(data):
            return _with_pillow(name, data, size, fit, all_frames)
        whole = parse_pbm(data)
        box, new_size = _place(fit, whole.size, size, lambda: whole.bounds(whole.rows[0][0]))
        picture = whole.cropped(box).resized(new_size)
        grey = b"".join(picture.rows)
        return Animation([Colours(picture.size[0], grey, grey, grey, bytes([LIT]) * len(grey))],
                         [0])
    except ValueError as error:
        raise VfdError(f"cannot show {name}: {error}. Save it again as PBM or PNG.") from None
