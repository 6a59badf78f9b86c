# SPDX-License-Identifier: GPL-2.0-only
"""What fbcon should show, worked out from the console's own font."""

import struct

from PIL import Image

from rig import agent, picture
from rig.agent import SCRATCH

KDFONTOP = 0x4b72
CLEAR_AND_HIDE_CURSOR = "\033[?25l\033[0m\033[H\033[2J"


def render(guest, size, lines, tty="/dev/tty1"):
    fd = guest.open(tty)
    font = guest.ioctl(fd, KDFONTOP, struct.pack("<5I4xQ", 1, 0, 8, 32, 512, SCRATCH + 64))
    glyphs = guest.call(agent.peek(SCRATCH + 64, 128 * 32)).data
    guest.close(fd)
    width, height = struct.unpack_from("<8x2I", font)
    frame = picture.dark(size)
    for row, line in enumerate(lines):
        for column, code in enumerate(line.encode()):
            frame.paste(Image.frombytes("1", (width, height), glyphs[32 * code:][:height]),
                        (column * width, row * height))
    return frame
