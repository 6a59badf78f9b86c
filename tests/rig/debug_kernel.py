# SPDX-License-Identifier: GPL-2.0-only
"""A small kernel from Debian's source, with the checkers that the stock one lacks."""

import os
import shutil
from pathlib import Path

from . import debian
from .host import ROOT, RigError, progress, run

FRAGMENT = ROOT / "tests/rig/debug.config"
# Warnings and these passes take a third of the build, and gain little on an emulated processor.
# -O1 saves less, and the kernel does not support it. Our own modules get none of this.
QUICK = ("-w -ftrack-macro-expansion=0 -fno-code-hoisting -fno-crossjumping -fno-cse-follow-jumps"
         " -fno-expensive-optimizations -fno-gcse -fno-ipa-icf -fno-peephole2"
         " -fno-rerun-cse-after-loop -fno-schedule-insns -fno-schedule-insns2 -fno-thread-jumps"
         " -fno-tree-pre -fno-tree-tail-merge -fno-tree-vectorize")


def build(cross_compile: str, folder: Path) -> None:
    """Fill `folder` as kernels.Kernel expects it."""
    source = folder / "headers"
    debian.link_kernel_source(source)

    progress("Building a kernel with KASAN and lockdep, which takes some minutes, once")
    make = ("make", "-s", f"-j{os.cpu_count() or 1}", "-C", source, "ARCH=arm64",
            f"CROSS_COMPILE={cross_compile}", f"KCFLAGS={QUICK}")
    run(*make, f"KCONFIG_ALLCONFIG={FRAGMENT}", "allnoconfig")
    wanted = {line for line in FRAGMENT.read_text().splitlines() if line.startswith("CONFIG_")}
    if missing := wanted - set((source / ".config").read_text().splitlines()):
        raise RigError(f"the kernel's configuration lacks {' '.join(sorted(missing))}")
    run(*make, "Image", "modules", seconds=2 * 3600)
    run(*make, f"INSTALL_MOD_PATH={folder}", "INSTALL_MOD_STRIP=1", "modules_install")

    modules = next((folder / "lib/modules").iterdir())
    (folder / "modules").symlink_to(modules.relative_to(folder))
    shutil.copy(source / "arch/arm64/boot/Image", folder)
