# SPDX-License-Identifier: GPL-2.0-only
"""The clock and now-playing as services, with Debian's systemd, MPD, cava and D-Bus.

Each test continues from the state that the one before has left.
"""

import re
import textwrap
from pathlib import Path

import pytest

import debian_system
import desktop
from debian_system import TIMEOUT_SECONDS, UNITS, at_rest
from manual import commands
from rig import music, picture
from rig.host import ROOT
from rig.keys import KEYMAP
from rig.models import GU126
from rig.reading import has_text, read_digits
from rig.tree import Wiring
from test_reboot import run

PACKAGES = "cava dbus libc-bin locales-all mpd python3-jeepney python3-mpd shairport-sync".split()
WIRING = Wiring("panel", GU126, pins="irq", properties=KEYMAP, settings="key-scan=1")
PAGE = "clock-and-music.md"
TEXT = (ROOT / "Documentation" / PAGE).read_text()
CLOCK, NOW_PLAYING = "noritake-vfd-clock", "noritake-vfd-now-playing"
TITLE = "Ein sehr langer Titel für ein kleines Glas"
FILES = {
    "etc/passwd": desktop.FILES["/etc/passwd"] + "".join(
        f"{name}:x:{number}:29::/:/bin/sh\n"
        for number, name in enumerate(("messagebus", "mpd", "shairport-sync"), 100)),
    "etc/group": desktop.FILES["/etc/group"] + "audio:x:29:\n",
    "etc/hosts": "127.0.0.1 localhost\n", "etc/vfdctl.conf": "VFD_UNASKED_CONSOLE=no\n",
    "etc/mpd.conf": 'user "mpd"\n' + music.MPD_SETTINGS + textwrap.dedent(
        re.search(r"(?s)    audio_output \{.*?\}\n", TEXT)[0]),
    # Debian's package makes this folder when it is installed.
    f"{UNITS}/mpd.service.d/folder.conf": "[Service]\nExecStartPre=chown mpd /run/mpd\n",
    "music/long.wav": music.song(TITLE, "Sigrún & Žofia", "Проба пера"),
    "player.py": Path(__file__).with_name("mpris_player.py").read_text(),
    "examples/my-display.service": (ROOT / "examples/my-display.service").read_text(),
}


@pytest.fixture(scope="module")
def system(kernel, initramfs, tmp_path_factory):
    return debian_system.System(kernel, initramfs, tmp_path_factory.mktemp("system"), PACKAGES,
                                FILES)


def sees(panel, condition, seconds=TIMEOUT_SECONDS):
    deadline = panel.guest.now() + seconds * 10**9
    while not condition(glass := panel.glass()):
        assert panel.guest.now() < deadline, picture.difference(glass, glass) + (
            panel.guest.attempt("cat /tmp/vfdctl.log || journalctl -b -n 25 --no-pager").text)
        panel.guest.sleep(0.25)
    return glass


def sees_text(panel, *texts):
    return sees(panel, lambda glass: all(has_text(glass, text) for text in texts))


def sees_clock(panel, seconds=TIMEOUT_SECONDS):
    sees(panel, lambda glass: re.match(r"\d\d:\d\d", read_digits(glass)), seconds)


def date_corner(panel):
    """The date is the clock's lowest line, so its corner tells where the picture is."""
    panel.settle()
    left, _, _, bottom = panel.glass().crop((0, 56, 126, 64)).getbbox()
    return left, bottom


def process(panel, unit):
    return "/proc/" + run(panel, f"systemctl show --value -p MainPID {unit}")


def wake_ups(panel, folder):
    return int(run(panel, f"grep ^voluntary {folder}/status").split()[1])


def tell_mpd(panel, *lines):
    run(panel, music.telling_mpd(*lines, busybox="/rig/busybox"))


def start_mpd(panel):
    run(panel, "systemctl start mpd")
    desktop.until(panel.guest, music.telling_mpd("add long.wav", busybox="/rig/busybox"))


def has_cava(panel):
    return not panel.guest.attempt("grep -qx cava /proc/[0-9]*/comm").result


def replug(panel, between=lambda: None):
    panel.unbind()
    at_rest(panel.guest)
    between()
    panel.bind()
    at_rest(panel.guest)


def test_the_clock(system):
    with system.booted(WIRING, monitor_module=False) as panel:
        settings = re.search(r"(?s)```\n(.*?)```", TEXT)[1]
        run(panel, ": >/etc/default/vfdctl", "date -s '2027-01-02 21:59:00'")
        panel.guest.put("/etc/default/vfdctl", settings)
        run(panel, "vfdctl luminance 5", "vfdctl save", commands(PAGE, "Starting at boot")[0])
        first = sees_text(panel, "Sa 02.01.2027")
        assert read_digits(first) == "21:59" and panel["luminance"] == "5"
        status = process(panel, CLOCK) + "/status"
        assert re.search(r"Uid:\t[1-9]", panel.guest.read(status))

        panel.guest.sleep(25)
        before = run(panel, f"grep ^volunt {status}")
        panel.guest.sleep(10)
        assert run(panel, f"grep ^volunt {status}") == before
        sees(panel, lambda glass: read_digits(glass) == "22:00", 61)
        assert panel.state("luminance") == 1

        run(panel, "vfdctl text --for 60 --font 6x10 'Door bell' >/dev/null 2>&1 &")
        sees_text(panel, "Door bell")
        assert read_digits(sees_text(panel, "02.01.2027")) == "22:01"
        corner = date_corner(panel)
        sees(panel, lambda glass: read_digits(glass) == "22:02", 61)
        assert date_corner(panel) != corner

        replug(panel, lambda: panel.guest.sleep(5))
        sees_text(panel, "02.01.2027")
        panel.guest.sleep(80)
        assert process(panel, CLOCK) + "/status" == status and panel["luminance"] == "1"


def test_the_clock_is_back_after_a_reboot_and_gives_way_to_another_program(system):
    with system.booted(WIRING, monitor_module=False) as panel:
        sees_clock(panel)
        run(panel, f"systemctl disable --now {CLOCK}", "rm /etc/default/vfdctl")
        assert panel["luminance"] == "5"
        assert run(panel, "realpath /dev/vfd/keys") == "/dev/input/" + panel.node("input/*/event*")

        def is_running():
            return not panel.guest.attempt("systemctl is-active my-display").result

        panel.show(picture.dark(panel.size))
        run(panel, *commands(PAGE, "Your own program at boot"))
        sees(panel, lambda glass: glass.getbbox())
        replug(panel, lambda: sees(panel, lambda _: not is_running()))
        sees(panel, lambda glass: glass.getbbox() and is_running())
        run(panel, "systemctl disable --now my-display")
        run(panel, *commands(PAGE, "Starting at boot"))


def test_now_playing(system):
    with system.booted(WIRING, monitor_module=False, clean_end=False) as panel:
        states = panel.guest.attempt(f"systemctl is-active {CLOCK} {NOW_PLAYING}").text
        assert states.split() == ["inactive", "active"]
        replug(panel, lambda: run(panel, f"systemctl restart {NOW_PLAYING}", "sleep 20"))
        sees_clock(panel, 10)
        pid = process(panel, NOW_PLAYING)

        start_mpd(panel)
        tell_mpd(panel, "play", "pause 1", "seekcur 71")
        sees_text(panel, "Sigrún & Žofia", "Ein sehr", "1:11", "3:20")
        assert re.search(r"Uid:\t[1-9]", panel.guest.read(f"{pid}/status"))
        panel.guest.sleep(25)
        before = wake_ups(panel, pid)
        panel.guest.sleep(10)
        # A new minute may begin meanwhile, which moves the picture.
        assert wake_ups(panel, pid) - before <= 2
        tell_mpd(panel, "pause 0")
        sees_text(panel, "Glas")
        # Only a bar of the spectrum is a lit block of this size.
        sees(panel, lambda glass: any(glass.crop((x, 40, x + 4, 50)).getextrema()[0]
                                      for x in range(122)))
        assert has_cava(panel)
        tell_mpd(panel, "setvol 47")
        sees(panel, lambda glass: has_text(glass, "Volume") and read_digits(glass).endswith("47"))
        sees_text(panel, "Sigrún & Žofia")

        run(panel, "systemd-run -u player --uid=shairport-sync python3 /player.py")
        sees_text(panel, "Über", "Ah, Bé", "0:03", "1:35")
        run(panel, "systemctl kill -s USR1 player")
        sees(panel, lambda glass: has_text(glass, "Volume") and read_digits(glass).endswith("85"))
        run(panel, "systemctl stop player")
        sees_text(panel, "Sigrún & Žofia")

        replug(panel)
        sees_text(panel, "Sigrún & Žofia")
        run(panel, "systemctl stop mpd.socket mpd")
        sees_clock(panel)
        assert not has_cava(panel)
        start_mpd(panel)
        tell_mpd(panel, "play")
        sees_text(panel, "Sigrún & Žofia")
        tell_mpd(panel, "pause 1")
        sees_clock(panel)

        run(panel, "systemctl restart dbus",
            "systemd-run -u player --uid=shairport-sync python3 /player.py")
        sees_text(panel, "Über")
        assert process(panel, NOW_PLAYING) == pid
        assert "Traceback" not in run(panel, f"journalctl -u {NOW_PLAYING}")
