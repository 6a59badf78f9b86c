# SPDX-License-Identifier: GPL-2.0-only
"""The manual's recipes for libraries and players, with Debian's own packages."""

import io

import pytest
from PIL import ImageDraw

import desktop
from desktop import TIMEOUT_SECONDS, run, running, until
from manual import commands
from rig import fixed_font, keys, music, picture, userland
from rig.models import GU126, GU144
from rig.reading import has_text
from rig.tree import Wiring
from test_clients import framed, machine, panel, shows  # noqa: F401
from test_displays import sees

PACKAGES_HERE = """bash coreutils dash grep sed util-linux udev kbd xfonts-base python3 python3-pil
    python3-luma.core python3-pygame python3-pyqt5 fonts-dejavu-core lcdproc ncurses-base cava
    ncurses-bin mpv mpv-mpris dbus-daemon python3-jeepney python3-evdev""".split()
WIRINGS = [Wiring(model.name, model, pins="irq", properties=keys.KEYMAP, settings="key-scan=1")
           for model in (GU126, GU144)]
BOOT = {"cmdline": "vt.global_cursor_default=0"}
PAGE = "libraries.md"
large = pytest.mark.panels(GU126.name)
# flake8 takes a test's argument for a second definition of the imported fixture.
# flake8: noqa: F811


@pytest.fixture(scope="module")
def disk():
    BOOT["qemu"] = userland.qemu_options(userland.image(PACKAGES_HERE)) + desktop.MONITOR


def test_luma(guest, panel):
    run(guest, *commands(PAGE, "luma.core"))
    frame = framed(panel.size)
    ImageDraw.Draw(frame).text((3, 2), "luma", fill=255)
    shows(panel, frame)


@large
def test_pygame_shows_every_frame(guest, panel):
    frames = panel.counters()["frames"]
    run(guest, *commands(PAGE, "pygame"))
    frame = picture.dark(panel.size)
    frame.paste(255, (112, 4, 120, 12))
    panel.expect(frame, 0)
    assert panel.counters()["frames"] == frames + 15


@large
def test_qt(guest, panel):
    def is_a_clock(glass):
        left, top, right, bottom = glass.getbbox() or (0, 0, 0, 0)
        return 70 < right - left < 110 and 18 < bottom - top < 30 and abs(left + right - 126) < 8

    with running(guest, *commands(PAGE, "Qt")):
        sees(panel, is_a_clock)


@large
def test_lcdproc(guest, panel):
    move, start = commands(PAGE, "LCDproc")
    guest.run(f"ip link set lo up; echo nobody:x:65534:65534::/: >>{userland.MOUNT}/etc/passwd")
    run(guest, move, start)
    words = ["hello", "screen_add s", "widget_add s a string", "widget_add s b string",
             "widget_set s a 1 1 {Now playing}", "widget_set s b 19 8 {03:25 >}"]
    desktop.put(guest, "words", "".join(f"{line}\n" for line in words))
    until(guest, "grep -q ':3562 ' /proc/net/tcp")
    with running(guest, "exec 3<>/dev/tcp/127.0.0.1/13666; cat words >&3; cat <&3"):
        shows(panel, fixed_font.render(panel.size, ["Now playing", *[""] * 6, f"{'03:25 >':>25}"]))
    guest.run("killall LCDd")
    run(guest, "sudo vfdctl console --back", "sudo chvt 1")


@large
def test_a_console_in_a_font_from_a_file(guest, panel):
    run(guest, "sudo vfdctl console 9 --font /usr/share/fonts/X11/misc/7x13.pcf.gz")
    guest.put("/dev/tty9", "\033[?25lЖук\n7x13")
    shows(panel, fixed_font.render(panel.size, ["Жук", "7x13"], (7, 13)))
    run(guest, "sudo vfdctl console --back", "sudo chvt 1")


@large
def test_cava(guest, panel):
    move, start = commands(PAGE, "cava")
    desktop.put(guest, "sound", music.samples(44100, 2)[:17640])
    run(guest, "sudo mkdir -p /run/mpd; mkfifo -m 666 /run/mpd/cava.fifo", move)
    run(guest, start)
    with running(guest, "while cat sound; do sleep 0.08; done >/run/mpd/cava.fifo"):
        # A bar stands on the bottom edge, and a message of an error would not.
        sees(panel, lambda glass: any(
            glass.crop((x, 40, x + 5, 64)).getextrema()[0] for x in range(0, 125, 5)))
        guest.run("killall cava")
    run(guest, "sudo vfdctl console --back", "sudo chvt 1")


def put_video(guest, frame):
    """mpv goes by a file's content, so a picture can stand in for the video."""
    frame.convert("RGB").save(png := io.BytesIO(), "PNG")
    desktop.put(guest, "video.mp4", png.getvalue())


def test_mpv_and_a_pop_up_that_cannot_cover_it(guest, panel):
    put_video(guest, frame := picture.noise(panel.size, "video"))
    with running(guest, commands(PAGE, "mpv")[0] + " --pause"):
        shows(panel, frame)
        reply = guest.attempt(desktop.command("sudo vfdctl text --for 1 a"), TIMEOUT_SECONDS)
        assert reply.result == 1 and "mpv" in reply.text, reply.text
    shows(panel, picture.noise(panel.size, "before"))


def test_pop_ups_take_turns_and_the_newest_picture_returns(guest, panel):
    put_video(guest, first := picture.noise(panel.size, "first"))
    with running(guest, "vfdctl image --for 20 video.mp4"):
        shows(panel, first)
        with running(guest, "vfdctl text --for 5 Second", "/tmp/second.log"):
            panel.draw(newest := picture.noise(panel.size, "newest"))
            guest.sleep(10)
            panel.expect(first, 0)
            sees(panel, lambda glass: has_text(glass, "Second"))
            shows(panel, newest)
    assert guest.run("cat /tmp/program.log /tmp/second.log") == ""


@large
def test_now_playing_follows_mpv_on_the_users_bus(guest, panel):
    desktop.put(guest, "song.wav", music.song("Ein Lied", "Žofia", "Проба"))
    desktop.put(guest, "/etc/machine-id", f"{1:032x}\n")
    bus = "DBUS_SESSION_BUS_ADDRESS=unix:path=/tmp/bus"
    with running(guest, "dbus-daemon --config-file=/usr/share/dbus-1/session.conf"
                 " --address=unix:path=/tmp/bus", "/tmp/bus.log"), \
            running(guest, f"{bus} vfdctl now-playing --spectrum off"), \
            running(guest, f"{bus} mpv --ao=null --start=71.5 --pause song.wav", "/tmp/mpv.log"):
        sees(panel, lambda glass: all(
            has_text(glass, text) for text in ("Ein Lied", "Žofia", "Проба", "1:11", "3:20")))


@large
def test_keys_reach_the_example_and_not_the_console(guest, panel):
    def console():
        return guest.get("/dev/vcs1").count(b"6")

    tty, before = guest.open("/dev/tty1"), console()
    with running(guest, *commands("keypad-and-gpio.md", "Reading keys in a program")):
        until(guest, "ls -l /proc/$(cat /tmp/pid)/fd | grep -q event")
        guest.sleep(1)
        panel.press(1, 2)
        guest.expect("/tmp/program.log", "KEY_6")
    assert console() == before
    panel.press(1, 2)
    guest.sleep(1)
    assert console() == before + 1
    guest.close(tty)
