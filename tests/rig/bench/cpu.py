# SPDX-License-Identifier: GPL-2.0-only
"""The guest's CPU time while a client streams noise, and the worker's wake-ups at rest."""

import re
from collections.abc import Iterator
from functools import partial

from .. import agent, picture
from ..agent import NS, SCRATCH, Reply
from ..host import RigError
from ..panel import Panel
from . import methods
from .lab import Lab
from .play import batch, counters_path, framebuffer, numbers, writing
from .report import Choice, paragraph, short_name, table

CLIENT_HZ = 60
STREAM_SECONDS = 1
# A prime, so that the driver does not keep sampling the same one.
NOISE_FRAMES = 29
REST_SECONDS = 60


def _worker(panel: Panel) -> str:
    """The thread's folder in /proc."""
    comm = panel.guest.run(f"grep -lx 'vfd/{panel.name}' /proc/[0-9]*/comm 2>/dev/null; true")
    if not comm:
        raise RigError(f"the guest has no thread vfd/{panel.name}")
    return comm.removesuffix("/comm")


def _clock_and_idle(timers: Reply) -> tuple[int, int]:
    """Unlike /proc/uptime, /proc/timer_list gives them in nanoseconds."""
    found = re.search(r"(?s)now at (\d+) nsecs.*?\.idle_sleeptime *: (\d+)", timers.text)
    if not found:
        raise RigError("the guest's /proc/timer_list has no idle time")
    return int(found[1]), int(found[2])


def _stream(hz: int, panel: Panel) -> list[float]:
    """Bytes sent a second, and the percentages of the whole guest and of the worker."""
    frames = [picture.xrgb(picture.noise(panel.size, seed)) for seed in range(NOISE_FRAMES)]
    panel["update"] = "auto"
    panel.guest.call(agent.poke(SCRATCH, b"".join(frames)))
    look = [agent.get(counters_path(panel)), agent.get(f"{_worker(panel)}/schedstat"),
            agent.get("/proc/timer_list")]
    with framebuffer(panel) as fd:
        # Far enough ahead for the batch to arrive in time.
        start = panel.guest.now() + 10 * NS
        calls = [agent.sleep_until(start), *look]
        for index in range(hz * STREAM_SECONDS):
            calls += [writing(panel, fd, SCRATCH + index % NOISE_FRAMES * len(frames[0])),
                      agent.sleep_until(start + (index + 1) * NS // hz)]
        replies = batch(panel, [*calls, *look])
    panel.settle()
    sent, ran, clock, idle = (after - before for before, after in zip(*(
        (numbers(counters)["bytes"], int(schedstat.text.split()[0]), *_clock_and_idle(timers))
        for counters, schedstat, timers in (replies[1:4], replies[-3:]))))
    return [sent * NS / clock, 100 * (1 - idle / clock), 100 * ran / clock]


def _wake_ups(panel: Panel) -> list[int]:
    """With no repaint and with one a minute; and how many repaints the second minute had."""
    look = [agent.get(f"{_worker(panel)}/status"), agent.get(counters_path(panel))]
    counts = []
    for interval in (0, REST_SECONDS):
        panel["refresh_interval"] = interval
        # A repaint is overdue by now. The minute holds the next one, whole.
        panel.settle()
        replies = batch(panel, [*look, agent.sleep(REST_SECONDS), *look])
        before, after = (numbers(status) | numbers(counters)
                         for status, counters in (replies[:2], replies[-2:]))
        counts.append(after["voluntary_ctxt_switches"] - before["voluntary_ctxt_switches"])
    panel["refresh_interval"] = 0
    return [*counts, after["refreshes"] - before["refreshes"]]


class Cpu:
    def __init__(self, lab: Lab, choice: Choice) -> None:
        self.streams = {}
        for model in choice.models:
            for link in (link for link in choice.links if model in link.models):
                screens = 1000 / methods.full_ms(link.costs(model))
                # Where the link outruns the usual client, a faster one keeps it busy too.
                for hz in range(CLIENT_HZ, int(screens) + CLIENT_HZ + 1, CLIENT_HZ):
                    self.streams[model, link, hz] = lab.order(
                        link.wiring(model), min(hz, screens) * STREAM_SECONDS, partial(_stream, hz))
        self.rests = {(model, link): lab.order(link.wiring(model), 4, _wake_ups)
                      for model, link in choice.first_links().items()}

    def report(self) -> Iterator[str]:
        yield "## CPU"
        yield paragraph(f"""
            Percent of the guest's CPU while a client writes noise for {STREAM_SECONDS} s. The
            whole guest is all time that is not idle: the client's write(), the driver,
            interrupts, and the emulated bus and module. The worker is the run time of the
            thread vfd/DEVICE, which includes the emulator's code that it calls.""")
        rows: list[list[str | float]] = []
        for (model, link, hz), stream in self.streams.items():
            rate, *shares = stream.result()
            rows.append([short_name(model), link.name, hz, round(rate), *shares])
        yield table(["Model", "Wiring", "Client, Hz", "Bytes sent a second", "Whole guest",
                     "Worker"], rows)
        yield f"The worker's wake-ups in {REST_SECONDS} s at rest:"
        yield table(["Model", "Wiring", "refresh_interval=0", f"refresh_interval={REST_SECONDS}",
                     "Repaints"], [[short_name(model), link.name, *counts.result()]
                                   for (model, link), counts in self.rests.items()])
