# SPDX-License-Identifier: GPL-2.0-only
"""Reads a device tree blob, and turns its nodes back into source."""

import struct
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from .host import RigError, run

MAGIC = 0xd00dfeed
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9


@dataclass
class Node:
    path: str
    properties: dict[str, bytes] = field(default_factory=dict)

    @property
    def parent(self) -> str:
        return self.path.rsplit("/", 1)[0] or "/"

    def cells(self, name: str) -> list[int]:
        return [cell for cell, in struct.iter_unpack(">I", self.properties[name])]

    def text(self, name: str) -> str:
        return self.properties.get(name, b"").decode().rstrip("\0")

    def _value(self, name: str, labels: Mapping[int, str]) -> str:
        if not name.endswith(("gpio", "-gpios", "-supply", "-parent")):
            return f"[{self.properties[name].hex()}]"
        # A GPIO is a phandle and two cells; a supply or an interrupt parent is a phandle alone.
        return "<" + " ".join(str(cell) if index % 3 else f"&{labels[cell]}"
                              for index, cell in enumerate(self.cells(name))) + ">"

    def source(self, labels: Mapping[int, str]) -> str:
        """The properties, with each phandle in them replaced by its label."""
        return " ".join(f"{name} = {self._value(name, labels)};"
                        for name in self.properties if name != "phandle")


def _nodes(blob: bytes) -> Iterator[Node]:
    def string(start: int) -> str:
        return blob[start:blob.index(0, start)].decode()

    offset, strings = struct.unpack_from(">II", blob, 8)
    stack: list[Node] = []
    while (token := struct.unpack_from(">I", blob, offset)[0]) != END:
        offset += 4
        if token == BEGIN_NODE:
            name = string(offset)
            stack.append(Node(f"{stack[-1].path.rstrip('/')}/{name}" if stack else "/"))
            offset += len(name) + 1
        elif token == PROPERTY:
            size, key = struct.unpack_from(">II", blob, offset)
            stack[-1].properties[string(strings + key)] = blob[offset + 8:offset + 8 + size]
            offset += 8 + size
        elif token == END_NODE:
            yield stack.pop()
        offset += -offset % 4


def read(path: Path) -> dict[str, Node]:
    """Every node by its path."""
    blob = path.read_bytes()
    if not blob.startswith(MAGIC.to_bytes(4, "big")):
        raise RigError(f"{path} is not a device tree blob")
    return {node.path: node for node in _nodes(blob)}


def compile_to(path: Path, source: str, *options: str) -> Path:
    run("dtc", "-q", *options, "-I", "dts", "-O", "dtb", "-o", path, stdin=source)
    return path
