# SPDX-License-Identifier: GPL-2.0-only
"""Each way to lose an attached panel, in mid-frame and with clients, under KASAN and lockdep."""

import errno
import os
import re
import shutil

import pytest

import attaching
from attaching import Attach
from rig import agent, build, cable, kernels, keys, line_discipline, picture, userland
from rig.agent import SCRATCH
from rig.guest import SYS_CLOSE, SYS_IOCTL, SYS_MUNMAP, SYS_READ, SYS_WRITE, Guest
from rig.models import GU144, GW64
from rig.panel import Panel
from rig.tree import Wiring, adapter
from test_fbdev import SYS_FSYNC
from test_kms import FBIOGET_VSCREENINFO

WIRING = Wiring("a8", GU144, "adapter", properties=f"{keys.KEYMAP} noritake,busy-cts;",
                settings="key-scan=1 cts=1", controller=adapter((125, 3000), (0, 3000)))
WORDS = "gu144x16d keypad"
SIZE = (GU144.width, GU144.height)
ADAPTERS = "/sys/bus/platform/drivers/vfd-emu-adapter"
TIOCVHANGUP = 0x5437
SYS_KILL = 129


@pytest.fixture(scope="module")
def machine(tmp_path_factory):
    kernel, folder = kernels.chosen("debug"), tmp_path_factory.mktemp("unplugging")
    initramfs = build.initramfs(kernel, folder / "initramfs")
    with open(userland.in_memory(attaching.PACKAGES, under="mnt"), "rb") as python, \
            open(initramfs, "ab") as both:
        shutil.copyfileobj(python, both)
    usb = cable.Cable(folder, "usb_cable", cable.USB)
    with Guest(kernel, initramfs, folder, [WIRING], qemu=usb.qemu,
               cmdline="vt.global_cursor_default=0 kmemleak=on") as guest:
        guest.log_checked, guest.usb = 0, usb
        guest.run("for name in dev proc sys tmp; do mount --rbind /$name /mnt/$name; done")
        attaching.set_up(guest)
        yield guest


class Clients:
    """Keeps a panel's device nodes open and its framebuffer mapped, while the console is on it."""

    def __init__(self, guest, name):
        self.guest, self.device = guest, f"/sys/bus/vfd-tty/devices/{name}"
        patterns = {"": "graphics/fb*", "dri/": "drm/card*", "input/": "input/input*/event*"}
        guest.expect("/sys/class/vtconsole/vtcon1/bind", "1")
        self.files = [self._open(*each) for each in patterns.items()]
        self.address = guest.mmap(self.files[0], 4096)

    def _open(self, folder, pattern):
        node = self.guest.run(f"basename {self.device}/{pattern}")
        return self.guest.open(f"/dev/{folder}{node}", os.O_RDWR | os.O_NONBLOCK)

    def add_raw(self):
        self.files.append(self._open("", "misc/vfd*"))

    def drawing(self, seed):
        """Return calls after which the driver is in the middle of a frame."""
        data = picture.xrgb(picture.noise(SIZE, seed))
        return [agent.put("/dev/tty1", b"text\n"), agent.poke(SCRATCH, data),
                agent.syscall(SYS_WRITE, self.files[0], SCRATCH, len(data)), agent.sleep(0.03)]

    def use_after_removal(self):
        guest = self.guest
        assert guest.attempt(f"test -e {self.device}").result
        guest.batch(agent.poke(self.address, b"\xff" * 64), *(
            call for fd in self.files for call in (
                agent.syscall(SYS_IOCTL, fd, FBIOGET_VSCREENINFO, SCRATCH),
                agent.syscall(SYS_WRITE, fd, SCRATCH, 24), agent.syscall(SYS_FSYNC, fd))))
        for fd in self.files[2:]:
            assert guest.batch(agent.syscall(SYS_READ, fd, SCRATCH, 24))[0].result == -errno.ENODEV
        guest.syscall(SYS_MUNMAP, self.address, 4096)
        for fd in self.files:
            guest.close(fd)


def test_a_usb_adapter_is_unplugged(guest):
    guest.usb.plug()
    guest.expect("/sys/class/tty/ttyUSB0/dev", ":")
    held = Attach(guest, f"/dev/ttyUSB0 {WORDS}")
    assert guest.read("/sys/class/tty/ttyUSB0/device/latency_timer") == "1"
    frame = picture.noise(SIZE, "usb")
    guest.run("echo 0 > /sys/class/vtconsole/vtcon1/bind")
    guest.put(held.fb, picture.xrgb(frame))
    guest.usb.expect(guest, GU144, frame)

    guest.run("echo 1 > /sys/class/vtconsole/vtcon1/bind")
    clients = Clients(guest, "ttyUSB0")
    guest.batch(*clients.drawing(1))
    guest.usb.unplug()
    said, status = held.ended()
    assert status == 0 and said.endswith("/dev/ttyUSB0 has hung up or been unplugged.\n")
    guest.run("rmmod noritake-vfd-tty")
    clients.use_after_removal()


def test_a_usb_adapter_is_reset_during_a_suspend(guest):
    """ftdi_sio cannot resume after a reset, so the panel is removed while it is suspended."""
    guest.put("/sys/module/usbcore/parameters/quirks", "0403:6001:b")
    guest.usb.plug()
    guest.expect("/sys/class/tty/ttyUSB0/dev", ":")
    cards = []
    for end in (guest.suspend, guest.usb.unplug):
        held = Attach(guest, f"/dev/ttyUSB* {WORDS}")
        cards.append(held.card)
        guest.sleep(1)
        end()
        assert "hung up" in held.ended()[0]
    assert cards[0] == cards[1]


def test_vfdctl_is_killed(guest):
    panel = Panel(guest, WIRING)
    held = Attach(guest, f"{panel.tty} {WORDS}")
    guest.put("/dev/tty1", "text")
    panel.await_state("lit", 1)
    clients = Clients(guest, panel.name)
    guest.batch(*clients.drawing(2), agent.syscall(SYS_KILL, int(held.pid), 9))
    assert held.ended()[1] == 128 + 9
    assert [panel.state(key) for key in ("lit", "in_command", "faults")] == [0, 0, 0]
    clients.use_after_removal()


def test_vfdctl_is_killed_on_a_pty_and_then_the_pty_is_closed(guest):
    master, path = line_discipline.open_pty(guest)
    for end in (lambda: held.kill("KILL"), lambda: guest.close(master)):
        held = Attach(guest, f"{path} {WORDS}")
        clients = Clients(guest, path.replace("/dev/pts/", "pts"))
        guest.batch(*clients.drawing(3))
        end()
        held.ended()
        clients.use_after_removal()


@pytest.mark.parametrize("end", ["unplug", "hang-up", "discipline", "tty", "panel_fd"])
def test_each_kind_of_removal_at_several_moments(guest, end):
    for cycle in range(4):
        panel = Panel(guest, WIRING)
        panel.attach()
        (tty, panel_fd), clients = panel.files, Clients(guest, panel.name)
        guest.sleep(cycle * 0.2)
        guest.batch(*clients.drawing(cycle))
        if cycle % 2:
            clients.add_raw()
        guest.call(agent.poke(SCRATCH, bytes(4)), {
            "unplug": agent.put(f"{ADAPTERS}/unbind", b"a8-bus"),
            "hang-up": agent.syscall(SYS_IOCTL, tty, TIOCVHANGUP, 0),
            "discipline": agent.syscall(SYS_IOCTL, tty, line_discipline.TIOCSETD, SCRATCH),
            "tty": agent.syscall(SYS_CLOSE, tty),
            "panel_fd": agent.syscall(SYS_CLOSE, panel_fd)}[end])
        clients.use_after_removal()
        guest.batch(agent.syscall(SYS_CLOSE, tty), agent.syscall(SYS_CLOSE, panel_fd))
        if end == "unplug":
            guest.put(f"{ADAPTERS}/bind", "a8-bus")

    panel = Panel(guest, WIRING)
    panel.attach()
    guest.run("echo 0 > /sys/class/vtconsole/vtcon1/bind")
    panel.draw(picture.noise(SIZE, end))
    panel.expect(picture.noise(SIZE, end))
    panel.detach()


def test_an_allocation_fails_at_each_step_of_attaching(guest):
    """The later steps are the same on every bus, and test_safety.py covers them."""
    panel = Panel(guest, WIRING)
    guest.run("cd /sys/kernel/debug/failslab; echo 0 > verbose; echo 0 > ignore-gfp-wait")
    nth, tty = guest.open("/proc/self/fail-nth"), line_discipline.take(guest, panel.tty)
    # This rotation is invalid, so the probe fails before it reaches DRM.
    request, results = line_discipline.request(GW64, "rotation = <1>;"), set()
    for number in range(1, 80):
        *_, attempt, _ = guest.batch(
            agent.poke(SCRATCH, b"%-5d0" % number), agent.poke(SCRATCH + 64, request),
            agent.syscall(SYS_WRITE, nth, SCRATCH, len(str(number))),
            agent.syscall(SYS_IOCTL, tty, line_discipline.IOC_ATTACH, SCRATCH + 64),
            agent.syscall(SYS_WRITE, nth, SCRATCH + 5, 1))
        results.add(-attempt.result)
    guest.close(nth)
    guest.close(tty)
    assert {errno.ENOMEM, errno.EINVAL} <= results <= {errno.ENOMEM, errno.EINVAL, errno.ENODEV}


def test_nothing_has_leaked(guest):
    guest.run("rmmod noritake-vfd-tty")
    for _ in range(2):
        guest.sleep(6)
        guest.put("/sys/kernel/debug/kmemleak", "scan")
    assert guest.read("/sys/kernel/debug/kmemleak") == ""
    assert re.search(r"debug_locks:\s+1", guest.read("/proc/lockdep_stats"))
