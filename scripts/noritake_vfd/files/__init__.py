# SPDX-License-Identifier: GPL-2.0-only
"""Ordinary files: the user's images and the system's fonts.

It reads those and standard input, touches no device and prints nothing. It may use graphics.
"""

from .images import load_image
from .spleen import CONSOLE_CELL, SPLEEN, font_path

__all__ = ["CONSOLE_CELL", "SPLEEN", "font_path", "load_image"]
