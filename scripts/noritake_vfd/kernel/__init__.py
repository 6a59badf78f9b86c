# SPDX-License-Identifier: GPL-2.0-only
"""All that talks to the kernel: panels, their framebuffers and raw devices, ports and consoles.

It touches /sys, /dev, /proc and /run/vfdctl, and runs modprobe, setfont and udevadm. It prints
nothing, and knows no model and no opcode. It may use graphics.
"""

from .discipline import Attached, attached, load_discipline
from .discovery import board, choose_panel, find_panels, has_one_panel, has_only_attached_panels
from .evidence import circumstances, logged
from .framebuffer import Framebuffer
from .handover import (consoles_locked, consoles_on, house_consoles, monitors, move_console,
                       require_movable, require_text, return_consoles, was_moved)
from .holders import holder, openers
from .panel import Panel
from .ports import Port, find_port
from .raw import RawDevice
from .udev import apply_seat_rules, udev_properties
from .vt import CONSOLES, activate, active, console_kept_off, console_shows_on, is_text

__all__ = ["CONSOLES", "Attached", "Framebuffer", "Panel", "Port", "RawDevice", "activate",
           "active", "apply_seat_rules", "attached", "board", "choose_panel", "circumstances",
           "console_kept_off", "console_shows_on", "consoles_locked", "consoles_on", "find_panels",
           "find_port", "has_one_panel", "has_only_attached_panels", "holder", "house_consoles",
           "is_text", "load_discipline", "logged", "monitors", "move_console", "openers",
           "require_movable", "require_text", "return_consoles", "udev_properties", "was_moved"]
