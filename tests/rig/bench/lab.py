# SPDX-License-Identifier: GPL-2.0-only
"""Collects the measurements to make, and runs them in QEMU guests, two guests at a time."""

import math
import re
import threading
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import TypeVar

from .. import build, kernels, userland
from ..guest import Guest
from ..host import RigError, progress
from ..panel import Panel
from ..tree import Wiring

GUESTS = 2
# A kernel allows at most 32 framebuffers.
MAX_PANELS = 30
KERNEL_ERROR = re.compile(r".*(WARNING:|BUG:|UBSAN:|Internal error|Call trace:|\*ERROR\*).*")
# The driver sends about this many full screens when a panel starts.
START_SCREENS = 3

Result = TypeVar("Result")


class Lab:
    def __init__(self) -> None:
        self.kernel = kernels.chosen()
        self.jobs: dict[Wiring, list[Callable[[Panel], None]]] = defaultdict(list)
        self.screens: dict[Wiring, float] = defaultdict(lambda: START_SCREENS)
        self.stopping = threading.Event()
        # The Debian packages that the measurements need on a disk.
        self.packages: list[str] = []

    def order(self, wiring: Wiring, screens: float,
              measure: Callable[[Panel], Result]) -> Future[Result]:
        """Queue `measure` for a panel with this wiring. The result is ready after run().

        `screens` estimates how many full screens `measure` sends, to balance the guests' loads.
        """
        result: Future[Result] = Future()
        self.jobs[wiring].append(lambda panel: result.set_result(measure(panel)))
        self.screens[wiring] += screens
        return result

    def _load(self, *wirings: Wiring) -> float:
        return sum(self.screens[each] * each.model.width * each.model.height for each in wirings)

    def _shares(self) -> list[list[Wiring]]:
        """Divide the wirings between guests, so that all have about the same load."""
        shares: list[list[Wiring]] = [
            [] for _ in range(GUESTS * math.ceil(len(self.jobs) / (GUESTS * MAX_PANELS)))]
        for wiring in sorted(self.jobs, key=self._load, reverse=True):
            with_room = (share for share in shares if len(share) < MAX_PANELS)
            min(with_room, key=lambda share: self._load(*share)).append(wiring)
        return [share for share in shares if share]

    def _measure(self, panel: Panel) -> None:
        progress(f"Measuring {panel.wiring.label}")
        for job in self.jobs[panel.wiring]:
            if self.stopping.is_set():
                return
            job(panel)
            if faults := panel.log("faults"):
                raise RigError(f"{panel.wiring.label} has faults:\n{faults}")
            if error := KERNEL_ERROR.search(panel.guest.log.read_text(errors="replace")):
                raise RigError(f"{panel.wiring.label}: the kernel logged: {error[0]}")

    def _work(self, initramfs: Path, disk: list[str], folder: Path, wirings: list[Wiring]) -> None:
        folder.mkdir()
        with Guest(self.kernel, initramfs, folder, wirings, qemu=disk) as guest:
            if disk:
                userland.mount(guest)
            panels = [Panel(guest, wiring) for wiring in wirings]
            for panel in panels:
                if panel.wiring.bus == "adapter":
                    panel.attach()
                panel["refresh_interval"] = 0
            for panel in panels:
                panel.settle()
            for panel in panels:
                if not self.stopping.is_set():
                    self._measure(panel)

    def run(self, folder: Path) -> None:
        progress("Building the guest")
        initramfs = build.initramfs(self.kernel, folder / "initramfs")
        disk = userland.qemu_options(userland.image(self.packages)) if self.packages else []
        with ThreadPoolExecutor(GUESTS) as pool:
            try:
                for done in as_completed([
                        pool.submit(self._work, initramfs, disk, folder / f"guest{number}", share)
                        for number, share in enumerate(self._shares())]):
                    done.result()
            finally:
                self.stopping.set()
