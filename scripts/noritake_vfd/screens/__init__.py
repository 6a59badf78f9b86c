# SPDX-License-Identifier: GPL-2.0-only
"""The layouts of 'vfdctl clock' and 'vfdctl now-playing', for a display of any size.

The code is pure: it reads no clock, opens no file and prints nothing. It may use graphics, and the
Track of players.
"""

from .clock import ClockFace, ClockStyle
from .music import MusicScreen, spectrum_bars, volume_screen
from .parts import SHIFT_SECONDS, Lettering, shifted

__all__ = ["ClockFace", "ClockStyle", "Lettering", "MusicScreen", "SHIFT_SECONDS", "shifted",
           "spectrum_bars", "volume_screen"]
