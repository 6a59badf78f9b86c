# SPDX-License-Identifier: GPL-2.0-only
"""Follows music players: MPD, any player with MPRIS on D-Bus, and the spectrum from cava.

This package uses sockets and starts cava. It prints nothing, and uses no other layer.

To add a kind of player, write a function like follow_mpd(), and start it in Players.
"""

from .cava import Spectrum, cava_input
from .players import Players
from .track import Track

__all__ = ["Players", "Spectrum", "Track", "cava_input"]
