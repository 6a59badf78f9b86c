# SPDX-License-Identifier: GPL-2.0-only
"""The logic of 'vfdctl check': which test pattern comes next, and what the user's answer means.

The code is pure. The caller describes the panel in a PanelInfo, and supplies a Viewer that shows a
pattern and asks the user about it, and a Channel for the measurements. This package may use
boot, protocol and graphics.
"""

from .advice import (FastOptionResults, PanelInfo, advise, advise_attached, format_report,
                     lost_bytes, reset_warning)
from .keypad import SKIPPED, Key, check_keypad
from .measurements import Event, Measurements, measure, parse_events
from .patterns import Pattern, run_basic_tests, try_fast_options

__all__ = ["Event", "FastOptionResults", "Key", "Measurements", "PanelInfo", "Pattern", "SKIPPED",
           "advise", "advise_attached", "check_keypad", "format_report", "lost_bytes", "measure",
           "parse_events", "reset_warning", "run_basic_tests", "try_fast_options"]
