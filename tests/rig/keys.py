# SPDX-License-Identifier: GPL-2.0-only
"""A keymap for the emulated keypad."""

# Row by row, as in linux/input-event-codes.h.
CODES = (2, 3, 4, 14,
         5, 6, 7, 12,
         8, 9, 10, 57,
         52, 11, 53, 28)


def cells(codes: tuple[int, ...]) -> list[str]:
    return [f"{index // 4 << 24 | index % 4 << 16 | code:#x}" for index, code in enumerate(codes)]


def keymap(codes: tuple[int, ...]) -> str:
    return f"linux,keymap = <{' '.join(cells(codes))}>;"


KEYMAP = keymap(CODES)
