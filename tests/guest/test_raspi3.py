# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's Raspberry Pi 3 with the Pi's own tree, our overlay, and Linux's PL011 driver.

That machine has no virtio for the agent, so a script plays the user. What leaves the UART
goes into the emulator afterwards, with no timing.
"""

import os
import re
import shutil
import subprocess
import time

import pytest
from PIL import ImageOps

from rig import build, debian, fixed_font, overlays, picture
from rig.guest import DIE_WITH_PARENT, HOST_SECONDS, SKIPPED_INITCALLS
from rig.host import cached, run
from rig.models import GU126
from test_captures import replay  # noqa: F401
from test_vfdctl_files import FIXED_FOLDERS, console_font

pytestmark = pytest.mark.skipif(not overlays.REAL_TREES, reason=overlays.NO_TREES)

PL011 = "/soc/serial@7e201000"
# These nodes are disabled. Bluetooth would use the UART, and QEMU does not emulate the other two.
ABSENT = (f"{PL011}/bluetooth", "/soc/fb", "/soc/watchdog@7e100000")
IBRD, FBRD, LCRH = 0x3f201024, 0x3f201028, 0x3f20102c
EIGHT_BITS_NO_PARITY = 0x60
LINES = ["pi@raspberrypi:~ $ ls", "café 21°C Привет ♪", "selected"]
INIT = f"""#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc; mount -t sysfs sysfs /sys; mount -t devtmpfs devtmpfs /dev
mount -t debugfs debugfs /sys/kernel/debug
exec >/dev/kmsg 2>&1
modprobe $(cat /sys/bus/serial/devices/*/modalias)
frames() {{ grep frames /sys/kernel/debug/dri/0/vfd_counters; }}
/ld.so --library-path / /setfont -C /dev/tty1 /font.psf
printf '\\033[?25l\\033[H\\033[2J%s\\n%s\\n\\033[30;46m%s' '{"' '".join(LINES)}' >/dev/tty1
until [ "$(frames)" = "$seen" ] && [ "${{seen#*: }}" != 0 ]; do seen=$(frames); sleep 3; done
echo "clock $(cat /sys/kernel/debug/clk/uart/clk_rate)" \\
    "uart $(devmem {IBRD:#x}) $(devmem {FBRD:#x}) $(devmem {LCRH:#x}) finished"
sleep 1000
"""


def fetch_setfont(folder):
    """Fetch Debian's setfont, because Busybox's loadfont refuses a font that is five dots wide."""
    (folder / "all").mkdir()
    with debian.archive() as archive:
        archive.unpack(folder / "all", "kbd:arm64", "libc6:arm64")
    for pattern, name in (("setfont", "setfont"), ("libc.so.6", "libc.so.6"),
                          ("aarch64-linux-gnu/ld-linux-*", "ld.so")):
        shutil.copy(next((folder / "all").rglob(pattern)), folder / name)
    shutil.rmtree(folder / "all")


def pi_tree(folder):
    merged = overlays.Merged(overlays.base("bcm2710-rpi-3-b-plus", folder), GU126,
                             **{"parameters" if overlays.DTMERGE else "bus": "uart0"})
    assert merged.display.parent == PL011
    (folder / "pi.dtb").write_bytes(merged.blob)
    for node in ABSENT:
        run("fdtput", "-t", "s", folder / "pi.dtb", node, "status", "disabled")
    return folder / "pi.dtb"


def boot(kernel, folder):
    """Boot and wait for the script's end. Return the bytes on the UART, and the kernel's log."""
    wire, log = folder / "wire", folder / "log"
    log.touch()
    with subprocess.Popen(
            [*DIE_WITH_PARENT, "qemu-system-aarch64", "-machine", "raspi3b", "-display", "none",
             "-kernel", kernel.image, "-initrd", folder / "initramfs", "-dtb", pi_tree(folder),
             "-append", "earlycon=uart8250,mmio32,0x3f215040 keep_bootcon console=ttyS1"
                        " rdinit=/pi-init cryptomgr.notests iomem=relaxed"
                        f" initcall_blacklist={SKIPPED_INITCALLS}",
             "-serial", f"file:{wire}", "-serial", f"file:{log}"],
            stdin=subprocess.DEVNULL) as qemu:
        deadline = time.monotonic() + HOST_SECONDS
        while b"finished" not in log.read_bytes() and qemu.poll() is None and \
                time.monotonic() < deadline:
            time.sleep(0.2)
        qemu.kill()
    return wire.read_bytes(), log.read_text(errors="replace")


def test_the_console_over_the_pl011(kernel, initramfs, replay, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.setattr(FIXED_FOLDERS, [fixed_font.folder()])
    extra = shutil.copytree(cached(f"setfont-{debian.codename()}", fetch_setfont),
                            tmp_path / "extra")
    (extra / "font.psf").write_bytes(console_font("5x8")[0])
    (extra / "pi-init").write_text(INIT)
    os.chmod(extra / "pi-init", 0o755)
    build.extended(initramfs, extra, tmp_path / "initramfs")

    sent, log = boot(kernel, tmp_path)
    assert "finished" in log and "noritake-vfd serial0-0: [drm] fb0" in log, log[-6000:]
    assert "[noritake_vfd" not in log, log[-6000:]
    done = replay(sent, "-l", "uart", GU126.part, "text=fault")
    assert (done.returncode, done.stderr) == (0, b"")
    wanted = fixed_font.render((GU126.width, GU126.height), LINES)
    box = (0, 16, 5 * len(LINES[2]), 24)
    wanted.paste(ImageOps.invert(wanted.crop(box)), box)
    shown = next(picture.read_pbms(done.stdout))
    assert shown == wanted, picture.difference(shown, wanted)

    # serdev cannot tell the driver the true rate, so look at the UART's registers.
    clock, whole, fraction, format_bits = (int(word, 0) for word in re.search(
        r"clock (\S+) uart (\S+) (\S+) (\S+) finished", log).groups())
    assert clock / 16 / (whole + fraction / 64) == pytest.approx(19200, rel=0.01)
    assert format_bits & 0x6f == EIGHT_BITS_NO_PARITY
