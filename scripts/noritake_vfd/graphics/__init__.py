# SPDX-License-Identifier: GPL-2.0-only
"""Pictures, image formats and font formats: turns bytes and text into a Picture, and back.

The code is pure: it opens no file and prints nothing. It uses no other layer.
"""

from .cells import BRAILLE, HALF_BLOCKS, PUNCTUATION, Cell, colour_codes, fit_lines, fits
from .fonts import ASCII, Glyphs, complete_font, console_slots, make_psf, parse_pcf, parse_psf
from .images import MAX_IMAGE_BYTES, Animation, decode_image
from .monochrome import DEFAULT_THRESHOLD, to_brightness, to_dots, to_greys
from .phosphor import View
from .picture import STRIP, Picture, Point, Size, from_strips, to_strips
from .recording import ANIMATED_FORMATS, STILL_FORMATS, Recording, choose_format, encode_still
from .text import BitmapFont, RenderedText, clean_text, decode_text, render_line, render_text

__all__ = ["ANIMATED_FORMATS", "ASCII", "Animation", "BRAILLE", "BitmapFont", "Cell",
           "DEFAULT_THRESHOLD", "Glyphs", "HALF_BLOCKS", "MAX_IMAGE_BYTES", "PUNCTUATION",
           "Picture", "Point", "Recording", "RenderedText", "STILL_FORMATS", "STRIP", "Size",
           "View", "choose_format", "clean_text", "colour_codes", "complete_font", "console_slots",
           "decode_image", "decode_text", "encode_still", "fit_lines", "fits", "from_strips",
           "make_psf", "parse_pcf", "parse_psf", "render_line", "render_text", "to_brightness",
           "to_dots", "to_greys", "to_strips"]
