# SPDX-License-Identifier: GPL-2.0-only
"""Songs and settings for the real players in a guest."""

import io
import math
import struct
import wave
from collections.abc import Iterator
from contextlib import contextmanager

from . import userland
from .guest import Guest
from .panel import Panel

PACKAGES = ["cava", "fonts-spleen", "mpd", "python3", "python3-mpd", "xfonts-base"]
# The timeout is long because virtual time passes quickly while the guest waits for its disk.
TIMEOUT_SECONDS = 300
SECONDS = 200
# The rate is low, to keep the file small.
RATE, TONES = 2000, (70, 110, 170, 250, 390, 560, 830)
# The resampler is MPD's simplest, because a better one would take much of the guest's CPU.
MPD_SETTINGS = """music_directory "/music"
db_file "/run/mpd/database"
bind_to_address "127.0.0.1"
zeroconf_enabled "no"
resampler {
    plugin "internal"
}
audio_output {
    type "null"
    name "speaker"
    mixer_type "null"
}
"""
PIPE = 'audio_output {\ntype "fifo"\nname "a"\npath "/tmp/mpd.fifo"\nformat "44100:16:2"\n}\n'


def samples(rate: int, channels: int) -> bytes:
    """Return one second of a chord, with 16 bits for each sample."""
    levels = (sum(math.sin(2 * math.pi * hertz * at / rate) for hertz in TONES)
              for at in range(rate))
    return b"".join(struct.pack("<h", int(4000 * level)) * channels for level in levels)


def song(title: str, artist: str, album: str) -> bytes:
    """Return a WAV file with an ID3 tag."""
    file = io.BytesIO()
    with wave.open(file, "wb") as sound:
        sound.setparams((1, 2, RATE, 0, "NONE", ""))
        sound.writeframes(samples(RATE, 1) * SECONDS)
    frames = b"".join(name + (len(text.encode()) + 1).to_bytes(4, "big") + b"\0\0\3" + text.encode()
                      for name, text in ((b"TIT2", title), (b"TPE1", artist), (b"TALB", album)))
    # The tag's size has seven bits in each byte, so these two bytes mean 256.
    tag = b"ID3\4\0\0\0\0\2\0" + frames.ljust(256, b"\0")
    body = file.getvalue()[8:] + b"id3 " + len(tag).to_bytes(4, "little") + tag
    return b"RIFF" + len(body).to_bytes(4, "little") + body


def telling_mpd(*lines: str, busybox: str = "busybox") -> str:
    """Return a shell command that sends commands to MPD, and fails unless MPD accepts them all."""
    words = " ".join(f"'{line}'" for line in (*lines, "close"))
    return (f"printf '%s\\n' {words} | {busybox} nc 127.0.0.1 6600 |"
            f" grep -cx OK | grep -qx {len(lines)}")


def start(guest: Guest, music: bytes) -> None:
    """Put the checkout and a song on the mounted disk of PACKAGES, and start MPD, only once."""
    if not guest.attempt("pidof mpd").result:
        return
    guest.put("/tmp/checkout.tar", userland.checkout(guest.folder))
    guest.run(f"cd {userland.MOUNT} && tar -xf /tmp/checkout.tar && mkdir -p music run/mpd &&"
              " : >music/a.wav && : >mpd.conf && ip link set lo up &&"
              " echo 127.0.0.1 localhost >etc/hosts && ln -s /proc/self/fd/1 dev/stdout",
              TIMEOUT_SECONDS)
    guest.put(f"{userland.MOUNT}/music/a.wav", music)
    guest.put(f"{userland.MOUNT}/mpd.conf", MPD_SETTINGS + PIPE)
    guest.run(f"chroot {userland.MOUNT} mpd --no-daemon /mpd.conf >/tmp/mpd.log 2>&1 &"
              f" until {telling_mpd('add a.wav')}; do sleep 1; done", TIMEOUT_SECONDS)


@contextmanager
def vfdctl(panel: Panel, words: str) -> Iterator[str]:
    """Run vfdctl during the block, after start(). Yield its process's number."""
    guest = panel.guest
    pid = guest.run(f"chroot {userland.MOUNT} /scripts/vfdctl -p {panel.name} {words}"
                    " >/tmp/vfdctl.log 2>&1 & echo $!")
    try:
        guest.run(f"until ls -l /proc/{pid}/fd | grep -q anon_inode; do sleep 0.1; done",
                  TIMEOUT_SECONDS)
        yield pid
    finally:
        guest.run(f"kill {pid}; while [ -e /proc/{pid}/fd/0 ]; do sleep 0.1; done")
