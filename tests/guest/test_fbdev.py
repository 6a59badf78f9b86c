# SPDX-License-Identifier: GPL-2.0-only
"""Double buffering, and waiting for the glass, on /dev/fbN."""

import errno
import struct
from contextlib import contextmanager

import pytest

import console
from rig import agent, drm, picture
from rig.agent import NS, SCRATCH
from rig.guest import SYS_CLOSE, SYS_IOCTL, SYS_MUNMAP, SYS_READ
from rig.models import GU84, GU126
from rig.tree import Wiring

WIRINGS = [Wiring("large", GU126), Wiring("small", GU84)]
GET_VAR, PUT_VAR, GET_FIX, PAN, WAITFORVSYNC = 0x4600, 0x4601, 0x4602, 0x4606, 0x40044620
SYS_PWRITE, SYS_FSYNC = 68, 82
YRES_VIRTUAL, YOFFSET = 12, 20
PIXELS = SCRATCH + 0x1000
WORK_READS = 140


class Program:
    def __init__(self, panel, fd):
        self.guest, self.panel, self.fd = panel.guest, panel, fd
        self.height, self.length = panel.size[1], 4 * panel.size[0] * panel.size[1]

    def request(self, number, **fields):
        var = bytearray(self.guest.ioctl(self.fd, GET_VAR, bytes(160)))
        for name, value in fields.items():
            struct.pack_into("<I", var, {"lines": YRES_VIRTUAL, "top": YOFFSET}[name], value)
        self.guest.ioctl(self.fd, number, bytes(var))

    def screens(self):
        """By each size that a program can read."""
        lines, = struct.unpack_from("<I", self.guest.ioctl(self.fd, GET_VAR, bytes(160)),
                                    YRES_VIRTUAL)
        length, = struct.unpack_from("<I", self.guest.ioctl(self.fd, GET_FIX, bytes(80)),
                                     16 + self.guest.bits // 8)
        in_sysfs = self.guest.read(f"/sys/class/graphics/{self.panel.fb[5:]}/virtual_size")
        return {lines / self.height, int(in_sysfs.split(",")[1]) / self.height,
                length / self.length, len(self.guest.get(self.panel.fb)) / self.length}

    @contextmanager
    def mapped(self, screens):
        address = self.guest.mmap(self.fd, screens * self.length)
        try:
            yield address
        finally:
            self.guest.syscall(SYS_MUNMAP, address, screens * self.length)

    def writing(self, frame):
        return [agent.poke(PIXELS, picture.xrgb(frame)),
                agent.syscall(SYS_PWRITE, self.fd, PIXELS, self.length, 0)]

    def waiting(self, how):
        if how == "fsync":
            return agent.syscall(SYS_FSYNC, self.fd)
        return agent.syscall(SYS_IOCTL, self.fd, WAITFORVSYNC, 0)


@contextmanager
def opened(panel):
    fd = panel.guest.open(panel.fb)
    try:
        yield Program(panel, fd)
    finally:
        panel.guest.close(fd)


@pytest.mark.parametrize("how", ["fsync", "vsync"])
def test_a_wait_ends_when_the_frame_shows(guest, panel, how):
    with opened(panel) as program, program.mapped(1) as address:
        for way in ("write", "store", "write"):
            frame = picture.noise(panel.size, f"{way} {how} {guest.now()}")
            drawing = (program.writing(frame) if way == "write"
                       else [agent.poke(address, picture.xrgb(frame))])
            *_, waited, shown = guest.batch(*drawing, program.waiting(how),
                                            panel.expecting(frame, 0))
            assert (waited.result, shown.result) == (0, 0), way


@pytest.mark.panels("large")
def test_waits_end_beside_a_client_that_never_pauses(guest, panel):
    for number in range(3):
        guest.put(f"/tmp/noise{number}", picture.xrgb(picture.noise(panel.size, number)))
    guest.run("touch /tmp/go; (while [ -e /tmp/go ]; do for frame in /tmp/noise?; do"
              f" cat $frame >{panel.fb}; sleep 0.01; done; done; touch /tmp/gone) &")
    with opened(panel) as program:
        replies = guest.batch(*[agent.sleep(0.1), program.waiting("vsync")] * 4)
    guest.run("rm /tmp/go; until rm /tmp/gone; do sleep 0.1; done")
    # One that is not told in time fails.
    assert [reply.result for reply in replies] == [0] * 8
    panel.expect(picture.noise(panel.size, 2))


@pytest.mark.panels("small")
@pytest.mark.parametrize("pause, extra", [("work", 0), ("nap", 1)])
def test_a_slow_painter_is_shown_half_drawn_once_at_most(guest, panel, pause, extra):
    panel.show(picture.dark(panel.size))
    before = panel.counters()["frames"]
    with opened(panel) as program, program.mapped(1) as address:
        zero = guest.open("/dev/zero")
        # About 5 ms either way.
        between = ([agent.sleep(0.005)] if pause == "nap" else
                   [agent.syscall(SYS_READ, zero, PIXELS, 0x10000)] * WORK_READS)
        for seed in range(5):
            frame = picture.noise(panel.size, seed)
            first, *_, last, _ = guest.batch(
                agent.poke(address, b"\xff" * program.length), *between,
                agent.poke(address, picture.xrgb(frame)), agent.sleep(0.1))
            assert 0.004 < (last.began - first.began) / NS < 0.007
            panel.expect(frame, 0)
        guest.close(zero)
    assert panel.counters()["frames"] - before == 5 + extra


@pytest.mark.panels("large")
def test_close_does_not_wait(guest, panel):
    program, frame = Program(panel, guest.open(panel.fb)), picture.noise(panel.size, "closed")
    *_, shown = guest.batch(*program.writing(frame), agent.syscall(SYS_CLOSE, program.fd),
                            panel.expecting(frame, 0))
    assert shown.result == -errno.ETIMEDOUT
    panel.expect(frame)


@pytest.mark.panels("small")
def test_a_write_of_one_whole_line(guest, panel):
    frame = picture.dark(panel.size)
    panel.show(frame)
    guest.put(panel.fb, b"\xff" * 4 * frame.width, 3 * 4 * frame.width)
    frame.paste(255, (0, 3, frame.width, 4))
    panel.expect(frame)


@pytest.mark.panels("small")
def test_a_loop_of_vsyncs_does_not_spin(guest, panel):
    with opened(panel) as program:
        replies = guest.batch(*[program.waiting("vsync")] * 31)
        assert replies[-1].ended - replies[0].began >= NS // 2
        assert not any(reply.result for reply in replies)


@pytest.mark.panels("large")
def test_no_wait_outlasts_a_master_or_an_unbind(guest, panel):
    with opened(panel) as program:
        with drm.Card(guest, panel.card) as card:
            card.set_crtc(card.framebuffer(bytes(program.length)))
            assert [reply.result for reply in guest.batch(
                program.waiting("vsync"), program.waiting("fsync"))] == [-errno.EBUSY, 0]
        guest.run(f"(sleep 0.05; echo {panel.name} >{panel.driver}/unbind) &")
        *_, waited = guest.batch(*program.writing(picture.noise(panel.size, "gone")),
                                 program.waiting("vsync"))
        assert waited.result == 0
        guest.run(f"while [ -e {panel.device}/driver ]; do sleep 0.01; done")
        assert guest.batch(program.waiting("fsync"))[0].result == 0
    panel.forget_nodes()
    panel.bind()
    panel["refresh_interval"] = 0


@pytest.mark.parametrize("flip", [PAN, PUT_VAR], ids=["pan", "put"])
def test_flips_show_whole_frames_only(guest, panel, flip):
    shown = picture.noise(panel.size, "first")
    panel.show(shown)
    with opened(panel) as program:
        assert program.screens() == {1}
        program.request(PUT_VAR, lines=2 * program.height)
        assert program.screens() == {2}
        with program.mapped(2) as address:
            for turn, back in enumerate((1, 0, 1)):
                frame, sent = picture.noise(panel.size, turn), panel.counters()["frames"]
                for pixels in (bytes(program.length), picture.xrgb(frame)):
                    guest.call(agent.poke(address + back * program.length, pixels),
                               agent.sleep(0.03))
                assert panel.counters()["frames"] == sent
                program.request(flip, top=back * program.height)
                guest.call(program.waiting("vsync"))
                panel.expect(frame, 0)
        sent = panel.counters()["frames"]
    # It has ended on the second screen.
    with opened(panel) as program:
        assert program.screens() == {1} and guest.get(panel.fb) == picture.xrgb(frame)
    panel.settle()
    assert panel.counters()["frames"] == sent
    panel.show(shown)


@pytest.mark.panels("small")
def test_sizes_and_offsets(guest, panel):
    height = panel.size[1]
    with opened(panel) as program:
        for number, fields in ((PAN, {"top": 1}), (PUT_VAR, {"top": height}),
                               (PUT_VAR, {"lines": 2 * height + 1})):
            with pytest.raises(OSError, match="Invalid argument"):
                program.request(number, **fields)
        program.request(PUT_VAR, lines=height + 1)
    with opened(panel) as program:
        panel.draw(picture.noise(panel.size, "first"))
        guest.put(panel.fb, picture.xrgb(picture.noise(panel.size, "left")), program.length)
        program.request(PAN, top=height)
    panel.expect(picture.noise(panel.size, "left"))
    panel.show(picture.noise(panel.size, "next"))
    with opened(panel) as program:
        assert program.screens() == {2}
        frame = picture.noise((panel.size[0], 2 * height), "tall")
        panel.draw(frame)
        program.request(PAN, top=5)
        panel.expect(frame.crop((0, 5, panel.size[0], 5 + height)))
        program.request(PAN, top=height)
        with program.mapped(2) as address:
            second, third = picture.noise(panel.size, 2), picture.noise(panel.size, 3)
            guest.put(panel.fb, picture.xrgb(second), program.length)
            panel.expect(second)
            guest.call(agent.poke(address + program.length, picture.xrgb(third)))
            panel.expect(third)
            program.request(PUT_VAR, lines=height)
            panel.expect(frame.crop((0, 0, *panel.size)))
            # What is mapped stays good.
            guest.call(agent.poke(address + 2 * program.length - 4, bytes(4)))
    with opened(panel) as program:
        assert program.screens() == {1}


@pytest.mark.panels("small")
def test_the_console_does_not_bring_the_second_screen_back(guest, panel):
    panel.take_console()
    guest.put("/dev/tty1", console.CLEAR_AND_HIDE_CURSOR)
    with opened(panel) as program:
        program.request(PUT_VAR, lines=2 * program.height)
        guest.call(*program.writing(picture.dark(panel.size)))
        program.request(PAN, top=program.height)
    guest.run("sleep 0.1; chvt 2; chvt 1; echo -n Hi >/dev/tty1")
    panel.expect(console.render(guest, panel.size, ["Hi"]))
    with opened(panel) as program:
        assert program.screens() == {1}
    guest.run("echo 0 >/sys/class/vtconsole/vtcon1/bind")
