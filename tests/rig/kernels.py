# SPDX-License-Identifier: GPL-2.0-only
"""The guest kernels that KERNEL= can choose, and how each is obtained."""

import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from . import debian, debug_kernel
from .host import RigError, cached, run

CROSS_COMPILE = "aarch64-linux-gnu-"


@dataclass(frozen=True)
class Kernel:
    """A folder in the cache with `Image`, `headers` and `modules`."""

    folder: Path

    @property
    def image(self) -> Path:
        return self.folder / "Image"

    @property
    def headers(self) -> Path:
        return self.folder / "headers"

    @property
    def modules(self) -> Path:
        """What a machine with this kernel has in /lib/modules/RELEASE."""
        return (self.folder / "modules").resolve()

    @property
    def release(self) -> str:
        return self.modules.name

    def make(self, module_folder: Path, *arguments: str) -> list[str]:
        """The command that builds the external modules in `module_folder`."""
        return ["make", f"-j{os.cpu_count() or 1}", "-C", str(self.headers), "ARCH=arm64",
                f"CROSS_COMPILE={CROSS_COMPILE}", f"M={module_folder}", *arguments, "modules"]


def _stock(meta_packages: dict[str, str], folder: Path) -> None:
    """Unpack Debian's own build, given its headers' meta-package on each release."""
    if debian.codename() not in meta_packages:
        raise RigError(f"this kernel needs Debian {' or '.join(meta_packages)},"
                       f" and the machine runs {debian.codename()}")
    with debian.archive() as archive:
        headers = archive.dependency(meta_packages[debian.codename()] + ":arm64", "linux-headers-")
        release = headers.removeprefix("linux-headers-")
        common = archive.dependency(f"{headers}:arm64", "linux-headers-")
        kbuild = archive.dependency(f"{headers}:arm64", "linux-kbuild-")
        archive.unpack(folder, f"linux-image-{release}:arm64", f"{headers}:arm64", common, kbuild)

    source = folder / "usr/src" / headers
    # The packaged Makefile includes the common one by its installed path.
    (source / "Makefile").write_text(
        f"include $(dir $(realpath $(lastword $(MAKEFILE_LIST))))../{common}/Makefile\n")
    # Without vmlinux kbuild skips BTF, which would need pahole.
    (source / "vmlinux").unlink(missing_ok=True)
    modules = next(folder.glob(f"**/lib/modules/{release}/kernel")).parent
    run("depmod", "--basedir", modules.parents[2], release)
    (folder / "headers").symlink_to(source.relative_to(folder))
    (folder / "modules").symlink_to(modules.relative_to(folder))
    shutil.copy(folder / f"boot/vmlinuz-{release}", folder / "Image")


KERNELS: dict[str, Callable[[Path], None]] = {
    "6.12": partial(_stock, {"bookworm": "linux-headers-6.12-arm64",
                             "trixie": "linux-headers-arm64"}),
    "debug": partial(debug_kernel.build, CROSS_COMPILE),
}
DEFAULT = "6.12"


def chosen(name: str = "") -> Kernel:
    """The kernel `name`, or that of KERNEL, fetched if need be."""
    name = name or os.environ.get("KERNEL") or DEFAULT
    if name not in KERNELS:
        raise RigError(f"KERNEL={name} is not one of: {', '.join(KERNELS)}")
    return Kernel(cached(f"kernel-{name}-{debian.codename()}", KERNELS[name]))
