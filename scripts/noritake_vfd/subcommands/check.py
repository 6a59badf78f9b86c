# SPDX-License-Identifier: GPL-2.0-only
"""The check command: shows the patterns of a diagnosis, and takes the user's answers."""

import itertools
import os
import select
import sys
from collections.abc import Iterable

from ..errors import VfdError
from ..diagnosis import Setup, examine
from ..graphics import Picture
from ..kernel import Framebuffer, choose_panel, console_kept_off
from ..protocol import habits_of
from .menu import Menu

FRAME_SECONDS = 1
PATIENCE_FRAMES = 600


class Interview:
    """Patterns are in the glass's own orientation, whatever the rotation."""

    def __init__(self, framebuffer: Framebuffer, rotation: int) -> None:
        self.framebuffer = framebuffer
        self.rotation = rotation
        width, height = framebuffer.size
        self.size = (height, width) if rotation % 180 else (width, height)
        self.step = 0

    def sees(self, question: str, frames: Iterable[Picture]) -> bool:
        """Show the frames in turn until the answer comes."""
        data = (self.framebuffer.encode(each.turned_left(self.rotation)) for each in frames)
        self.step += 1
        prompt = f"{self.step}. {question} [y/n] "
        for frame in itertools.islice(itertools.cycle(data), PATIENCE_FRAMES):
            self.framebuffer.write(frame)
            print(prompt, end="", flush=True)
            prompt = ""
            if select.select([sys.stdin], [], [], FRAME_SECONDS)[0]:
                answer = _read_line()
                if answer in ("y", "yes", "n", "no"):
                    return answer.startswith("y")
                prompt = "Type y or n: "
        raise VfdError("no answer came. Run the check again, in sight of the panel.")


def _read_line() -> str:
    # Unbuffered, or select() would miss the lines that were typed ahead.
    line = b""
    while not line.endswith(b"\n") and (byte := os.read(sys.stdin.fileno(), 1)):
        line += byte
    if not line:
        raise VfdError("the check needs answers. Run it in a terminal, in sight of the panel.")
    return line.decode(errors="replace").strip().lower()


def check(panel_name: str | None) -> None:
    """show test patterns, and name the overlay parameter that mends a wrong picture"""
    panel = choose_panel(panel_name)
    framebuffer = Framebuffer(panel.fb)
    interview = Interview(framebuffer, panel.rotation)
    setup = Setup(interview.size, panel.bus, habits_of(panel.part), panel.described)
    print(f"Checking the {panel.part} on {panel.name}. Give each pattern a few seconds.")
    before = framebuffer.read()
    with console_kept_off(panel.fb), panel.set_for_now(update="full", invert=0, dither=0, power=1,
                                                       luminance=panel["max_luminance"]):
        try:
            examine(setup, interview.sees)
        finally:
            framebuffer.write(before)
    print("The panel works.")


def register(menu: Menu) -> None:
    menu.add("check", check)
