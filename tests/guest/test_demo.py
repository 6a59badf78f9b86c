# SPDX-License-Identifier: GPL-2.0-only
"""The demo: its tour and the user's command dot for dot, its files, and its use of a terminal."""

import os
import re
import select
import signal
import subprocess
import termios
import time
from pathlib import Path

import pytest
from PIL import Image, ImageDraw, ImageSequence

from noritake_vfd.commands.terminal import LEAVE
from noritake_vfd.graphics import Picture, View, phosphor
from rig import picture
from rig.demo import font, live, machine
from rig.host import ROOT, RigError
from rig.models import CORE, GU126, GU144, GW64, find
from rig.screen import dots_of, lines_of, lit_dots

DEMO = ROOT / "scripts/demo"
TIMEOUT_SECONDS = 600
BANNER = "Linux 6.12"
ENVIRONMENT = os.environ | {"KERNEL": "", "RUN": "", "LC_ALL": "C.UTF-8"}


def typeset(size, lines, cursor=True):
    """Return a picture of `lines`, with an underline cursor after the last."""
    glyphs = font.glyphs()
    dots = [(5 * column + x, 8 * row + y)
            for row, line in enumerate(lines) for column, character in enumerate(line)
            for y, bits in enumerate(glyphs[character]) for x in range(5) if bits << x & 0x80]
    if cursor:
        dots += [(5 * len(lines[-1]) + x, 8 * len(lines) - 1) for x in range(5)]
    return picture.with_dots(size, *dots)


def assert_same(shown, wanted):
    assert shown.tobytes() == wanted.tobytes(), "\n" + picture.difference(shown, wanted)


def demo(folder, command=(DEMO,), **variables):
    return subprocess.run(command, cwd=folder, env=ENVIRONMENT | variables, text=True,
                          stdin=subprocess.DEVNULL, capture_output=True, timeout=TIMEOUT_SECONDS)


def saved(path):
    """Return the dots of each frame of an enlarged picture."""
    frames = []
    for frame in ImageSequence.Iterator(Image.open(path)):
        green = frame.convert("RGB").getchannel("G").crop(
            (phosphor.MARGIN, phosphor.MARGIN, *(each - phosphor.MARGIN for each in frame.size)))
        centres = green.resize([each // phosphor.PITCH for each in green.size], Image.NEAREST)
        frames.append(centres.point(lambda level: 255 * (level > 200), "1"))
    return frames


@pytest.mark.parametrize("model, variables", [
    (GU126, {"MODEL": ""}), (GW64, {"MODEL": GW64.name, "KERNEL": "6.1"})],
    ids=["plain", "another kernel"])
def test_without_a_terminal_the_demo_saves_its_tour(tmp_path, model, variables):
    done = demo(tmp_path, **variables)
    assert done.returncode == 0 and "faults" not in done.stderr, done.stderr
    assert str(tmp_path / "demo.png") in done.stdout and str(tmp_path / "demo.gif") in done.stdout
    lines = [BANNER, "# vfdctl list --get model", model.part, "# ls /dev/vfd/fb", "/dev/vfd/fb",
             "# echo Hello, $(uname)", "Hello, Linux", "# "]
    wanted = typeset((model.width, model.height), lines[-model.height // 8:])
    frames = saved(tmp_path / "demo.gif")
    assert len(frames) > 20
    assert_same(frames[-1], wanted)
    assert_same(*saved(tmp_path / "demo.png"), wanted)


def test_make_runs_the_luma_example_with_the_hosts_files(tmp_path):
    (tmp_path / "scripts").symlink_to(ROOT / "scripts")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "it's mine").write_text("from the host\n")
    done = demo(tmp_path, ["make", "-f", ROOT / "Makefile", "demo", "MODEL=gu144x16d",
                           """RUN=examples/with-luma.py; cat "it's mine"; echo "$WORD" >&2;"""
                           f" echo lost >new; touch {ROOT}/new; exit 3"], WORD="a  $word")
    assert "from the host\n" in done.stdout and "a  $word\n" in done.stderr, done.stderr
    assert "Error 3" in done.stderr and not (tmp_path / "new").exists()
    assert not (ROOT / "new").exists()
    wanted = picture.dark((144, 16))
    ImageDraw.Draw(wanted).rectangle((0, 0, 143, 15), outline=255)
    ImageDraw.Draw(wanted).text((3, 2), "luma", fill=255)
    assert_same(saved(tmp_path / "demo.gif")[-1], wanted)


def test_a_command_that_never_ends_is_stopped_and_recorded(tmp_path):
    frame = picture.noise((140, 32), "endless")
    (tmp_path / "frame").write_bytes(picture.xrgb(frame))
    done = demo(tmp_path, MODEL=find("gu140x32f-7000").part, DURATION="5",
                RUN="cat frame >/dev/vfd/fb; sleep 1000")
    assert done.returncode == 0 and "stopped after 5 s" in done.stderr, done.stderr
    assert_same(saved(tmp_path / "demo.gif")[-1], frame)


@pytest.mark.parametrize("variables, message", [
    ({"MODEL": "GU1"}, f"MODEL=GU1 is not one of: {', '.join(model.part for model in CORE)}"),
    ({"DURATION": "soon"}, "DURATION=soon is not a number")])
def test_bad_variables(tmp_path, variables, message):
    done = demo(tmp_path, **variables)
    assert done.returncode == 1 and done.stderr.startswith(f"demo: {message}")


def test_a_guest_that_does_not_start_on_kvm_starts_without(monkeypatch, tmp_path):
    def start(*arguments):
        tried.append(arguments[-1])
        if arguments[-1]:
            raise RigError("no answer from the guest")
        return real(*arguments)

    tried, real = [], machine._start
    monkeypatch.delenv("KERNEL", raising=False)
    monkeypatch.setattr(machine, "has_kvm", lambda: True)
    monkeypatch.setattr(machine, "_start", start)
    with machine.boot(machine.choose_kernel(), GW64, tmp_path) as booted:
        assert booted.panel["model"] == GW64.part and tried == [True, False]


def test_a_wide_display_is_folded_between_characters():
    glass = picture.noise((280, 16), 0)
    parts = live.folded(View(Picture.from_bytes(glass.convert("L").tobytes(), 280), 1), 160).dots
    assert lit_dots(Image.frombytes("L", parts.size, b"".join(parts.rows))) == {
        (x % 140, x // 140 * 20 + y) for x, y in lit_dots(glass)}


class Terminal:
    """The demo on a pseudo-terminal."""

    def __init__(self, folder, model, command=""):
        self.size = (model.width, model.height)
        self.master, self.slave = os.openpty()
        termios.tcsetwinsize(self.slave, (24, max(80, model.width)))
        self.modes = termios.tcgetattr(self.slave)
        self.output = b""
        self.demo = subprocess.Popen(
            [DEMO], cwd=ROOT, stdin=self.slave, stdout=self.slave, stderr=self.slave,
            env=ENVIRONMENT | {"MODEL": model.name, "TERM": "xterm", "COLORTERM": "truecolor",
                               "TMPDIR": str(folder), "RUN": command})

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.demo.kill()
        self.demo.wait(TIMEOUT_SECONDS)
        os.close(self.master)
        os.close(self.slave)

    def wait(self, condition):
        deadline = time.monotonic() + TIMEOUT_SECONDS
        while not condition():
            assert time.monotonic() < deadline, self.text
            if select.select([self.master], [], [], 0.1)[0]:
                self.output += os.read(self.master, 65536)
            else:
                assert self.demo.poll() is None or condition(), self.output[-2000:]

    @property
    def text(self):
        return "\n".join(lines_of(self.output))

    @property
    def dots(self):
        return dots_of(lines_of(self.output))

    @property
    def green(self):
        return int(re.findall(rb"38;2;\d+;(\d+)", self.output)[-1])

    def shows(self, *lines):
        """Wait until the glass has these lines, with the blinking cursor on or off."""
        wanted = [lit_dots(typeset(self.size, lines, cursor)) for cursor in (True, False)]
        self.wait(lambda: self.dots in wanted)

    def says(self, words):
        self.wait(lambda: words in self.text)

    def type(self, keys):
        os.write(self.master, keys)

    def qemu(self):
        pid = self.demo.pid
        child, = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        return os.pidfd_open(int(child))

    def assert_tidy(self, status, qemu, folder):
        self.wait(lambda: LEAVE.encode() in self.output)
        assert self.demo.wait(TIMEOUT_SECONDS) == status
        assert termios.tcgetattr(self.slave) == self.modes
        assert select.select([qemu], [], [], 0)[0], "QEMU still runs"
        assert not list(folder.iterdir())


def test_the_two_shells(tmp_path):
    with Terminal(tmp_path, GW64) as terminal:
        terminal.shows(BANNER, "# ")
        qemu = terminal.qemu()
        # The tty sends the signal before it echoes, so a visible ^C would race with the prompt.
        terminal.type(b"stty -echoctl; clear; echo busy | cat - /dev/tty\r")
        terminal.shows("busy", "")
        terminal.type(b"\x03")
        terminal.shows("", "# ")
        terminal.type(b"clear; echo $((6*8\x7f7))\r")
        terminal.shows("42", "# ")
        assert "█" in terminal.text and "Ctrl-]" in terminal.text

        termios.tcsetwinsize(terminal.slave, (24, 50))
        terminal.wait(lambda: "█" not in terminal.text)
        terminal.shows("42", "# ")
        termios.tcsetwinsize(terminal.slave, (24, 80))

        bright = terminal.green
        terminal.type(b"\x14vfdctl text 'Twelve chars on two lines'; vfdctl luminance 1;"
                      b" echo $(ls /dev/vfd)\r")
        terminal.says("by-path card fb raw")
        terminal.says("luminance 1/7")
        assert "vfdctl:" not in terminal.text and terminal.green < bright
        assert terminal.dots == {(x + 2, y) for x, y in lit_dots(
            typeset(terminal.size, ["Twelve chars", "on two lines"], False))}

        terminal.type(b"\x14")
        terminal.shows("42", "# ")
        terminal.type(b"echo 0 >/sys/class/misc/vfd0/device/vfd/power\r")
        terminal.says("power off")
        terminal.wait(lambda: not terminal.dots)
        terminal.type(b"\x1d")
        terminal.assert_tidy(0, qemu, tmp_path)


def test_the_keypad_and_then_a_signal(tmp_path):
    with Terminal(tmp_path, GU144) as terminal:
        terminal.shows(BANNER, "# ")
        qemu = terminal.qemu()
        for key, line in ((b"\x1b1", "# 1"), (b"\x1bw", "# 15"), (b"\x1bx", "# 150")):
            terminal.type(key)
            terminal.shows(BANNER, line)
        terminal.demo.terminate()
        terminal.assert_tidy(128 + signal.SIGTERM, qemu, tmp_path)


def test_a_command_gets_the_keyboard_and_leaves_its_output_and_picture(tmp_path):
    command = "echo Which$((1 + 1)); read word; vfdctl text $word; echo Drawn$((1 + 2)); sleep 999"
    with Terminal(tmp_path, GW64, command) as terminal:
        terminal.says("Which2")
        qemu = terminal.qemu()
        terminal.type(b"Hi\r")
        terminal.says("Drawn3")
        dots = terminal.dots
        terminal.type(b"\x03")
        terminal.wait(lambda: b"Drawn3" in terminal.output.partition(LEAVE.encode())[2])
        terminal.assert_tidy(128 + signal.SIGINT, qemu, tmp_path)
    after = re.sub(r"\x1b\[[\d;]*m", "", terminal.output.decode().partition(LEAVE)[2])
    assert dots and dots_of(after.splitlines()) == dots and "Which2" in after


def test_the_end_of_a_long_output_is_printed(tmp_path):
    with Terminal(tmp_path, GW64, "seq 30000; echo Last$((1 + 1))") as terminal:
        terminal.wait(lambda: b"30000\r\nLast2" in terminal.output.partition(LEAVE.encode())[2])
