# SPDX-License-Identifier: GPL-2.0-only
"""`vfdctl screenshot`, `watch` and `virtual`, against the emulator's glass."""

import io
import itertools
import re
import struct
import subprocess
import termios
from contextlib import contextmanager

import pytest
from PIL import Image, ImageChops, ImageOps, ImageSequence

import test_vfdctl
from console import CLEAR_AND_HIDE_CURSOR
from evdev import Keypad
from raw import Channel
from rig import drm, line_discipline, picture
from rig.cable import replayer
from rig.models import GU84, GU126, GU144
from rig.screen import dots_of, lines_of, lit_dots
from rig.tree import Wiring
from test_vfdctl import IN_ROOT, NOBODY, VIDEO, command, refusal, vfdctl

WIRINGS = [Wiring("plain", GU126), Wiring("turned", GU144, properties="rotation = <90>;"),
           Wiring("small", GU84)]
PACKAGES = test_vfdctl.PACKAGES
BOOT = test_vfdctl.BOOT | {"tracing": True}
installed = test_vfdctl.installed
VIRTUAL = "/sys/devices/vfd-tty/virtual0"
TIMEOUT_SECONDS = 120
on = pytest.mark.panels
_numbers = itertools.count()


@pytest.fixture(scope="module", autouse=True)
def system(machine, installed):
    machine.run("mkdir -p /dev/pts && mount -t devpts none /dev/pts && chmod 1777 /tmp &&"
                " mount --bind /dev/pts /mnt/dev/pts && modprobe noritake-vfd-tty &&"
                " mount -t tracefs nodev /mnt/sys/kernel/tracing &&"
                " ln -s /bin/busybox /mnt/usr/bin/modprobe")


def image(guest, path):
    return Image.open(io.BytesIO(guest.get(path)))


def shot(panel, said="", name=""):
    reply = panel.guest.run(command(None, f"screenshot /tmp/shot.png -p {name or panel.name}"))
    assert said in reply and bool(said) == bool(reply), reply
    return image(panel.guest, "/tmp/shot.png")


def assert_same(shown, wanted):
    assert shown.size == wanted.size
    assert shown.convert("L").tobytes() == wanted.convert("L").tobytes(), (
        "\n" + picture.difference(shown, wanted))


def border(size):
    return ImageOps.expand(picture.dark((size[0] - 2, size[1] - 2)), 1, 255)


class Running:
    """A vfdctl in the background, on a pty if `size` is given. The server runs one at a time."""

    def __init__(self, guest, words, size=None, tty=""):
        self.guest, self.output, self.file = guest, b"", f"/tmp/running{next(_numbers)}"
        self.master = None
        if size:
            self.master, tty = line_discipline.open_pty(guest)
            self.slave = guest.open(tty)
            self.resize(*size)
            self.modes = self.read_modes()
        # setsid -c makes the pty the controlling terminal, which Ctrl-C and SIGWINCH need.
        start = "setsid -c" if tty else ""
        files = f"<>{tty} >&0 2>&0" if tty else f">{self.file}.said 2>&1"
        guest.run(f"setsid sh -c 'TERM=xterm {start} env {IN_ROOT} sh -c \"echo \\$\\$"
                  f" >{self.file}.pid; exec /usr/local/bin/vfdctl {words}\" {files};"
                  f" echo status $? >{self.file}' >/dev/null 2>&1")

    @property
    def pid(self):
        return self.guest.read(f"{self.file}.pid")

    def read_modes(self):
        return self.guest.ioctl(self.slave, termios.TCGETS, bytes(64))

    def resize(self, columns, rows):
        self.guest.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("<2H4x", rows, columns))

    @property
    def lines(self):
        return lines_of(self.output)

    def wait(self, condition):
        deadline = self.guest.now() + TIMEOUT_SECONDS * 10**9
        while not condition():
            assert self.guest.now() < deadline, "\n".join(self.lines) or self.output
            self.output += self.guest.receive(self.master, 0.5)

    def says(self, pattern):
        self.wait(lambda: re.search(pattern, "\n".join(self.lines)))

    def shows(self, frame):
        wanted = lit_dots(frame)
        self.wait(lambda: dots_of(self.lines) == wanted)

    def type(self, keys):
        self.guest.send(self.master, keys)

    def ended(self):
        """Wait for a successful end, and return what was printed outside the full screen."""
        self.guest.expect(self.file, "status", TIMEOUT_SECONDS)
        if self.master is None:
            said = self.guest.read(f"{self.file}.said")
        else:
            while data := self.guest.receive(self.master, 0.1):
                self.output += data
            before, leave, after = self.output.partition(b"\x1b[?1049l")
            assert leave and self.read_modes() == self.modes
            said = (before.partition(b"\x1b[?1049h")[0] + after).decode()
            for fd in (self.slave, self.master):
                self.guest.close(fd)
        assert self.guest.read(self.file) == "status 0", said
        return said

    def stop(self, signal="TERM"):
        self.guest.run(f"kill -{signal} {self.pid}")
        return self.ended()


@contextmanager
def virtual(guest, words, size=None):
    running = Running(guest, f"virtual {words}", size)
    try:
        if size:
            running.says("frames/s")
        else:
            guest.expect(f"{running.file}.said", "until Ctrl-C", TIMEOUT_SECONDS)
        guest.run(f"{IN_ROOT} udevadm settle")
        running.fb = "/dev/" + guest.run(f"ls {VIRTUAL}/graphics")
        yield running
    finally:
        said = running.stop()
    assert "vfdctl:" not in said and guest.attempt(f"ls {VIRTUAL}").result


@on("plain")
def test_a_screenshot_has_what_the_glass_shows(guest, panel):
    greys = Image.linear_gradient("L").resize(panel.size)
    seen = set()
    for name, value in (("threshold", 200), ("invert", 1), ("dither", 1), ("invert", 0),
                        ("dither", 0), ("threshold", 64)):
        panel.draw(greys)
        panel[name] = value
        assert_same(shot(panel), panel.glass())
        seen.add(panel.glass().tobytes())
    assert len(seen) == 5

    frame = picture.noise(panel.size, "card")
    with drm.Card(guest, panel.card) as card:
        card.set_crtc(card.framebuffer(picture.xrgb(frame)))
        assert_same(shot(panel), frame)
        panel.expect(frame, 0)


@on("plain")
def test_a_screenshot_waits_for_a_frame_that_is_being_sent(guest, panel):
    guest.put("/tmp/frame", picture.xrgb(frame := picture.noise(panel.size, "late")))
    guest.run(f"cat /tmp/frame >{panel.fb}; {command(panel, 'screenshot - >/tmp/late.png')}")
    assert_same(image(guest, "/tmp/late.png"), frame)


@on("turned")
def test_a_screenshot_is_upright(guest, panel):
    panel.draw(frame := picture.noise((16, 144), "upright"))
    assert_same(shot(panel), frame)
    assert_same(panel.glass().rotate(90, expand=True), frame)


@on("small")
def test_a_screenshot_of_the_console_in_each_format(guest, panel):
    vfdctl(panel, "console 2")
    guest.put("/dev/tty2", f"{CLEAR_AND_HIDE_CURSOR}login: pi")
    for name in ("shot.pbm", "shot.GIF", "shot.png"):
        vfdctl(panel, f"screenshot /tmp/{name}")
        assert_same(image(guest, f"/tmp/{name}"), test_vfdctl.spleen(panel.size, ["login: pi"]))
    assert_same(image(guest, "/tmp/shot.png"), panel.glass())
    vfdctl(panel, "screenshot --phosphor /tmp/glow.png")
    green = image(guest, "/tmp/glow.png").convert("RGB").getchannel("G")
    centres = green.crop((24, 24, 24 + 8 * 84, 24 + 8 * 16)).resize(panel.size, Image.NEAREST)
    assert_same(centres.point(lambda level: 255 * (level > 200)), panel.glass())
    vfdctl(panel, "console --back")


@on("small")
def test_a_screenshot_says_what_it_cannot_know(guest, panel):
    panel.show(frame := picture.noise(panel.size, "known"))
    with Channel(panel) as channel:
        channel.write(b"Hi")
    assert_same(shot(panel, "raw channel"), frame)
    panel.show(frame := ImageChops.invert(frame))
    panel["power"] = 0
    assert_same(shot(panel, "power is off"), picture.dark(panel.size))
    panel["power"] = 1
    assert_same(shot(panel), frame)


@on("plain")
def test_a_screenshot_says_that_the_module_has_stopped_replying(guest, panel):
    panel.control("replies=0")
    panel.draw(frame := picture.noise(panel.size, "unanswered"))
    guest.sleep(10)
    assert_same(shot(panel, "does not respond"), frame)
    panel.control("replies=1")
    guest.sleep(10)
    panel.control("clear")
    assert_same(shot(panel), frame)


@on("small")
def test_only_who_may_read_the_framebuffer_gets_a_picture(guest, panel):
    guest.run("mkdir -p -m 777 /tmp/shots")
    for words in ("screenshot /tmp/shots/a.png", "watch --for 1 --record /tmp/shots/a.png"):
        for mode, group in (("660", NOBODY), ("620", VIDEO), ("600", VIDEO)):
            guest.run(f"chmod {mode} {panel.fb}")
            assert f"may read {panel.fb}" in refusal(guest, panel, words, group)
        assert guest.run("ls -A /tmp/shots") == ""
        guest.run(f"chmod 660 {panel.fb}")
        vfdctl(panel, words, VIDEO)
        assert guest.run("stat -c %a /tmp/shots/a.png; rm /tmp/shots/a.png") == "600"


@on("plain")
def test_watch(guest, panel):
    def wakeups():
        return guest.run(f"grep ctxt /proc/{watch.pid}/status")

    panel.show(picture.noise(panel.size, "first"))
    watch = Running(guest, f"watch -p {panel.name}", (130, 40))
    watch.shows(panel.glass())
    assert "█" in "".join(watch.lines)
    watch.resize(80, 24)
    watch.wait(lambda: "█" not in "".join(watch.lines))
    watch.shows(panel.glass())

    for number in range(2):
        guest.put(f"/tmp/frame{number}", picture.xrgb(picture.noise(panel.size, number)))
    guest.run(f"for n in 0 1 0 1 0 1 0 1; do cat /tmp/frame$n >{panel.fb}; sync {panel.fb}; done &")
    faults = panel.counters()["recoveries"]
    watch.says(rf"[23]\.\d frames/s \| link (9\d|100)% \| {faults} faults? \| luminance 7/7")
    watch.says(r"0\.0 frames/s \| link 0%")
    watch.shows(panel.glass())

    panel["refresh_interval"] = 5
    guest.sleep(3)
    before = wakeups()
    guest.sleep(30)
    assert wakeups() == before
    panel.control("brown-out")
    watch.says(f" {faults + 1} fault")
    panel["refresh_interval"] = 0
    panel.settle()
    panel.control("clear")

    with Channel(panel) as channel:
        channel.write(b"Hi")
    watch.says("raw channel")
    panel.show(frame := border(panel.size))
    watch.resize(21, 5)
    watch.shows(border((32, 16)))
    assert len(watch.lines) == 5 and max(map(len, watch.lines)) <= 21
    watch.resize(80, 24)
    watch.shows(frame)
    watch.type(b"\x03")
    # The kernel sends the signal before it echoes the key, so echo may be on again by then.
    assert watch.ended() in ("", "^C")


@on("small")
@pytest.mark.parametrize("ending, end", [("gif", "INT"), ("png", "HUP"), ("png", "unbind")])
def test_a_recording_has_each_frame_for_its_time(guest, panel, ending, end):
    frames = [picture.noise(panel.size, number) for number in range(4)]
    panel.show(frames[0])
    watch = Running(guest, f"watch -p {panel.name} --record /tmp/film.{ending}")
    guest.expect(f"{watch.file}.said", "Recording", TIMEOUT_SECONDS)
    for frame, seconds in zip(frames[1:], (0.5, 1, 2)):
        guest.sleep(seconds)
        panel.draw(frame)
    guest.sleep(0.5)
    panel.expect(frames[-1], 0)
    if end == "unbind":
        panel.unbind()
        assert "removed" in watch.ended()
        panel.bind()
        panel["refresh_interval"] = 0
    else:
        watch.stop(end)
    film = [(each.convert("1").tobytes(), each.info["duration"])
            for each in ImageSequence.Iterator(image(guest, f"/tmp/film.{ending}"))]
    assert [dots for dots, _ in film[:4]] == [frame.tobytes() for frame in frames]
    assert [round(ms / 500) for _, ms in film[1:3]] == [2, 4]


def test_bad_arguments_are_refused_before_anything_starts(guest):
    guest.run("mkdir -p /tmp/folder.png")
    for words, cause in (
            ("screenshot /tmp/a.jpg -p fb1", ".png, .gif or .pbm"),
            ("screenshot /nowhere/a.png -p fb1", "No such file"),
            ("screenshot /tmp/folder.png -p fb1", "not an ordinary file"),
            ("screenshot --phosphor /tmp/a.pbm -p fb1", "no colours"),
            ("screenshot - -p fb1 >/dev/full", "standard output: No space"),
            ("watch -p fb1", "With ssh, add the option -t"),
            ("watch -p fb1 --record /nowhere/a.gif", "No such file"),
            ("watch -p fb1 --record /tmp/a.pbm", ".gif or .png"),
            ("virtual gu84x16d uart", "speed of spi,"),
            ("virtual gu126x64d reset_pin=6", "no pins"),
            ("virtual gu126x64d baud=9600", "baud is for UART"),
            ("virtual", "part number is missing")):
        assert cause in refusal(guest, None, words)
    assert "Use sudo" in refusal(guest, None, "virtual gu84x16d", VIDEO)


@on("plain")
def test_a_virtual_panel_shows_what_the_real_one_does(guest, panel, tmp_path):
    greys = Image.radial_gradient("L").resize(panel.size)
    panel["dither"] = 1
    panel.draw(greys)
    panel.settle()
    panel["dither"], wanted = 0, panel.glass()

    with virtual(guest, "GU126x64D", (80, 24)) as shown:
        trace = Running(guest, "trace -p virtual0 /tmp/trace")
        guest.expect(f"{trace.file}.said", "Recording", TIMEOUT_SECONDS)
        guest.put(f"{VIRTUAL}/vfd/dither", 1)
        guest.put("/dev/vfd/by-path/virtual0-fb", picture.xrgb(greys))
        shown.shows(wanted)
        assert_same(shot(panel, name="virtual0"), wanted)
        trace.stop()
        assert re.search(r"virtual0 +GU126x64D-K610A4 +virtual +126x64", guest.run(
            command(None, "list", VIDEO)))

    # The emulator finds a byte that comes too early, so this also checks the pace.
    (tmp_path / "trace").write_bytes(guest.get("/tmp/trace"))
    replay = subprocess.run([replayer(), "-t", tmp_path / "trace"], capture_output=True, timeout=60)
    assert replay.returncode == 0, replay.stderr
    assert_same(next(picture.read_pbms(replay.stdout)), wanted)


@on("small")
def test_keys_from_the_terminal(guest, panel):
    with virtual(guest, "gu144x16d uart key0=103 key3=164", (80, 24)) as shown, \
            Keypad(panel, VIRTUAL) as keypad:
        shown.says(r"Keypad: Up 2 3 a \| 4 5 6 b \| 7 8 9 c \| \* 0 Enter d")
        shown.type(b"55q\x1b[Aa\r")
        assert [event[:2] for event in keypad.events(1) if event[2]] == [
            (5, 6), (5, 6), (0, 103), (3, 164), (14, 28)]
        assert "ID_SEAT=seat-vfd" in guest.run(
            f"{IN_ROOT} udevadm info --query=property {VIRTUAL}/input/input*/event*")


@on("small")
def test_a_key_that_comes_back_to_the_terminal_is_pressed_once(guest, panel):
    guest.run("chvt 5")
    running = Running(guest, "virtual gu144x16d", tty="/dev/tty5")
    guest.expect("/dev/vcs5", "Keypad", TIMEOUT_SECONDS)
    with Keypad(panel, VIRTUAL) as keypad:
        tty = guest.open("/dev/tty5")
        guest.ioctl(tty, termios.TIOCSTI, b"7")
        guest.close(tty)
        guest.sleep(1)
        guest.run(f"kill -STOP {running.pid}")
        assert keypad.events() == [(8, 8, 1), (8, 8, 0)]
    guest.run(f"kill {running.pid}; kill -CONT {running.pid}; chvt 1")
    guest.expect(running.file, "status 0", TIMEOUT_SECONDS)


@on("small")
def test_a_virtual_panel_leaves_the_real_ones_alone(guest, panel):
    vfdctl(panel, "luminance 3")
    vfdctl(panel, "save")
    with virtual(guest, "gu84x16d") as shown:
        assert guest.run("realpath /dev/vfd/fb") != shown.fb
        assert guest.run(command(None, "luminance -p gu84x16d")) == "3"
        assert "ID_SEAT=seat-vfd" in guest.run(
            f"{IN_ROOT} udevadm info --query=property /dev/vfd/by-path/virtual0-card")
        assert "not saved" in guest.run(command(None, "save"))
        assert "virtual0" not in guest.run("ls /mnt/var/lib/vfdctl")
        assert "no module to check" in refusal(guest, None, "check -p virtual0")
        assert "Leave --keep out" in refusal(guest, None, "console --keep -p virtual0")
        second = Running(guest, "virtual gu140x32f-7000 --for 0.5")
        assert "on virtual1 is" in second.ended()

        before = guest.run("stty -F /dev/tty3 size")
        guest.run(command(None, "console 3 -p virtual0"))
    assert guest.run("stty -F /dev/tty3 size; chvt 1") == before


@on("small")
def test_the_console_stays_off_a_virtual_panel_that_is_the_only_display(guest, panel):
    vfdctl(panel, "console --keep")
    guest.run("cd /sys/bus/platform/drivers/simple-framebuffer; echo *.framebuffer >unbind")
    for each in guest.panels.values():
        each.unbind()
    with virtual(guest, "gu84x16d --record /tmp/alone.png") as shown:
        guest.run(command(None, "restore"))
        assert guest.read(f"{VIRTUAL}/vfd/luminance") == "31"
        guest.put("/dev/vfd/fb", picture.xrgb(frame := picture.noise(panel.size, "alone")))
        guest.put("/dev/tty1", "console")
        assert_same(shot(panel, name=shown.fb), frame)
    *_, last = ImageSequence.Iterator(image(guest, "/tmp/alone.png"))
    assert_same(last, frame)
