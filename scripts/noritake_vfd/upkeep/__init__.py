# SPDX-License-Identifier: GPL-2.0-only
"""Keeps each panel's settings and consoles as the user left them, over a reboot.

It prints nothing. It may use kernel, files and graphics.
"""

from .placement import arrange_consoles, bring_console, kept_on, send_consoles_away
from .settings import restore_panel, save_panel, settings_to_save

__all__ = ["arrange_consoles", "bring_console", "kept_on", "restore_panel", "save_panel",
           "send_consoles_away", "settings_to_save"]
