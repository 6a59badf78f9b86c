# SPDX-License-Identifier: GPL-2.0-only
"""Reads and writes ordinary files: images, fonts, the boot partition and vfdctl's own state.

This package also reads standard input. It opens no device and prints nothing. It may use boot and
graphics.
"""

from .boot_partition import BootPartition, Change, overlay_parameters
from .inputs import (CONSOLE_CELLS, DEFAULT_CONSOLE_FONT, FIXED_ADVICE, TextInput, console_font,
                     has_fixed, load_image, text_fonts)
from .state import (AUTOMATIC_CONSOLE, DESKTOP, SEAT_RULE, KeptConsole, keep_console, kept_consoles,
                    picture_file, read_choice, report_file, save_report, save_settings,
                    saved_settings, write_choices)

__all__ = ["AUTOMATIC_CONSOLE", "BootPartition", "CONSOLE_CELLS", "Change", "DEFAULT_CONSOLE_FONT",
           "DESKTOP", "FIXED_ADVICE", "KeptConsole", "SEAT_RULE", "TextInput", "console_font",
           "has_fixed", "keep_console", "kept_consoles", "load_image", "overlay_parameters",
           "picture_file", "read_choice", "report_file", "save_report", "save_settings",
           "saved_settings", "text_fonts", "write_choices"]
