# SPDX-License-Identifier: GPL-2.0-only
"""The models, and each command set's bytes for its built-in features.

Pure: it opens no file and prints nothing. It may use graphics.

Outsiders ask a Model what it can do, never which it is. A new ending of the part number is a row
in models.py. A new command set is also one module here, which fills in a CommandSet.
"""

from .command_set import CommandSet
from .features import (FADE_LEVELS, FADE_SPEEDS, FLASH_COUNTS, FLASH_DURATIONS, MACRO_NUMBERS,
                       SCROLL_COUNTS, SCROLL_DIRECTIONS, SCROLL_SPEEDS, WINDOW_MODES,
                       WIPE_DIRECTIONS, WIPE_SPEEDS, Area, Effects, Icons, Macros)
from .habits import Habits, Mixup, Probe, Trial
from .lettering import printed, scrolled
from .models import FONT_NAMES, Model, find_model, habits_of

__all__ = ["FADE_LEVELS", "FADE_SPEEDS", "FLASH_COUNTS", "FLASH_DURATIONS", "FONT_NAMES",
           "MACRO_NUMBERS", "SCROLL_COUNTS", "SCROLL_DIRECTIONS", "SCROLL_SPEEDS", "WINDOW_MODES",
           "WIPE_DIRECTIONS", "WIPE_SPEEDS", "Area", "CommandSet", "Effects", "Habits", "Icons",
           "Macros", "Mixup", "Model", "Probe", "Trial", "find_model", "habits_of", "printed",
           "scrolled"]
