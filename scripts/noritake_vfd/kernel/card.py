# SPDX-License-Identifier: GPL-2.0-only
"""Shows a pop-up by holding a panel's DRM card.

While a program holds the card, the driver hides the framebuffer. Other programs keep drawing there,
and their newest picture returns when the card is closed.
"""

import fcntl
import mmap
import os
import select
import struct
from array import array
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ..errors import VfdError
from ..graphics import Picture
from .devices import Framebuffer, describe_owner, lock_within, to_pixels
from .panel import Panel

# The number of each DRM ioctl, and the layout of its argument in the kernel's drm_mode.h.
GET_RESOURCES, SET_CRTC, GET_CONNECTOR = (0xA0, "4Q8I"), (0xA2, "Q7I68s"), (0xA7, "4Q12I")
ADD_FB, PAGE_FLIP = (0xAE, "7I"), (0xB0, "4IQ")
CREATE_DUMB, MAP_DUMB = (0xB2, "6IQ"), (0xB3, "2IQ")
MODE_BYTES, EVENT_BYTES, FLIP_EVENT = 68, 32, 1
# The driver completes a flip within 8 s. How long to queue behind other pop-ups is our own choice.
FLIP_SECONDS, QUEUE_SECONDS = 10, 60


class Card:
    def __init__(self, fd: int, framebuffer: Framebuffer) -> None:
        self._fd, self._size, self._is_set = fd, framebuffer.size, False
        # The card has one CRTC and one connector, and the connector has one mode.
        self._crtc, self._connector, self._mode = (array("I", [0] * count)
                                                   for count in (1, 1, MODE_BYTES // 4))
        self._call(GET_RESOURCES, 0, self._crtc, self._connector, 0, 0, 1, 1, *[0] * 5)
        self._call(GET_CONNECTOR, 0, self._mode, 0, 0, 1, 0, 0, 0, self._connector[0], *[0] * 7)
        width, height = self._size
        *_, handle, self._stride, size = self._call(CREATE_DUMB, height, width, 32, 0, 0, 0, 0)
        self._fb = self._call(ADD_FB, 0, width, height, self._stride, 32, 24, handle)[0]
        self.pixels = mmap.mmap(fd, size, offset=self._call(MAP_DUMB, handle, 0, 0)[2])

    def _call(self, request: tuple[int, str], *values: "int | bytes | array[int]") -> list[int]:
        """An array is passed by its address."""
        number, layout = request
        argument = struct.pack(f"={layout}", *(
            each.buffer_info()[0] if isinstance(each, array) else each for each in values))
        return list(struct.unpack(f"={layout}", fcntl.ioctl(
            self._fd, 0xC000_6400 | len(argument) << 16 | number, argument)))

    def show_and_wait(self, picture: Picture) -> None:
        data = to_pixels(picture.centred(self._size), self._stride)
        self.pixels[:len(data)] = data
        if not self._is_set:
            self._call(SET_CRTC, self._connector, 1, self._crtc[0], self._fb, 0, 0, 0, 1,
                       self._mode.tobytes())
            self._is_set = True
        self._call(PAGE_FLIP, self._crtc[0], self._fb, FLIP_EVENT, 0, 0)
        if select.select([self._fd], [], [], FLIP_SECONDS)[0]:
            os.read(self._fd, EVENT_BYTES)


@contextmanager
def _lock_file(panel: Panel) -> Iterator[int]:
    """Open the file that a pop-up locks. To open the card would make this its DRM master."""
    with open(panel.device / "vfd/model", "rb") as file:
        yield file.fileno()


def has_pop_up(panel: Panel) -> bool:
    with _lock_file(panel) as lock:
        return not lock_within(lock, 0)


@contextmanager
def hold_card(panel: Panel) -> Iterator[Card]:
    """Wait for other pop-ups to end, and take the card."""
    framebuffer = Framebuffer(panel.fb)
    with ExitStack() as undo:
        if not lock_within(undo.enter_context(_lock_file(panel)), QUEUE_SECONDS):
            raise VfdError(f"another pop-up has covered {panel.name} for {QUEUE_SECONDS} s. Stop"
                           " that command, or try again later.")
        if owner := describe_owner(panel):
            raise VfdError(f"the pop-up cannot be shown: {owner}")
        if panel.is_blanked:
            undo.callback(framebuffer.set_blanked, True)
        card = Card(undo.enter_context(open(panel.card, "r+b", buffering=0)).fileno(), framebuffer)
        undo.callback(card.pixels.close)
        yield card
