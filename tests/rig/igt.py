# SPDX-License-Identifier: GPL-2.0-only
"""Debian's unmodified build of the igt-gpu-tools tests, for the guest.

Debian builds them for x86 alone, so box64 interprets them. It passes their
ioctls on as they are, which qemu-user does not.
"""

import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from . import debian, userland
from .guest import Guest
from .host import digest

# This is the first Debian release that packages the test programs.
SUITE = "forky"
PROGRAMS = "/usr/libexec/igt-gpu-tools"
# The x86 builds of these call functions that box64's C library lacks, so box64 needs arm64 builds.
NATIVE_LIBRARIES = ("libglib2.0-0t64", "libpci3")
# The programs are short, so interpreting them is faster than translating them.
BOX64 = "BOX64_DYNAREC=0 BOX64_NOBANNER=1"

SUBTEST = re.compile(r"^Subtest (\S+): ([A-Z]+) \(", re.MULTILINE)
WHOLE_PROGRAM = re.compile(r"^([A-Z]+) \([\d.]+s\)$", re.MULTILINE)


@dataclass(frozen=True)
class Report:
    status: int
    text: str

    @property
    def outcomes(self) -> dict[str, str]:
        """IGT's result for each subtest. A program without subtests has one, under the name ''."""
        return dict(SUBTEST.findall(self.text)
                    or [("", word) for word in WHOLE_PROGRAM.findall(self.text)])


def _unpack(root: Path) -> None:
    with debian.archive(SUITE, architecture="amd64") as archive:
        archive.unpack_with_dependencies(root, "igt-gpu-tools-tests", architecture="amd64")
    # arm64 is unpacked second, so that its build wins when both architectures have a program.
    with debian.archive(SUITE) as archive:
        archive.unpack_with_dependencies(root, "box64", *NATIVE_LIBRARIES)


def image() -> Path:
    return userland.disk(f"igt-{SUITE}-{digest(' '.join(NATIVE_LIBRARIES))}", _unpack)


def run(guest: Guest, program: str, leave_out: Iterable[str] = ()) -> Report:
    """Run a test program on the guest's first card."""
    exclusions = "".join(f",!{name}" for name in leave_out)
    options = shlex.join(["--run-subtest", f"*{exclusions}"]) if exclusions else ""
    # kms_prop_blob needs the memory above its stack to be unmapped. In box64 the stack is an
    # ordinary mapping, so with random addresses another one can lie there.
    guest.put("/proc/sys/kernel/randomize_va_space", 0)
    reply = guest.attempt(f"{BOX64} chroot {userland.MOUNT} box64 {PROGRAMS}/{program} {options}")
    return Report(reply.result, reply.text)
