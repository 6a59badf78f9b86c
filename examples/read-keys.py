#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Prints the name of each key that is pressed on the keypad, until Ctrl-C."""

import sys

from evdev import InputDevice, ecodes

try:
    keypad = InputDevice("/dev/vfd/keys")
    # The grab keeps the keys from the login prompt and the desktop, until this program ends.
    keypad.grab()
    for event in keypad.read_loop():
        # The value is 1 for a press, 0 for a release and 2 for a repeat.
        if event.type == ecodes.EV_KEY and event.value == 1:
            print(ecodes.KEY.get(event.code, event.code), flush=True)
except KeyboardInterrupt:
    pass
except OSError as error:
    sys.exit(f"read-keys.py: /dev/vfd/keys: {error.strerror}")
