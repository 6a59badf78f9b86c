# SPDX-License-Identifier: GPL-2.0-only
"""A keymap for the emulated keypad."""

# Row by row, as in linux/input-event-codes.h.
CODES = (2, 3, 4, 14,
         5, 6, 7, 12,
         8, 9, 10, 57,
         52, 11, 53, 28)
LEGEND = "123⌫ 456- 789␣ .0/⏎"


def keymap(codes: tuple[int, ...]) -> str:
    cells = (f"{index // 4 << 24 | index % 4 << 16 | code:#x}" for index, code in enumerate(codes))
    return f"linux,keymap = <{' '.join(cells)}>;"


KEYMAP = keymap(CODES)
