# SPDX-License-Identifier: GPL-2.0-only
"""How close a full frame comes to its datasheet time, and when it beats it."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import mean

from PIL import ImageChops

from .. import picture
from ..models import GU126, GU144, GU280
from ..panel import Panel
from . import methods
from .lab import Lab
from .links import ADAPTER, BUFFERED, BUSY, SPI, UART, UART_BUSY, UART_FAST
from .play import play
from .report import Choice, paragraph, short_name, table

FAST = "busy-percent=50 scan=0"
UART_38400 = replace(UART, name="38400", models=(GU126, GU144, GU280), baud=38400)
UART_76800 = replace(UART, name="76800", models=(GU144,), baud=76800)
FAST_BLIND = replace(SPI, name="fast", models=BUSY.models, settings=f"replies=0 {FAST}")
FAST_BUSY = replace(BUSY, name="fast_busy", title="busy line", settings=FAST_BLIND.settings)
BUFFER = replace(SPI, name="buffer", title="noritake,buffered", models=(GU144,),
                 properties=BUFFERED)
BUFFER_BUSY = replace(FAST_BUSY, name="buffer_busy", title="noritake,buffered and busy line",
                      models=(GU144,), properties=BUFFERED)

# For some of the wirings that the user can choose: more rates, and pairs without and with help.
RATES = {UART: (UART, UART_38400, UART_76800)}
GAINS = {SPI: ((SPI, BUFFER),), BUSY: ((FAST_BLIND, FAST_BUSY), (FAST_BLIND, BUFFER_BUSY))}


def _full_frame_ms(panel: Panel) -> float:
    # Every dot changes, so the picture is not right before the last byte.
    noise = picture.noise(panel.size, seed=1)
    frames = [noise, ImageChops.invert(noise), noise]
    return mean(timing.ms for timing in play(panel, "full", frames, "pacing"))


class Pacing:
    def __init__(self, lab: Lab, choice: Choice) -> None:
        self.rates = [(model, rate) for model in choice.models for link in choice.links
                      for rate in RATES.get(link, (link,)) if model in rate.models]
        self.gains = [(model, plain, helped) for model in choice.models for link in choice.links
                      for plain, helped in GAINS.get(link, ()) if model in helped.models]
        wanted = [*self.rates, *((model, link) for model, *pair in self.gains for link in pair)]
        self.ms = {(model, link): lab.order(link.wiring(model), 3, _full_frame_ms)
                   for model, link in dict.fromkeys(wanted)}

    def report(self) -> Iterator[str]:
        yield "## Pacing"
        yield paragraph("""
            Milliseconds from the start of write() to the right picture, with update=full, for
            noise in which every dot changes. The datasheet time is computed for one plain
            screen of bytes; the measured time includes the host, the GW64x16C's latch and
            what the default gives up to suit every reading.""")
        rows: list[list[str | float]] = []
        for model, link in self.rates:
            ms, sheet = self.ms[model, link].result(), methods.full_ms(link.costs(model))
            port = "Adapter" if link is ADAPTER else "UART"
            title = f"{port} at {link.rate(model)} baud" if link.rate(model) else link.title
            title += {UART_FAST: ", with the faster forms", UART_BUSY: ", busy line"}.get(link, "")
            rows.append([short_name(model), title, ms, sheet, f"{ms / sheet:.3f}"])
        yield table(["Model", "Wiring", "Measured", "Datasheet (computed)", "Ratio"], rows)
        if not self.gains:
            return
        yield paragraph(f"""
            The same frame on SPI, without and with help. A fast module is the
            emulator with `{FAST}`: half the datasheet's busy times and no scan period.""")
        rows = []
        for model, plain, helped in self.gains:
            before, after = self.ms[model, plain].result(), self.ms[model, helped].result()
            rows.append([short_name(model), "fast" if FAST in helped.settings else "as its sheet",
                         helped.title, before, after, before / after])
        yield table(["Model", "Module", "Help", "Without", "With", "Gain"], rows)
