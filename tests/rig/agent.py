# SPDX-License-Identifier: GPL-2.0-only
"""The host's end of agent.c: calls that run in the guest, alone or in a batch."""

import os
import socket
import struct
from dataclasses import dataclass

CALL = struct.Struct("<8s7qII")
REPLY = struct.Struct("<4q")
SCRATCH = 0x8000_0000
NS = 1_000_000_000


@dataclass(frozen=True)
class Reply:
    """`result` is a negative errno on failure. Times are the guest's, in nanoseconds."""

    result: int
    began: int
    ended: int
    data: bytes

    @property
    def text(self) -> str:
        return self.data.decode(errors="replace")


def _call(name: str, *numbers: int, text: str = "", data: bytes = b"") -> bytes:
    words = os.fsencode(text) + b"\0"
    padded = (*numbers, *[0] * (7 - len(numbers)))
    return CALL.pack(name.encode(), *padded, len(words), len(data)) + words + data


def get(path: str) -> bytes:
    return _call("get", text=path)


def put(path: str, data: bytes, offset: int = 0) -> bytes:
    """Open, write once and close."""
    return _call("put", offset, text=path, data=data)


def expect(path: str, content: bytes, seconds: float) -> bytes:
    """Wait until the file contains `content`."""
    return _call("expect", int(seconds * NS), text=path, data=content)


def run(command: str, seconds: float) -> bytes:
    return _call("run", int(seconds * NS), text=command)


def sleep(seconds: float) -> bytes:
    return _call("sleep", int(seconds * NS))


def spin(seconds: float) -> bytes:
    """Keep the CPU busy."""
    return _call("spin", int(seconds * NS))


def sleep_until(time: int) -> bytes:
    return _call("sleep", time, 1)


def syscall(number: int, *arguments: int) -> bytes:
    return _call("syscall", number, *arguments)


def peek(address: int, size: int) -> bytes:
    return _call("peek", address, size)


def poke(address: int, data: bytes) -> bytes:
    return _call("poke", address, data=data)


def _receive(port: socket.socket, size: int) -> bytes:
    data = bytearray()
    while len(data) < size:
        received = port.recv(size - len(data))
        if not received:
            raise ConnectionError("the guest has stopped")
        data += received
    return bytes(data)


def exchange(port: socket.socket, calls: tuple[bytes, ...]) -> list[Reply]:
    batch = b"".join(calls)
    port.sendall(struct.pack("<I", len(batch)) + batch)
    replies = []
    for _ in calls:
        result, began, ended, size = REPLY.unpack(_receive(port, REPLY.size))
        replies.append(Reply(result, began, ended, _receive(port, size)))
    return replies
