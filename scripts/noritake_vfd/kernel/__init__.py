# SPDX-License-Identifier: GPL-2.0-only
"""All that talks to the kernel: panels, their framebuffers and raw devices, and the consoles.

It touches /sys, /dev and /run/vfdctl, and runs setfont. It prints nothing, and knows no model
and no opcode. It may use graphics.
"""

from .discovery import choose_panel, find_panels
from .evidence import circumstances, logged
from .framebuffer import Framebuffer
from .handover import consoles_on, move_console, require_movable, require_text, return_consoles
from .panel import Panel
from .raw import RawDevice
from .vt import CONSOLES, console_kept_off, console_shows_on

__all__ = ["CONSOLES", "Framebuffer", "Panel", "RawDevice", "choose_panel", "circumstances",
           "console_kept_off", "console_shows_on", "consoles_on", "find_panels", "logged",
           "move_console", "require_movable", "require_text", "return_consoles"]
