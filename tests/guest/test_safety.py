# SPDX-License-Identifier: GPL-2.0-only
"""Stress tests, on a kernel with KASAN, UBSAN, lockdep and kmemleak. Any report fails."""

import errno
import os
import re
import struct

import pytest

import test_fbdev as fbdev
import test_kms as kms
from rig import agent, build, drm, kernels, keys, picture
from rig.agent import SCRATCH
from rig.guest import SYS_IOCTL, SYS_MUNMAP, SYS_READ, SYS_WRITE, Guest
from rig.host import RigError
from rig.models import GU84, GU144, GU280, GW64
from rig.panel import Panel
from rig.reader import Reader
from rig.tree import Wiring
from test_gpio import GPIO, GPIO_OUTPUT, request_lines
from test_kernels import GPIO_GET_VALUES, GPIO_SET_VALUES

# With /RES and MB a probe takes only milliseconds, so a test can probe a hundred times.
WIRINGS = [
    Wiring("spi", GU144, "spi", "res mb irq vcc", f"{keys.KEYMAP} noritake,buffered;",
           "key-scan=1"),
    Wiring("serdev", GW64, "uart", "res mb"),
    Wiring("i2c", GU144, "i2c", "res mb", f"{GPIO} noritake,port-inputs = <0xfc>;", "port-dir=fc"),
    Wiring("parallel", GU280, "parallel", "d4 d5 d6 d7 enable rs rw res", GPIO),
    Wiring("small", GU84, pins="res"),
]
BUSES = ("spi", "serdev", "i2c", "parallel")
# With fw_devlink off, the driver itself has to defer its probe when a supplier is missing.
BOOT = {"cmdline": "fbcon=map:O vt.global_cursor_default=0 fw_devlink=off kmemleak=on"}
FBIOPAN_DISPLAY = 0x4606
SYS_PREAD = 67
SPARED = ("drm_client_register", "drm_dev_init", "drm_dev_register")
on = pytest.mark.panels


@pytest.fixture(scope="module")
def kernel():
    return kernels.chosen("debug")


@pytest.fixture(scope="module")
def initramfs(kernel, tmp_path_factory):
    return build.initramfs(kernel, tmp_path_factory.mktemp("root") / "initramfs")


def patch(panel, seed):
    frame = picture.dark(panel.size)
    frame.paste(picture.noise((24, 16), seed))
    return frame


def check_after_rebind(panel):
    panel.forget_nodes()
    panel["refresh_interval"] = 0
    panel.show(patch(panel, "anew"))


def open_everything(panel, raw):
    guest = panel.guest
    files = [guest.open(panel.fb), guest.open(panel.card)]
    if "keymap" in panel.wiring.properties:
        files.append(guest.open("/dev/input/" + panel.node("input/input*/event*"),
                                os.O_RDWR | os.O_NONBLOCK))
    if GPIO in panel.wiring.properties:
        files.append(request_lines(panel, GPIO_OUTPUT, 0, 1))
    if raw:
        files.append(guest.open("/dev/" + panel.node("misc/vfd*"), os.O_RDWR | os.O_NONBLOCK))
    return files


# This test boots guests of its own. It comes first, since the file's guest uses a core when idle.
@pytest.mark.parametrize("wiring, how", zip(WIRINGS, ["poweroff", "reboot"] * 2), ids=BUSES)
def test_shutdown_while_the_console_prints(kernel, initramfs, tmp_path, wiring, how):
    with Guest(kernel, initramfs, tmp_path, [wiring], cmdline="console=tty1") as guest:
        guest.run("while :; do echo $RANDOM > /dev/kmsg; usleep 20000; done &")
        Panel(guest, wiring).await_state("lit", 1)
        with pytest.raises(RigError, match="no answer"):
            guest.run(f"{how} -f")
    log = guest.log.read_text()
    assert f"{wiring.label} at shutdown: lit=0 faults=0 eeprom_writes=0 in_command=0" in log
    assert "Call trace" not in log


def test_the_checkers_are_on(guest):
    log = guest.run("dmesg")
    for sign in ("KernelAddressSanitizer initialized", "Lock dependency validator",
                 "Kernel memory leak detector initialized"):
        assert sign in log


@on(*BUSES)
def test_unbind_and_unload_with_everything_open(guest, panel):
    """25 cycles on each of four buses."""
    module = f"noritake-vfd-{panel.wiring.label}"
    for cycle in range(25):
        unload, raw = cycle % 8 == 7, cycle % 3 == 2
        panel.take_console()
        files = open_everything(panel, raw)
        if unload and GPIO in panel.wiring.properties:
            # A GPIO line in use prevents unloading the kernel module, as with any gpiochip.
            assert guest.attempt(f"rmmod {module}").result
            guest.close(files.pop(2))
        reader = Reader(guest, panel.fb)
        address = guest.mmap(files[0], 4096)
        leave = agent.run(f"rmmod {module}", 60) if unload else agent.put(
            f"{panel.driver}/unbind", panel.name.encode())
        gone = guest.batch(agent.put("/dev/tty1", b"text\n"), panel.drawing(patch(panel, cycle)),
                           agent.poke(address, b"\xff" * 64), agent.sleep(cycle / 2000), leave)
        assert gone[-1].result == (0 if unload else len(panel.name))
        assert panel.state("lit") == 0

        # These calls may return any result. The test only requires that no checker reports them.
        guest.batch(agent.poke(address, b"\0" * 64), agent.poke(SCRATCH, b"\1" * 160), *(
            call for fd in files for call in (
                agent.syscall(SYS_IOCTL, fd, GPIO_SET_VALUES, SCRATCH),
                agent.syscall(SYS_IOCTL, fd, kms.FBIOGET_VSCREENINFO, SCRATCH + 256),
                agent.syscall(SYS_WRITE, fd, SCRATCH, 24), agent.syscall(fbdev.SYS_FSYNC, fd))))
        if raw:
            reply, = guest.batch(agent.syscall(SYS_READ, files[-1], SCRATCH, 1))
            assert reply.result == -errno.ENODEV
        guest.syscall(SYS_MUNMAP, address, 4096)
        for fd in files:
            guest.close(fd)
        # The reader is the last to hold the panel's memory.
        with reader, pytest.raises(OSError, match="No such device"):
            reader.changes()

        if unload:
            guest.run("coldplug")
        else:
            panel.bind()
        panel.forget_nodes()
        guest.expect(panel.counters_file, "frames: ")
        guest.sleep(cycle % 4 * 0.03)

    guest.run("echo 0 > /sys/class/vtconsole/vtcon1/bind")
    for each in guest.panels.values():
        check_after_rebind(each)


@on("small")
def test_waits_and_flips(guest, panel):
    fbdev.test_a_wait_ends_when_the_frame_shows(guest, panel, "fsync")
    fbdev.test_flips_show_whole_frames_only(guest, panel, fbdev.PAN)
    fbdev.test_sizes_and_offsets(guest, panel)
    fbdev.test_mappings_through_two_nodes(guest, panel)
    fbdev.test_waits_do_not_hang_with_a_drm_master_or_at_unbind(guest, panel)
    fbdev.test_the_console_does_not_restore_the_second_screen(guest, panel)


def test_the_core_unloads(guest):
    guest.run(f"rmmod {' '.join('noritake-vfd-' + bus for bus in BUSES)} noritake-vfd; coldplug")
    for panel in guest.panels.values():
        check_after_rebind(panel)


def test_every_interface_at_once(guest, use):
    panels = [use(label) for label in BUSES]
    for panel in panels:
        vfd, fb = f"{panel.device}/vfd", f"/sys/class/graphics/{panel.fb[5:]}"
        guest.put(f"/tmp/{panel.wiring.label}", picture.xrgb(patch(panel, "hammer")))
        loops = [f"cat /tmp/{panel.wiring.label} > {panel.fb}; echo $((i % 2)) > {vfd}/invert",
                 f"echo $((i % 4)) > {vfd}/luminance; echo $((i % 2)) > {vfd}/power",
                 f"echo $((i % 2 * 4)) > {fb}/blank; echo $((i % 2)) > {vfd}/refresh_interval",
                 f"printf A > /dev/{panel.node('misc/vfd*')}; cat {panel.counters_file}"]
        if "keymap" in panel.wiring.properties:
            loops.append(f"echo press 1 1 hold=5000 > {panel.emulator}/control")
        guest.run("".join(f"(for i in 1 2 3 4 5 6 7 8; do {loop}; usleep 9000; done;"
                          " echo >> /tmp/done) > /dev/null 2>&1 &\n" for loop in loops))
    lines = [request_lines(panel, GPIO_OUTPUT, 0, 1) for panel in panels[2:]]
    with drm.Card(guest, panels[1].card) as card:
        buffer = card.framebuffer(picture.xrgb(patch(panels[1], "flip")))
        card.set_crtc(buffer)
        for turn in range(8):
            card.flip(buffer)
            for fd in lines:
                guest.ioctl(fd, GPIO_SET_VALUES, struct.pack("<2Q", turn % 4, 3))
                assert guest.ioctl(fd, GPIO_GET_VALUES, struct.pack("<2Q", 0, 3))[0] == turn % 4
    for fd in lines:
        guest.close(fd)
    guest.expect("/tmp/done", "\n" * 17, 120)
    for panel in panels:
        panel["power"], panel["luminance"] = 1, 2
        panel.show(patch(panel, "after"))
        assert panel.state("lit") == 1


def test_suspend_in_mid_frame(guest, use):
    # The first suspend sets pm_test, which the direct write below needs.
    guest.suspend()
    frames = {panel: picture.noise(panel.size, "suspend") for panel in map(use, guest.panels)}
    guest.call(*(panel.drawing(frame) for panel, frame in frames.items()), agent.sleep(0.005),
               agent.put("/sys/power/state", b"freeze"))
    for panel, frame in frames.items():
        panel.expect(frame)
        assert f"{panel.wiring.label} at suspend: lit=0 faults=0" in guest.log.read_text()


@on("spi")
def test_probe_waits_for_its_supply(guest, panel):
    driver = "/sys/bus/platform/drivers/reg-fixed-voltage"
    panel.unbind()
    guest.put(f"{driver}/unbind", "spi-vcc")
    guest.put("/sys/bus/spi/drivers_probe", panel.name)
    assert "vcc-supply" in guest.read("/sys/kernel/debug/devices_deferred")
    guest.put(f"{driver}/bind", "spi-vcc")
    guest.expect(f"{panel.device}/vfd/model", panel.model.part)
    check_after_rebind(panel)


@pytest.mark.parametrize("label, stride", [("spi", 5), ("i2c", 13), ("serdev", 17),
                                           ("parallel", 19)])
def test_an_allocation_fails_at_each_step_of_probe(guest, use, label, stride):
    """Each step makes dozens of allocations, so only some fail. PROBE_STRIDE=1 fails them all."""
    panel = use(label)
    # The DRM core of 6.12 leaks, crashes or warns by itself when the functions in SPARED run out of
    # memory. The filter takes one address range, so it spares the code between them too.
    symbols = [line.split() for line in guest.read("/proc/kallsyms").splitlines()]
    core = [at for at, symbol in enumerate(symbols) if symbol[2] in SPARED]
    assert len(core) == len(SPARED) and core[-1] - core[0] < 300
    guest.run("cd /sys/kernel/debug/failslab; echo 0 > verbose; echo 0 > ignore-gfp-wait;"
              f" echo 0x{symbols[core[0]][0]} > reject-start;"
              f" echo 0x{symbols[core[-1] + 1][0]} > reject-end")
    nth, bind = guest.open("/proc/self/fail-nth"), guest.open(f"{panel.driver}/bind", os.O_WRONLY)
    panel.unbind()
    failures = 0
    for number in range(1, 5000, int(os.environ.get("PROBE_STRIDE", stride))):
        *_, bound, _, _, left = guest.batch(
            agent.poke(SCRATCH, b"%-5d0%s" % (number, panel.name.encode())),
            agent.syscall(SYS_WRITE, nth, SCRATCH, len(str(number))),
            agent.syscall(SYS_WRITE, bind, SCRATCH + 6, len(panel.name)),
            agent.syscall(SYS_PREAD, nth, SCRATCH + 64, 8, 0),
            agent.syscall(SYS_WRITE, nth, SCRATCH + 5, 1), agent.peek(SCRATCH + 64, 1))
        failures += bound.result < 0
        if left.data != b"0":
            break
        if bound.result > 0:
            panel.unbind()
    guest.close(nth)
    guest.close(bind)
    assert failures > 5
    # DRM logs the failures that it survives as errors.
    log = guest.log.read_text()
    assert not re.search("WARNING:|BUG:|UBSAN:|Call trace:", log[guest.log_checked:])
    guest.log_checked = len(log)
    check_after_rebind(panel)


@on("small")
def test_bad_ioctl_arguments_change_nothing(guest, panel):
    frame = patch(panel, "kept")
    panel.show(frame)
    fd = guest.open(panel.fb)
    good = guest.ioctl(fd, kms.FBIOGET_VSCREENINFO, bytes(160))
    # The bad values are a width, a height, an offset and a number of bits per pixel.
    for request, at, value in ((kms.FBIOPUT_VSCREENINFO, 0, 5000), (kms.FBIOPUT_VSCREENINFO, 4, 17),
                               (FBIOPAN_DISPLAY, 20, 1), (kms.FBIOPUT_VSCREENINFO, 24, 64)):
        with pytest.raises(OSError):
            guest.ioctl(fd, request, good[:at] + struct.pack("<I", value) + good[at + 4:])
    guest.close(fd)

    with drm.Card(guest, panel.card) as card:
        pixels = bytes(4 * 84 * 16)
        for bad in ({"pitch": 4}, {"offset": 1 << 20}, {"size": (83, 16)}, {"size": (9000, 16)},
                    {"fourcc": "NV12", "pitch": 84}):
            with pytest.raises(OSError):
                card.framebuffer(pixels, **bad)
        buffer = card.framebuffer(pixels)
        with pytest.raises(OSError):
            card.set_crtc(buffer, 1, 0)
        card.mode = card.mode[:4] + struct.pack("<H", 80) + card.mode[6:]
        with pytest.raises(OSError):
            card.set_crtc(buffer)
    panel.settle()
    panel.expect(frame, 0)


def test_nothing_has_leaked(guest):
    for _ in range(2):
        guest.sleep(6)
        guest.put("/sys/kernel/debug/kmemleak", "scan")
    assert guest.read("/sys/kernel/debug/kmemleak") == ""
    assert re.search(r"debug_locks:\s+1", guest.read("/proc/lockdep_stats"))
