# SPDX-License-Identifier: GPL-2.0-only
"""How a panel is named: the overlays' parameters, for a Raspberry Pi's config.txt and
cmdline.txt or for a serial port. Texts and a request in, new texts or properties out.

Pure: it opens no file and prints nothing. It uses no other layer.

A new part is a word in part_numbers.py. A new ending is also a row in overlays.py.
"""

from .attachment import Attachment, read_attachment
from .boards import Board
from .editing import Edit, Request, add_entry, remove_entries
from .entries import entry_lines, find_entries
from .lines import CONFIG, Config
from .part_numbers import OVERLAYS, find_overlay
from .reversal import reverse_change

__all__ = ["CONFIG", "OVERLAYS", "Attachment", "Board", "Config", "Edit", "Request", "add_entry",
           "entry_lines", "find_entries", "find_overlay", "read_attachment", "remove_entries",
           "reverse_change"]
