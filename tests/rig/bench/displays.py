# SPDX-License-Identifier: GPL-2.0-only
"""Measures the CPU time and the wake-ups of `vfdctl clock` and `vfdctl now-playing`."""

import re
from collections.abc import Iterator

from .. import music
from ..agent import NS
from ..panel import Panel
from .lab import Lab
from .report import Choice, paragraph, short_name, table

TITLE = "A title that is much too long for one line, even on the widest of all the displays"
# This is longer than a command takes to start, and to stop watching a new panel.
START_SECONDS = 30
SECONDS, IDLE_SECONDS = 10, 120


def _used(panel: Panel, pid: str, seconds: float) -> list[float]:
    """Return the CPU time of all threads in ms, their wake-ups, the writes, and the seconds."""
    def read() -> list[float]:
        said = panel.guest.run(f"cd /proc/{pid}; cat task/*/status io; sed 's/^/ran: /'"
                               " task/*/schedstat")
        ran, wake_ups, writes = (sum(map(int, re.findall(rf"(?m)^{name}:\s*(\d+)", said)))
                                 for name in ("ran", "voluntary_ctxt_switches", "syscw"))
        return [ran / 1e6, wake_ups, writes, panel.guest.now() / NS]

    before = read()
    panel.guest.sleep(seconds)
    return [after - first for first, after in zip(before, read())]


def _measure(panel: Panel) -> list[float]:
    music.start(panel.guest, music.song(TITLE, "An artist", "An album"))
    panel["update"] = "auto"
    results = []
    for options in ("--spectrum off", ""):
        panel.guest.run(music.telling_mpd("seek 0 0", "pause 0"))
        with music.vfdctl(panel, f"now-playing {options}") as pid:
            panel.guest.sleep(SECONDS)
            ms, _, frames, seconds = _used(panel, pid, SECONDS)
            results += [frames / seconds, ms / frames]
    panel.guest.run(music.telling_mpd("stop"))
    with music.vfdctl(panel, "clock") as pid:
        panel.guest.sleep(START_SECONDS)
        ms, wake_ups, _, seconds = _used(panel, pid, IDLE_SECONDS)
    panel.settle()
    return [*results, wake_ups * 60 / seconds, ms * 60 / seconds]


class Displays:
    def __init__(self, lab: Lab, choice: Choice) -> None:
        lab.packages += music.PACKAGES
        self.results = {(model, link): lab.order(link.wiring(model), 50, _measure)
                        for model, link in choice.first_links().items()}

    def report(self) -> Iterator[str]:
        yield "## The clock and now-playing"
        yield paragraph(f"""
            `vfdctl now-playing` shows a title that scrolls, from Debian's MPD, for {SECONDS} s.
            The CPU time is that of all of its threads, including their system calls. It leaves out
            cava, MPD and the driver's thread. The last two columns are for `vfdctl clock`.""")
        yield table(["Model", "Wiring", "Frames/s", "ms a frame", "Frames/s with a spectrum",
                     "ms a frame", "Wake-ups a minute", "ms a minute"],
                    [[short_name(model), link.name, *result.result()]
                     for (model, link), result in self.results.items()])
