# SPDX-License-Identifier: GPL-2.0-only
"""Unmodified Debian programs for the guest, on a disk image."""

import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

from . import debian
from .guest import Guest
from .host import cached, digest, run

MOUNT = "/mnt"


def image(packages: Iterable[str]) -> Path:
    """The packages and all that they need, unpacked. Their install scripts have not run."""
    names = sorted(packages)

    def unpack(root: Path) -> None:
        with debian.archive() as archive:
            archive.unpack_with_dependencies(root, *names)

    return disk(f"userland-{debian.codename()}-{digest(' '.join(names))}", unpack)


def disk(cache_name: str, unpack: Callable[[Path], None]) -> Path:
    """An image of the root that `unpack` fills on first use."""

    def fill(folder: Path) -> None:
        root = folder / "root"
        for name in ("usr/bin", "usr/sbin", "usr/lib", "dev", "proc", "sys", "tmp", "run"):
            (root / name).mkdir(parents=True)
        for name in ("bin", "sbin", "lib"):
            (root / name).symlink_to(f"usr/{name}")
        unpack(root)
        megabytes = int(run("du", "-sm", root).split()[0]) * 5 // 4 + 64
        run("mke2fs", "-q", "-t", "ext4", "-O", "^has_journal", "-d", root, folder / "disk",
            f"{megabytes}M")
        shutil.rmtree(root)

    return cached(cache_name, fill) / "disk"


def qemu_options(disk: Path) -> list[str]:
    """What the guest writes is thrown away."""
    return ["-drive", f"file={disk},format=raw,if=virtio,snapshot=on"]


def mount(guest: Guest) -> None:
    """Afterwards `chroot /mnt PROGRAM` runs one."""
    guest.run(f"modprobe -q -a virtio_blk crc32c_generic ext4; mount -t ext4 /dev/vda {MOUNT} &&"
              f" for name in dev proc sys tmp; do mount --rbind /$name {MOUNT}/$name; done")
