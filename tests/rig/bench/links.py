# SPDX-License-Identifier: GPL-2.0-only
"""The ways in which the benchmark wires a module."""

from dataclasses import dataclass, replace

from ..models import CORE, GU84, GU126, GU144, GU280, GW64, Model
from ..tree import Wiring, adapter
from . import methods

FACTORY_BAUD = {GW64: 19200, GU126: 19200, GU144: 19200, GU280: 9600}
WITH_BUSY_LINE = tuple(model for model in CORE if model is not GU84)
BUFFERED = "noritake,buffered;"
FAST_FORMS = {GW64: BUFFERED, GU126: "noritake,area-writes;", GU144: "noritake,area-writes;",
              GU280: "noritake,plain-operands; noritake,plain-data; noritake,quick-letter;"}
ONE_MS = adapter((1000, 1000))


@dataclass(frozen=True)
class Link:
    """On the UART, a `baud` of 0 is the factory's rate."""

    name: str
    title: str
    models: tuple[Model, ...]
    bus: str = "spi"
    baud: int = 0
    pins: str = ""
    properties: str = ""
    settings: str = ""
    fast_forms: bool = False
    latency_ms: int = 20

    def rate(self, model: Model) -> int:
        return self.baud or FACTORY_BAUD[model] if self.bus in ("uart", "adapter") else 0

    def wiring(self, model: Model) -> Wiring:
        properties, settings = self.properties, f"text=fault {self.settings}"
        if self.fast_forms:
            properties += FAST_FORMS[model]
        if self.baud:
            properties += f"current-speed = <{self.baud}>;"
            settings += f" baud={self.baud}"
        return Wiring(f"{model.name}_{self.name}", model, self.bus, self.pins, properties, settings,
                      ONE_MS if self.bus == "adapter" else "", latency_ms=self.latency_ms)

    def costs(self, model: Model) -> methods.Costs:
        return methods.costs(model, self.rate(model), BUFFERED in self.properties)


SPI = Link("spi", "SPI at 500 kHz, no busy line", CORE, settings="replies=0")
BUSY = Link("busy", "SPI at 500 kHz with the busy line", WITH_BUSY_LINE, pins="mb",
            settings="replies=0")
UART = Link("uart", "UART at the factory rate", tuple(FACTORY_BAUD), "uart")
SPI_FAST = replace(SPI, name="spi_fast", title="SPI at 500 kHz, with the faster forms",
                   models=tuple(FAST_FORMS), fast_forms=True)
UART_FAST = replace(UART, name="uart_fast", title=f"{UART.title}, with the faster forms",
                    models=(GU126, GU144, GU280), fast_forms=True)
ADAPTER = replace(UART, name="adapter", bus="adapter",
                  title="An adapter with a latency of 1 ms, at the factory rate")
LINKS = (SPI, BUSY, UART, SPI_FAST, UART_FAST, ADAPTER)
