# SPDX-License-Identifier: GPL-2.0-only
"""Reads the driver's copy of the glass, as Documentation/ABI/testing/dev-noritake-vfd says."""

import os
import struct
from dataclasses import dataclass

from PIL import Image

from .guest import SYS_IOCTL, Guest
from .picture import Picture

OPEN_GLASS = 0x4ED2
HEAD = struct.Struct("<7I")
RAW, NO_SYNC, PENDING = 1, 2, 4


@dataclass(frozen=True)
class Record:
    dots: Picture
    luminance: int
    flags: int
    frames: int
    faults: int
    busy_us: int


def parse(data: bytes) -> Record:
    width, height, *numbers = HEAD.unpack_from(data)
    dots = Image.new("1", (width, height))
    for top in range(0, height, 8):
        strip = data[HEAD.size + top // 8 * width:][:width]
        dots.paste(Image.frombytes("1", (8, width), strip).transpose(Image.Transpose.TRANSPOSE),
                   (0, top))
    return Record(dots, *numbers)


class Reader:
    def __init__(self, guest: Guest, fb: str) -> None:
        self.guest = guest
        fd = guest.open(fb, os.O_RDONLY)
        try:
            self.fd = guest.syscall(SYS_IOCTL, fd, OPEN_GLASS, fd)
        finally:
            guest.close(fd)

    def __enter__(self) -> "Reader":
        return self

    def __exit__(self, *exception: object) -> None:
        self.guest.close(self.fd)

    def changes(self, seconds: float = 0.5) -> list[Record]:
        """Return a record for each change, until there has been none for `seconds`."""
        records: list[Record] = []
        while len(records) < 1000 and (data := self.guest.receive(self.fd, seconds)):
            records.append(parse(data))
        return records
