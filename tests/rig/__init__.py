# SPDX-License-Identifier: GPL-2.0-only
"""Runs the driver in a real arm64 kernel under QEMU, against the emulator."""
