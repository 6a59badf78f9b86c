# SPDX-License-Identifier: GPL-2.0-only
"""Frames that come faster than the link can show them."""

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import mean

from PIL import ImageChops

from .. import agent, picture
from ..agent import NS, SCRATCH
from ..panel import Panel
from ..picture import Picture
from .lab import Lab
from .play import NS_PER_MS, REST_SECONDS, batch, framebuffer, play, settled_ns, writing
from .report import Choice, paragraph, short_name, table
from .scenes import Scene, spread

BURST_FRAMES, BURST_GAP_MS = 5, 4
# A quicker frame is over before a burst is.
LEAST_MS = 50
SAMPLES = 4


def _burst_ms(panel: Panel, frames: Sequence[Picture], about: str) -> float:
    """From the last write() to the right picture. The first frame sets the stage."""
    play(panel, "auto", frames[:1], about)
    pixels = [picture.xrgb(frame) for frame in frames[1:]]
    with framebuffer(panel) as fd:
        # Far enough ahead for the batch to arrive in time.
        start = panel.guest.now() + 10 * NS
        calls = [agent.poke(SCRATCH, b"".join(pixels))]
        for index, each in enumerate(pixels):
            calls += [agent.sleep_until(start + index * BURST_GAP_MS * NS // 1000),
                      writing(panel, fd, SCRATCH + index * len(each))]
        *_, write, _ = batch(panel, [*calls, agent.sleep(2 * REST_SECONDS)])
    return (settled_ns(panel, frames[-1], about) - write.began) / NS_PER_MS


def _scene(scene: Scene, panel: Panel) -> tuple[float, float]:
    """The mean times of the last frame alone, and of the burst."""
    alone, bursts = [], []
    for start in spread(len(scene.frames) - BURST_FRAMES, SAMPLES):
        frames = scene.frames[start:start + BURST_FRAMES + 1]
        if ImageChops.difference(frames[0], frames[-1]).getbbox():
            alone.append(play(panel, "auto", [frames[0], frames[-1]], scene.name)[0].ms)
            bursts.append(_burst_ms(panel, frames, scene.name))
    return (mean(alone), mean(bursts)) if alone else (0, 0)


class Bursts:
    def __init__(self, lab: Lab, choice: Choice) -> None:
        self.times = {
            (link, model, scene.name): lab.order(link.wiring(model), 2 * SAMPLES,
                                                 partial(_scene, scene))
            for link in choice.main_links() for model in choice.models_on(link)
            for scene in choice.scenes_for(model) if len(scene.frames) > BURST_FRAMES}

    def report(self) -> Iterator[str]:
        yield "## Bursts"
        yield paragraph(f"""
            {BURST_FRAMES} frames of a scene are written {BURST_GAP_MS} ms apart. Milliseconds
            from the last write() to the right picture, beside the time that the last frame
            takes alone from the same start: means of {SAMPLES} places in each scene that takes
            {LEAST_MS} ms or more.""")
        rows: list[list[str | float]] = [
            [short_name(model), link.name, name, alone, burst, burst / alone]
            for (link, model, name), result in self.times.items()
            for alone, burst in [result.result()] if alone >= LEAST_MS]
        yield (table(["Model", "Wiring", "Scene", "Alone", "Burst", "Ratio"], rows) if rows
               else "No scene is so slow.")
