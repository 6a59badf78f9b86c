# SPDX-License-Identifier: GPL-2.0-only
"""Asks udev, where it runs."""

import subprocess
from contextlib import suppress
from pathlib import Path

SECONDS = 10


def _udevadm(*arguments: str) -> str:
    # Nothing depends on the outcome: the next boot applies the rules anyway.
    if Path("/run/udev/control").exists():
        with suppress(OSError, subprocess.SubprocessError):
            return subprocess.run(["udevadm", *arguments], capture_output=True, text=True,
                                  errors="replace", timeout=2 * SECONDS).stdout
    return ""


def udev_properties(node: Path) -> dict[str, str]:
    lines = _udevadm("info", "--query=property", f"--name={node}").splitlines()
    return {key: value for key, _, value in (line.partition("=") for line in lines)}


def await_udev() -> None:
    _udevadm("settle", f"--timeout={SECONDS}")


def apply_seat_rules() -> None:
    for device in Path("/sys/bus").glob("*/drivers/noritake-vfd/*/vfd"):
        _udevadm("trigger", "--subsystem-match=drm", "--subsystem-match=graphics",
                 f"--parent-match={device.parent.resolve()}")
    await_udev()
