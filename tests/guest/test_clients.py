# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own programs, run with the manual's commands beside a monitor."""

import io
import re
from contextlib import ExitStack, contextmanager

import pytest
from PIL import Image, ImageDraw

import console
import desktop
from desktop import TIMEOUT_SECONDS, run, running, until
from manual import commands
from rig import keys, picture, userland
from rig.demo import font
from rig.models import GU126, GU144
from rig.tree import Wiring

WIRINGS = [Wiring(model.name, model, pins="irq", properties=keys.KEYMAP, settings="key-scan=1")
           for model in (GU126, GU144)]
BOOT = {"cmdline": "vt.global_cursor_default=0"}
SERVERS = "x-and-wayland.md"
MONITOR_CARD = "/dev/dri/card0"
WAYLAND_SOCKET = f"{userland.MOUNT}/run/user/1000/wayland-1"


@pytest.fixture(scope="module")
def disk():
    BOOT["qemu"] = userland.qemu_options(userland.image(desktop.PACKAGES)) + desktop.MONITOR


@pytest.fixture(scope="module")
def machine(disk, machine):
    """Unbind the panels, so that the monitor gets the first fb and card numbers."""
    for each in machine.panels.values():
        each.settle()
        each.unbind()
    desktop.start(machine)
    return machine


@pytest.fixture
def panel(request, guest, use):
    """Make this the only bound panel, so that /dev/vfd/fb and /dev/vfd/card lead to it."""
    wanted = guest.panels[request.param]
    if not wanted.bound:
        for each in guest.panels.values():
            if each.bound:
                each.unbind()
        wanted.bind()
        wanted["refresh_interval"] = 0
        desktop.await_udev(guest)
    # Show noise first, so that a test cannot pass with the picture of an earlier test.
    use(request.param).show(picture.noise(wanted.size, "before"))
    return wanted


def shows(panel, frame):
    panel.expect(frame, TIMEOUT_SECONDS)
    panel.settle()
    panel.expect(frame, 0)


def give_picture(panel):
    frame, png = picture.noise(panel.size, "picture"), io.BytesIO()
    frame.convert("RGB").save(png, "PNG")
    desktop.put(panel.guest, "picture.png", png.getvalue())
    desktop.put(panel.guest, "picture.xbm", frame.tobitmap("picture"))
    return frame


def framed(size):
    frame = picture.dark(size)
    ImageDraw.Draw(frame).rectangle((0, 0, size[0] - 1, size[1] - 1), outline=255)
    return frame


def check_console_in_spleen(guest, panel):
    columns, rows = panel.size[0] // font.WIDTH, panel.size[1] // font.HEIGHT
    lines = [f"{number} Spleen on a VFD, to the very edge"[:columns] for number in range(12)]
    guest.put("/dev/tty1", console.CLEAR_AND_HIDE_CURSOR + "\n".join(lines))
    frame, glyphs = picture.dark(panel.size), font.glyphs()
    for row, line in enumerate(lines[-rows:]):
        for column, character in enumerate(line):
            frame.paste(Image.frombytes("1", (font.WIDTH, font.HEIGHT), glyphs[character]),
                        (column * font.WIDTH, row * font.HEIGHT))
    shows(panel, frame)


def check_console_has_left(guest, panel):
    frame = picture.noise(panel.size, "after")
    panel.show(frame)
    guest.put("/dev/tty1", console.CLEAR_AND_HIDE_CURSOR + "elsewhere")
    shows(panel, frame)


def screenshot(guest):
    run(guest, *commands("without-a-module.md", "A screenshot")[:1])
    return Image.open(io.BytesIO(guest.get(f"{userland.MOUNT}{desktop.HOME}/panel.png")))


@pytest.mark.panels(GU144.name)
def test_vfdctl_moves_the_console(guest, panel):
    there, *_, back = commands("console.md", "Moving a console to the panel")
    run(guest, there)
    check_console_in_spleen(guest, panel)
    run(guest, back)
    check_console_has_left(guest, panel)


@pytest.mark.panels(GU126.name)
def test_con2fbmap_and_setfont(guest, panel):
    *there, back = commands("console.md", "By hand")
    run(guest, "sudo setfont -C /dev/tty1 spleen-8x16", *there)
    check_console_in_spleen(guest, panel)
    run(guest, back)
    check_console_has_left(guest, panel)


@pytest.mark.panels(GU126.name)
def test_brightnessctl(guest, panel):
    assert panel.state("luminance") != 2
    run(guest, *commands("console.md", "Luminance"))
    panel.await_state("luminance", 2)
    panel["luminance"] = panel.model.max_luminance


@pytest.mark.panels(GU126.name)
def test_evtest(guest, panel):
    with running(guest, *commands("console.md", "Keys"), log="/tmp/evtest.log"):
        guest.expect("/tmp/evtest.log", "Testing ...", TIMEOUT_SECONDS)
        guest.sleep(0.2)
        panel.press(1, 2)
        guest.expect("/tmp/evtest.log", "(KEY_6), value 0")
    events = re.findall(r"Event: .*\((\w+)\), value (\w+)", guest.read("/tmp/evtest.log"))
    assert events[:2] == [("MSC_SCAN", "06"), ("KEY_6", "1")]


def test_c_example(guest, panel):
    run(guest, *commands("drawing.md", "C"))
    frame = framed(panel.size)
    ImageDraw.Draw(frame).line((0, 0, panel.size[1] - 1, panel.size[1] - 1), fill=255)
    shows(panel, frame)


def test_python_example(guest, panel):
    run(guest, *commands("drawing.md", "Python"))
    frame = framed(panel.size)
    ImageDraw.Draw(frame).text((3, 2), "Hello", fill=255)
    shows(panel, frame)


def test_ffmpeg(guest, panel):
    frame = give_picture(panel)
    run(guest, *commands("drawing.md", "Pictures and video"))
    shows(panel, frame)


def test_fbset_writes_back_what_it_read(guest, panel):
    width, height = panel.size
    report = run(guest, *commands("drawing.md", "The mode"))
    assert f"geometry {width} {height} {width} {height} 32" in report
    # With any option fbset reads the var info, applies that, and writes it all back.
    run(guest, "fbset -fb /dev/vfd/fb -depth 32",
        f"fbset -fb /dev/vfd/fb --all -g {width} {height} {width} {height} 32")
    assert run(guest, *commands("drawing.md", "The mode")) == report
    panel.show(picture.noise(panel.size, "after"))


def colour_bars(size):
    """Return the dots of the SMPTE pattern in which a colour channel is 64 or more."""
    width, height = size
    return picture.with_dots(size, *(
        (x, y) for x in range(width) for y in range(height)
        if y < height * 6 // 9
        or (x * 7 // width % 2 == 0 if y < height * 7 // 9 else x * 4 // (width * 5 // 7) < 3)))


def test_modetest(guest, panel):
    listing, bars = commands("drawing.md", "DRM")
    assert re.search(r"#0 %dx%d .*preferred" % panel.size, run(guest, listing))
    run(guest, "rm -f enter; mkfifo enter")
    with running(guest, f"{bars} <>enter"):
        shows(panel, colour_bars(panel.size))
        run(guest, "echo >enter")
        shows(panel, picture.noise(panel.size, "before"))


@contextmanager
def seat_rule(guest):
    off, on = commands(SERVERS, "The desktop")
    run(guest, off)
    try:
        yield
    finally:
        run(guest, on)


@contextmanager
def example_rule(guest):
    apply = ("sudo udevadm control --reload", "sudo udevadm trigger --settle -s drm -s graphics")
    run(guest, "sudo cp examples/72-noritake-vfd-seat.rules /etc/udev/rules.d/", *apply)
    try:
        yield
    finally:
        run(guest, "sudo rm /etc/udev/rules.d/72-noritake-vfd-seat.rules", *apply)


def await_x(guest, display):
    # The socket is enough: a client that connects early waits until the server is ready.
    until(guest, f"test -S /tmp/.X11-unix/X{display}")


# Each server runs on both panels: on one with the seat rule, and on the other without it.
@pytest.mark.parametrize("server", ["Xorg with modesetting", "Xorg with fbdev", "Weston", "Sway"])
def test_a_server_draws_and_releases_the_panel(guest, panel, server):
    start, *clients = commands(SERVERS, server)
    frame, hidden = give_picture(panel), picture.noise(panel.size, "hidden")
    with ExitStack() as stack:
        if panel.model is GU126:
            stack.enter_context(seat_rule(guest))
        stack.enter_context(running(guest, start))
        if server == "Sway":
            until(guest, f"test -S {WAYLAND_SOCKET}")
            stack.enter_context(running(guest, *clients, log="/tmp/client.log"))
        elif clients:
            await_x(guest, 1)
            run(guest, *clients)
        shows(panel, frame)
        assert not users(guest, MONITOR_CARD)
        assert screenshot(guest).tobytes() == frame.convert("L").tobytes()
        if "fbdev" not in server:
            panel.draw(hidden)
            shows(panel, frame)
    if "fbdev" not in server:
        shows(panel, hidden)
    panel.show(picture.noise(panel.size, "after"))


def users(guest, card):
    listing = guest.read(f"/sys/kernel/debug/dri/{card.removeprefix('/dev/dri/card')}/clients")
    return {line.split()[0] for line in listing.splitlines()[1:]}


@contextmanager
def x_desktop(guest):
    """Yield the cards that X opens. Mesa's drivers are left out, as they load slowly in QEMU."""
    with running(guest, "sudo LIBGL_DRIVERS_PATH=/none Xorg :0 -noreset -extension GLX"):
        await_x(guest, 0)
        run(guest, "DISPLAY=:0 xsetroot -solid white")
        yield {card for card in guest.run("ls /dev/dri/card*").split() if users(guest, card)}


@contextmanager
def sway_desktop(guest):
    """Yield the cards that wlroots picks. With no GPU, it may then fail to use the second."""
    with running(guest, "LIBSEAT_BACKEND=builtin SEATD_VTBOUND=0 WLR_BACKENDS=drm"
                        " WLR_RENDERER=pixman sway -V -c examples/sway.conf", "/tmp/sway.log"):
        guest.expect("/tmp/sway.log", "Running compositor", TIMEOUT_SECONDS)
        yield set(re.findall(r"Initializing DRM backend for (\S+)", guest.read("/tmp/sway.log")))


@pytest.mark.panels(GU126.name)
@pytest.mark.parametrize("session", [x_desktop, sway_desktop])
def test_the_seat_rule_hides_the_panel_from_a_desktop(guest, panel, session):
    with session(guest) as cards:
        assert cards == {MONITOR_CARD, panel.card}
        if session is x_desktop:
            said = guest.attempt(desktop.command("vfdctl text Hello"), TIMEOUT_SECONDS)
            assert said.result == 1 and "probably Xorg (process" in said.text, said.text
            # X releases the card when another console becomes active.
            run(guest, "sudo vfdctl console 9")
            guest.put("/dev/tty9", console.CLEAR_AND_HIDE_CURSOR)
            shows(panel, picture.dark(panel.size))
            run(guest, "sudo vfdctl console --back", "sudo chvt 1")
    if session is x_desktop:
        with example_rule(guest), session(guest) as cards:
            assert cards == {MONITOR_CARD} and run(guest, "vfdctl desktop") == "off"
    with seat_rule(guest), session(guest) as cards:
        assert cards == {MONITOR_CARD}
        panel.show(picture.noise(panel.size, "beside"))
        properties = run(guest, "udevadm info --query=property /dev/vfd/card /dev/vfd/fb")
        tags = re.findall(r"CURRENT_TAGS=(.*)", properties)
        assert len(tags) == 2 and "master-of-seat" not in "".join(tags)
