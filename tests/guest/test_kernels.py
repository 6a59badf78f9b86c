# SPDX-License-Identifier: GPL-2.0-only
"""Runs the main tests of the other files on the oldest and the newest kernel, one boot each.

If KERNEL is set, they run on that kernel instead. This is the one boot of `make check`.
"""

import os
import struct

import pytest

import test_buses as buses
import test_console as fbcon
import test_controls as controls
import test_fbdev as fbdev
import test_gpio as gpio
import test_keypad as keys
import test_kms as kms
import test_reader as reader
import test_spi as spi
from evdev import Keypad
from rig import agent, build, kernels, picture
from rig.guest import SYS_MUNMAP
from rig.models import GU84, GU126, GU144, GU280, GW64
from rig.tree import Wiring, adapter

WIRINGS = [
    Wiring("gu84", GU84),
    Wiring("gu126", GU126, pins="res vcc mb", properties=gpio.GPIO),
    Wiring("uart", GW64, "uart"),
    Wiring("i2c", GU144, "i2c", properties=gpio.GPIO),
    Wiring("parallel", GU280, "parallel", f"{buses.BYTE} enable rs"),
    keys.pad("keys_irq", GU126, "spi", "irq"),
    keys.pad("keys_uart", GU144, "uart", "", keys.AUTO_SEND, "auto-send=1"),
    Wiring("adapter", GU144, "adapter", controller=adapter((125, 1000), (0, 15_000))),
]
BUSES = ("gu84", "gu126", "uart", "i2c", "parallel")
GPIO_GET_VALUES, GPIO_SET_VALUES = 0xc010b40e, 0xc010b40f
CHOSEN = os.environ.get("KERNEL")
on = pytest.mark.panels


@pytest.fixture(scope="module", params=[CHOSEN] if CHOSEN else ["6.1", "newest"])
def kernel(request):
    return kernels.chosen(request.param)


@pytest.fixture(scope="module")
def initramfs(kernel, tmp_path_factory):
    return build.initramfs(kernel, tmp_path_factory.mktemp("root") / "initramfs")


def test_the_chosen_kernel_is_running(guest, request):
    version = tuple(map(int, guest.run("uname -r").split(".")[:2]))
    page = guest.run("grep -m1 KernelPageSize /proc/self/smaps").split()[1]
    name = request.node.callspec.params["kernel"]
    if name == "newest":
        assert version >= (7, 2) and page == "16"
    else:
        assert ("%d.%d" % version, page) == (name if name[0].isdigit() else kernels.DEFAULT, "4")


def test_each_bus_loads_its_kernel_module(guest):
    buses.test_each_bus_loads_its_kernel_module(guest)


@on(*BUSES)
def test_pictures(panel):
    buses.test_variants(panel)


@on("gu84")
def test_the_copy_of_the_glass_and_a_virtual_panel(guest, panel):
    reader.test_the_copy_equals_the_glass(guest, panel)
    reader.test_a_virtual_panel_sends_what_the_real_one_does(guest, panel)


@on("adapter")
def test_the_line_discipline_with_replies(guest, panel):
    panel.show(picture.noise(panel.size, "attached"))
    panel.control("brown-out")
    panel.draw(frame := picture.noise(panel.size, "healed"))
    guest.sleep(2)
    panel.expect(frame)
    panel.settle()
    panel.control("clear")
    panel.detach()
    assert not panel.bound and panel.state("lit") == 0
    guest.run("rmmod noritake-vfd-tty")
    panel.attach()
    panel["refresh_interval"] = 0


@on("gu84", "gu126")
def test_write_and_mmap(guest, panel):
    spi.test_write_at_an_offset(guest, panel)
    spi.test_a_store_shows_after_an_immediate_munmap_and_close(guest, panel)


def test_mmap_on_several_panels_at_once(guest, use):
    """There are three rounds, because each flush must prepare the pages to notice new stores."""
    panels = [use(label) for label in BUSES]
    files = [guest.open(each.fb) for each in panels]
    sizes = [4 * each.size[0] * each.size[1] for each in panels]
    addresses = list(map(guest.mmap, files, sizes))
    for turn in range(3):
        frames = [picture.noise(each.size, f"{each.wiring.label}{turn}") for each in panels]
        guest.call(*map(agent.poke, addresses, map(picture.xrgb, frames)))
        for each, frame in zip(panels, frames):
            each.expect(frame)
    for fd, address, size in zip(files, addresses, sizes):
        guest.syscall(SYS_MUNMAP, address, size)
        guest.close(fd)


@on("gu84")
def test_a_mapped_frame_shows_whole(guest, panel):
    fbdev.test_a_frame_drawn_in_6_ms_never_shows_half_drawn(guest, panel, "sleep")


@pytest.mark.parametrize("test", [
    controls.test_every_luminance, controls.test_power, controls.test_fb_blank, controls.test_dpms,
    kms.test_a_flip_completes_when_its_frame_is_on_the_glass,
    kms.test_vblanks_run_only_while_a_client_waits,
    kms.test_a_program_can_flip_away_from_fbdev_and_put_it_back,
    fbdev.test_mappings_through_two_nodes, fbdev.test_a_mapping_that_is_split_or_private,
    fbdev.test_the_mode_is_fixed, fbdev.test_a_drm_master_owns_the_panel_from_its_first_picture,
    kms.test_fbdev_works_after_a_master_releases_the_card, kms.test_var_info_can_be_written_back,
], ids=lambda test: test.__name__.removeprefix("test_"))
@on("gu126")
def test_controls_and_kms(guest, panel, test):
    test(guest, panel)


@pytest.mark.parametrize("how", ["fsync", "vsync"])
@on("gu126")
def test_waits(guest, panel, how):
    fbdev.test_a_wait_ends_when_the_frame_shows(guest, panel, how)


@on("gu126")
def test_flips(guest, panel):
    fbdev.test_a_write_of_one_whole_line(guest, panel)
    fbdev.test_close_does_not_wait(guest, panel)
    for flip in (fbdev.PAN, fbdev.PUT_VAR):
        fbdev.test_flips_show_whole_frames_only(guest, panel, flip)
    fbdev.test_sizes_and_offsets(guest, panel)
    fbdev.test_waits_do_not_hang_with_a_drm_master_or_at_unbind(guest, panel)


@pytest.mark.parametrize("fourcc", ["RG16", "R1  ", "AB24"], ids=str.strip)
@on("gu84")
def test_formats(guest, panel, fourcc):
    kms.test_formats_with_odd_pitches_offsets_and_large_buffers(guest, panel, fourcc)


@on("keys_irq", "keys_uart")
def test_keypad(guest, panel):
    with Keypad(panel) as keypad:
        guest.sleep(0.1)
        keys.test_all_sixteen_keys(panel, keypad)


@on("gu126", "i2c")
def test_gpio(guest, panel):
    """This test uses ioctls, because the newest kernel lacks the interface of Debian 12's gpiod."""
    outputs = gpio.request_lines(panel, gpio.GPIO_OUTPUT, 0, 1)
    inputs = gpio.request_lines(panel, gpio.GPIO_INPUT, 4, 5)
    assert gpio.writes(panel) == 2
    for levels in (1, 2):
        guest.ioctl(outputs, GPIO_SET_VALUES, struct.pack("<2Q", levels, 3))
        panel.settle()
        assert panel.state("port_out", 16) & 3 == levels
        panel.control(f"port-in={levels}0")
        assert guest.ioctl(inputs, GPIO_GET_VALUES, struct.pack("<2Q", 0, 3))[0] == levels
    guest.close(outputs)
    guest.close(inputs)


def test_suspend_and_resume(guest, use):
    controls.test_suspend_and_resume(guest, use)


@on("parallel")
def test_unbind_after_mmap(guest, panel):
    controls.test_unbind_frees_a_framebuffer_that_was_mapped(guest, panel)


@on("gu126")
def test_fbcon(guest, panel):
    fbcon.test_text_and_scrolling(guest, panel)


@on("gu126")
def test_fbcon_colours_and_blanking(guest, use, panel):
    fbcon.test_every_pair_of_colours_is_legible(guest, panel)
    fbcon.check_a_blanked_console_leaves_it_lit(guest, use("i2c"), panel)


@on("uart", "parallel")
def test_dma_buf(guest, use, panel):
    kms.check_import(guest, panel, use("gu126"))
