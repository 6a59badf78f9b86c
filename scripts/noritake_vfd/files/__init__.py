# SPDX-License-Identifier: GPL-2.0-only
"""Ordinary files: the user's images, the system's fonts, config.txt and the check's report.

It touches those and standard input, but no device, and prints nothing. It may use graphics.
"""

from .boot_config import overlay_parameters
from .images import load_image
from .saving import save_report
from .spleen import CONSOLE_CELL, SPLEEN, font_path

__all__ = ["CONSOLE_CELL", "SPLEEN", "font_path", "load_image", "overlay_parameters",
           "save_report"]
