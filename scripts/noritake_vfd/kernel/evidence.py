# SPDX-License-Identifier: GPL-2.0-only
"""What a bug report should say of a panel and its system. What cannot be read is left out."""

import os
import struct
from contextlib import suppress
from pathlib import Path

from .panel import Panel

DULL_PROPERTIES = ("compatible", "name", "phandle", "linux,keymap", "gpio-line-names")
LOG_LINES = 8
LOG_RECORD_BYTES = 8192
MOST_LOG_RECORDS = 100_000


def _text(path: str) -> str:
    with suppress(OSError):
        return Path(path).read_text(errors="replace").strip("\0\n")
    return ""


def _property(path: Path) -> str:
    data = path.read_bytes()
    if not data:
        return path.name
    if len(data) % 4 or data[:-1].isalpha():
        return f"{path.name}={data.rstrip(bytes(1)).decode(errors='replace')}"
    return f"{path.name}=<{' '.join(str(cell) for cell, in struct.iter_unpack('>I', data))}>"


def circumstances(panel: Panel) -> dict[str, str]:
    node = sorted(path for path in panel.device.glob("of_node/*")
                  if path.is_file() and path.name not in DULL_PROPERTIES)
    counters = _text(f"/sys/kernel/debug/dri/{panel.card_name.removeprefix('card')}/vfd_counters")
    return {"Module": f"{panel.part} on {panel.bus} ({panel.name})",
            "Properties": " ".join(map(_property, node)),
            "Board": _text("/sys/firmware/devicetree/base/model"),
            "Kernel": f"{os.uname().release} {os.uname().machine}",
            "Driver": _text("/sys/module/noritake_vfd/srcversion"),
            "Counters": counters.replace(": ", "=").replace("\n", " ")}


def logged(panel: Panel) -> list[str]:
    """The kernel's last messages about the panel."""
    lines = []
    # The log ends with EAGAIN.
    with suppress(OSError), open("/dev/kmsg", "rb", buffering=0) as log:
        os.set_blocking(log.fileno(), False)
        for _ in range(MOST_LOG_RECORDS):
            record = os.read(log.fileno(), LOG_RECORD_BYTES).decode(errors="replace")
            message = record.partition(";")[2].partition("\n")[0]
            if f" {panel.name}: " in message:
                lines.append(message)
    return lines[-LOG_LINES:]
