# SPDX-License-Identifier: GPL-2.0-only
"""Compares the pace of a virtual panel with that of a panel on an emulated module."""

from collections.abc import Iterator, Sequence
from functools import partial

from .. import agent, line_discipline, picture
from ..agent import SCRATCH
from ..panel import Panel
from ..picture import Picture
from .lab import Lab
from .links import SPI, UART
from .play import REST_SECONDS, batch, writing
from .report import Choice, paragraph, short_name, table
from .scenes import spread

SYS_FSYNC = 82
SAMPLES = 4


def _total_ns(panel: Panel, fb: str, pairs: Sequence[Sequence[Picture]]) -> int:
    """Return the time from write() to the end of fsync(), for the second frame of each pair."""
    fd, total = panel.guest.open(fb), 0
    for pair in pairs:
        for frame in pair:
            *_, write, fsync = batch(panel, [
                agent.sleep(REST_SECONDS), agent.poke(SCRATCH, picture.xrgb(frame)),
                writing(panel, fd), agent.syscall(SYS_FSYNC, fd)])
        total += fsync.ended - write.began
    panel.guest.close(fd)
    return total


def _ratio(pairs: Sequence[Sequence[Picture]], panel: Panel) -> float:
    with line_discipline.virtual(panel.guest, panel.model, panel.wiring.bus) as (_, fb):
        return _total_ns(panel, fb, pairs) / _total_ns(panel, panel.fb, pairs)


class Virtual:
    def __init__(self, lab: Lab, choice: Choice) -> None:
        self.results = {}
        for link in (each for each in choice.links if each in (SPI, UART)):
            for model in choice.models_on(link):
                pairs = [scene.frames[step:step + 2] for scene in choice.scenes_for(model)
                         for step in spread(len(scene.frames) - 1, SAMPLES)]
                self.results[link, model] = lab.order(link.wiring(model), len(pairs),
                                                      partial(_ratio, pairs))

    def report(self) -> Iterator[str]:
        if not self.results:
            return
        yield "## A virtual panel"
        yield paragraph(f"""
            Each number is the time that a panel from `vfdctl virtual` takes, divided by the time
            with an emulated module. The time is from write() to the end of fsync(), summed over
            {SAMPLES} frames of each scene.""")
        yield table(["Model", "Wiring", "Ratio"],
                    [[short_name(model), link.name, ratio.result()]
                     for (link, model), ratio in self.results.items()])
