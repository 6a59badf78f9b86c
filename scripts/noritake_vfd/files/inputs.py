# SPDX-License-Identifier: GPL-2.0-only
"""Reads what vfdctl shows: image files, and text from standard input."""

import codecs
import os
import re
import select
import sys
from collections.abc import Iterator
from pathlib import Path

from ..errors import VfdError
from ..graphics import MAX_IMAGE_BYTES, Animation, Size, decode_image

# Far more than any panel can show. The limit stops vfdctl from reading an endless input.
MAX_TEXT_BYTES = 1 << 16
UTF16_BOMS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def load_image(name: str, size: Size, all_frames: bool = False, fit: str = "auto") -> Animation:
    """Load an image file, or standard input for "-", and make the image fit `size`."""
    try:
        with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
            data = file.read(MAX_IMAGE_BYTES + 1)
    except OSError as error:
        raise VfdError(f"cannot read {name}: {error.strerror}. Give the path of an image"
                       " file.") from None
    return decode_image(name, data, size, fit, all_frames)


class TextInput:
    """Reads standard input. Line endings become LF, and UTF-16 with a BOM becomes UTF-8."""

    def __init__(self) -> None:
        if sys.stdin is None:
            raise VfdError("standard input is closed. Send the text through a pipe, or give it on"
                           " the command line.")
        self.has_ended = False
        self._buffer = b""
        self._is_start = True
        self._utf16: codecs.IncrementalDecoder | None = None
        self._after_return = False

    def _read(self) -> None:
        try:
            data = os.read(sys.stdin.fileno(), MAX_TEXT_BYTES)
        except OSError as error:
            raise VfdError(f"cannot read standard input: {error.strerror}.") from None
        self.has_ended = not data
        if self._is_start and data.startswith(UTF16_BOMS):
            self._utf16 = codecs.getincrementaldecoder("utf-16")("replace")
        self._is_start = False
        if self._utf16:
            data = self._utf16.decode(data).encode()
        if b"\0" in data:
            raise VfdError("standard input is not text. If it is UTF-16, save it as UTF-8.")
        # A progress line ends with CR alone, so a CR ends the line at once. Drop an LF that follows
        # it in the next read.
        fresh = data.removeprefix(b"\n") if self._after_return else data
        self._after_return = data.endswith(b"\r")
        self._buffer += re.sub(rb"\r\n?", b"\n", fresh)

    def whole(self) -> bytes:
        while not self.has_ended and len(self._buffer) < MAX_TEXT_BYTES:
            self._read()
        return self._buffer if self.has_ended else _whole_characters(self._buffer)

    def _has_buffered_line(self) -> bool:
        return (b"\n" in self._buffer or len(self._buffer) >= MAX_TEXT_BYTES
                or self.has_ended and bool(self._buffer))

    def has_line(self) -> bool:
        """Return whether a whole line is ready, without waiting for one."""
        while not (self._has_buffered_line() or self.has_ended) and select.select(
                [sys.stdin], [], [], 0)[0]:
            self._read()
        return self._has_buffered_line()

    def lines(self) -> Iterator[bytes]:
        while self._has_buffered_line() or not self.has_ended:
            if self._has_buffered_line():
                line, _, self._buffer = self._buffer.partition(b"\n")
                yield line
            else:
                self._read()


def _whole_characters(data: bytes) -> bytes:
    return re.sub(rb"[\xc0-\xff][\x80-\xbf]{0,3}\Z", b"", data)
