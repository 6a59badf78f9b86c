# SPDX-License-Identifier: GPL-2.0-only
"""The parts, their overlay parameters, and a Raspberry Pi's config.txt and cmdline.txt.

This package holds vfdctl's only copy of the rules for which parameter suits which model and bus.
find_overlay() and parse_wiring() apply those rules.

The code is pure: it opens no file and prints nothing. It uses no other layer.

To add a part, add its name to the lists in overlays.py. If the second half of its part number is
new, also add a row to FAMILIES there.
"""

from .config_txt import CONFIG, Config, entry_lines, find_entries
from .editing import Edit, Request, add_entry, remove_entries, revert_change
from .keys import KEY_CODES, with_key_codes
from .overlays import I2C_ADDRESSES, IDLE_SECONDS, OVERLAYS, find_overlay
from .raspberry_pi import Board
from .wiring import (NEED_GPIOS, RESET_WARNING, Attachment, Wiring, parse_attachment, parse_virtual,
                     parse_wiring, property_name, wiring_of_panel)

__all__ = ["Attachment", "Board", "CONFIG", "Config", "Edit", "I2C_ADDRESSES", "IDLE_SECONDS",
           "KEY_CODES", "NEED_GPIOS", "OVERLAYS", "RESET_WARNING", "Request", "Wiring", "add_entry",
           "entry_lines", "find_entries", "find_overlay", "parse_attachment", "parse_virtual",
           "parse_wiring", "property_name", "remove_entries", "revert_change", "wiring_of_panel",
           "with_key_codes"]
