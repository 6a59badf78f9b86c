# SPDX-License-Identifier: GPL-2.0-only
"""Decodes an image of any format, through Pillow unless it is PBM. White is lit in all of them."""

import io

from ..errors import VfdError
from .pbm import as_ascii, is_pbm, parse_pbm
from .picture import Picture, Size

MOST_IMAGE_BYTES = 256 << 20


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


def decode_image(name: str, data: bytes, size: Size) -> Picture:
    """No larger than `size`. The name is for messages."""
    data = as_ascii(data)
    try:
        if not 0 < len(data) <= MOST_IMAGE_BYTES:
            raise ValueError(f"it is over {MOST_IMAGE_BYTES >> 20} MiB" if data else "it is empty")
        if is_pbm(data):
            return parse_pbm(data).shrunk_to_fit(size)
        return _with_pillow(name, data, size)
    except ValueError as error:
        raise VfdError(f"cannot show {name}: {error}. Save it again as PBM or PNG.") from None
