# SPDX-License-Identifier: GPL-2.0-only
"""How long a typed character takes to show in the middle of a large update."""

from collections.abc import Iterator
from statistics import mean

from PIL import ImageChops

from .. import agent, picture
from ..agent import NS, SCRATCH
from ..host import RigError
from ..panel import Panel
from .lab import Lab
from .play import NS_PER_MS, REST_SECONDS, batch, framebuffer, play, settled_ns, writing
from .report import Choice, paragraph, short_name, table

# A character of the console's font, and the cursor that moves on.
CELLS = (12, 8)
PHASES, PHASE_NS = 12, 2_700_000
LOOKS, LOOK_NS = 200, 500_000


def _delay_ms(panel: Panel, phase: int) -> float:
    old, new = (picture.noise(panel.size, f"{phase} {each}") for each in range(2))
    # Where the update would come last.
    box = (new.width - CELLS[0], new.height - CELLS[1], *new.size)
    typed = new.copy()
    typed.paste(ImageChops.invert(new.crop(box)), box)
    # A GU-7000's commands are long.
    look_ns = LOOK_NS * (3 if panel.model.is_gu7000 else 1)
    play(panel, "auto", [old], "keystroke")
    with framebuffer(panel) as fd:
        start = panel.guest.now() + 10 * NS
        typed_at = start + (phase + 1) * PHASE_NS
        calls = [agent.poke(SCRATCH, picture.xrgb(new) + picture.xrgb(typed)),
                 agent.sleep_until(start), writing(panel, fd), agent.sleep_until(typed_at),
                 writing(panel, fd, SCRATCH + len(picture.xrgb(new)))]
        looks = [call for look in range(1, LOOKS) for call in (
            agent.sleep_until(typed_at + look * look_ns), agent.get(f"{panel.emulator}/glass"))]
        replies = batch(panel, [*calls, *looks, agent.sleep(REST_SECONDS)])
    settled_ns(panel, typed, "keystroke")
    for glass in replies[len(calls) + 1::2]:
        if next(picture.read_pbms(glass.data)).crop(box).tobytes() == typed.crop(box).tobytes():
            return (glass.began - replies[len(calls) - 1].began) / NS_PER_MS
    raise RigError(f"{panel.wiring.label}: no character after {LOOKS * look_ns / NS_PER_MS} ms")


def _delays_ms(panel: Panel) -> list[float]:
    return [_delay_ms(panel, phase) for phase in range(PHASES)]


class Keystroke:
    def __init__(self, lab: Lab, choice: Choice) -> None:
        self.delays = {(model, link): lab.order(link.wiring(model), 2 * PHASES, _delays_ms)
                       for model, link in choice.first_links().items() if link.bus == "spi"}

    def report(self) -> Iterator[str]:
        yield "## A character during a large update"
        yield paragraph(f"""
            On SPI, milliseconds from write() until {CELLS[0]}x{CELLS[1]} new dots are on the
            glass, while a screen of noise goes out: at {PHASES} moments of it, and looked for
            every {LOOK_NS / NS_PER_MS} ms, and a GU-7000's a third as often.""")
        yield table(["Model", "Wiring", "Mean", "Worst"], [
            [short_name(model), link.name, mean(delays.result()), max(delays.result())]
            for (model, link), delays in self.delays.items()])
