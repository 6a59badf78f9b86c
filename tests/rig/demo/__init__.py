# SPDX-License-Identifier: GPL-2.0-only
"""`make demo`, which runs a shell or the user's command in a guest with one emulated module.

The demo draws the emulator's glass with the code that `vfdctl watch` uses for the driver's copy.
"""
