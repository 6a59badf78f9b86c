# SPDX-License-Identifier: GPL-2.0-only
"""A 32-bit program on the 64-bit kernel, as on many Raspberry Pis, with every kind of ioctl."""

import errno
import struct

import pytest

import test_controls as controls
import test_fbdev as fbdev
import test_kms as kms
import test_reader
from raw import Channel
from rig import agent, drm, picture
from rig.agent import SCRATCH
from rig.guest import SYS_IOCTL
from rig.models import GU84, GU126, GU144
from rig.tree import Wiring, adapter

WIRINGS = [Wiring("large", GU126), Wiring("small", GU84),
           Wiring("adapter", GU144, "adapter", controller=adapter((125, 1000)))]
BOOT = {"bits": 32, "cmdline": "fbcon=map:O vt.global_cursor_default=0"}
GET_CMAP, PUT_CMAP, GET_CON2FB, BLANK, GET_VBLANK = 0x4604, 0x4605, 0x460f, 0x4611, 0x80204612
TCGETS = 0x5401
ARRAY = SCRATCH + 0x1000
on = pytest.mark.panels


def test_the_agent_is_a_32_bit_program(guest):
    assert guest.get("/proc/self/exe")[:5] == b"\x7fELF\x01"


@on("small")
def test_a_wait_leaves_the_framebuffer_unlocked(guest, panel):
    with fbdev.opened(panel) as program:
        guest.call(program.waiting("vsync"))
        # If the wait has left the lock held, this command times out. Without it, the close() at the
        # end of the block would hang for ever.
        guest.run(f"true <{panel.fb}", seconds=5)
    panel.show(picture.noise(panel.size, "after"))


@pytest.mark.parametrize("how", ["fsync", "vsync"])
@on("large")
def test_waits(guest, panel, how):
    fbdev.test_a_wait_ends_when_the_frame_shows(guest, panel, how)


@on("large")
def test_flips(guest, panel):
    for flip in (fbdev.PAN, fbdev.PUT_VAR):
        fbdev.test_flips_show_whole_frames_only(guest, panel, flip)
    fbdev.test_waits_do_not_hang_with_a_drm_master_or_at_unbind(guest, panel)


@on("small")
def test_other_fbdev_ioctls(guest, panel):
    colours = struct.pack("<6H", 0x1100, 0x2200, 0x3300, 0x4400, 0x5500, 0x6600)
    cmap = struct.pack("<6I", 3, 2, ARRAY, ARRAY + 4, ARRAY + 8, 0)
    with fbdev.opened(panel) as program:
        guest.call(agent.poke(ARRAY, colours))
        guest.ioctl(program.fd, PUT_CMAP, cmap)
        guest.call(agent.poke(ARRAY, bytes(12)))
        guest.ioctl(program.fd, GET_CMAP, cmap)
        assert guest.call(agent.peek(ARRAY, 12)).data == colours

        for level, lit in ((4, 0), (0, 1)):
            guest.syscall(SYS_IOCTL, program.fd, BLANK, level)
            panel.await_state("lit", lit)
        with pytest.raises(OSError, match="Inappropriate ioctl"):
            guest.ioctl(program.fd, GET_VBLANK, bytes(32))

        panel.take_console()
        assert guest.ioctl(program.fd, GET_CON2FB, struct.pack("<2I", 1, 99)) == struct.pack(
            "<2I", 1, int(panel.fb[7:]))
    guest.put("/sys/class/vtconsole/vtcon1/bind", 0)


@on("large")
def test_drm_ioctls(guest, use, panel):
    with drm.Card(guest, panel.card) as card:
        # This structure holds pointers and sizes, so its 32-bit layout differs from the 64-bit one.
        length = card.ioctl(0x00, "9I", 0, 0, 0, 32, ARRAY, 0, 0, 0, 0)[3]
        assert card.peek(length) == b"noritake-vfd"
    kms.test_vblanks_run_only_while_a_client_waits(guest, panel)
    kms.test_formats_with_odd_pitches_offsets_and_large_buffers(guest, panel, "RG16")
    kms.test_a_flip_completes_when_its_frame_is_on_the_glass(guest, panel)
    kms.test_fbdev_works_after_a_master_releases_the_card(guest, panel)
    kms.check_import(guest, panel, use("small"))
    controls.test_dpms(guest, panel)


@on("adapter")
def test_the_copy_of_the_glass(guest, panel):
    test_reader.test_the_copy_equals_the_glass(guest, panel)


@on("adapter")
def test_the_line_discipline_and_the_raw_channel(guest, panel):
    """The 32-bit agent has attached this panel, so the attach ioctl is tested too."""
    with Channel(panel) as channel:
        channel.write(b"Hi")
        assert panel.state("characters") == 2
        # Neither the raw channel nor the attached tty supports termios.
        for fd in (channel.fd, panel.files[0]):
            assert guest.batch(agent.syscall(SYS_IOCTL, fd, TCGETS, SCRATCH))[0].result == (
                -errno.ENOTTY)
    panel.show(picture.noise(panel.size, "attached"))
    panel.detach()
    assert not panel.bound and panel.state("lit") == 0
