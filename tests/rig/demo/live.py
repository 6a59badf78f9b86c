# SPDX-License-Identifier: GPL-2.0-only
"""The interactive demo. It draws the display in the terminal, and sends keys to the guest."""

import math
import sys
from contextlib import suppress

from noritake_vfd.commands.terminal import PLAIN, Terminal, full_screen
from noritake_vfd.graphics import Picture, View

from . import font
from .batch import GREETING
from .console import IN_TERMINAL, ON_PANEL, STATUS, Console, Pipe, parse_screen, user_command
from .machine import LAST_BYTES_SECONDS, Machine

QUIT, SWITCH = b"\x1d", b"\x14"
# Together with Alt, these keys press the keys of the module's keypad, row by row.
KEYPAD = [b"\x1b%c" % key for key in b"1234qwerasdfzxcv"]
KEYPAD_HELP = "Keypad: Alt with 1234 qwer asdf zxcv presses 123A 456B 789C *0 Enter D"
# The driver polls the keypad, and a slow guest must not miss a press.
HOLD_US = 80_000
PANEL_HELP = "Type into the panel's console, or press Ctrl-T to try vfdctl and the examples"
TERMINAL_HELP = "Ctrl-T goes back to the console on the panel"
SUGGESTIONS = "Try: vfdctl text Hello, vfdctl luminance 1, vfdctl --help, ls examples"
# Console 2 keeps this many rows of the terminal, even if the picture must then be reduced.
TEXT_ROWS = 5
REVERSE = "\x1b[7m"
# The gap between the parts of a folded picture, in dots.
FOLD_GAP = 4
# This much of a command's output is printed when the demo ends.
MAX_OUTPUT_BYTES = 1 << 20
# When the command has ended, the rest of its output is in two pipes and in the tee between them.
LAST_READS = 20


def folded(view: View, width: int) -> View:
    """Cut a wide picture into parts of at most `width`, so that its console stays readable."""
    total = view.dots.size[0]
    # Cut at a multiple of the font's width, so that no character is split.
    cells, most = math.ceil(total / font.WIDTH), max(width // font.WIDTH, 1)
    part = math.ceil(cells / math.ceil(cells / most)) * font.WIDTH
    rows = [row[left:left + part].ljust(part, b"\0")
            for left in range(0, total, part) for row in [*view.dots.rows, *[b""] * FOLD_GAP]]
    return View(Picture(rows[:-FOLD_GAP]), view.brightness)


def picture_lines(terminal: Terminal, view: View, rows: int) -> list[str]:
    if not terminal.shows_every_dot(view, rows):
        parts = folded(view, terminal.cells[-1].room(terminal.size[0], rows)[0])
        view = parts if terminal.shows_every_dot(parts, rows) else view
    return terminal.picture(view, rows)


def text_lines(screen: list[bytes], columns: int, rows: int) -> list[str]:
    """Return the part of a console around its cursor. A PC's kernel cannot resize console 2."""
    lines, x, y = parse_screen(*screen)
    left, top = max(x + 1 - columns, 0), max(y + 1 - rows, 0)
    lines, x = [line[left:left + columns] for line in lines], x - left
    lines[y] = f"{lines[y][:x]}{REVERSE}{lines[y][x:x + 1]}{PLAIN}{lines[y][x + 1:]}"
    return lines[top:]


class Session:
    """Two shells, of which one has the keyboard, or the user's command on console 2."""

    def __init__(self, machine: Machine, command: str) -> None:
        self.machine = machine
        self.command = command
        self.text = self.active = Console(machine, IN_TERMINAL)
        self.pipe, self.output = Pipe(machine, "output"), b""
        self.picture: list[str] = []
        if command:
            self.text.start(f"trap : INT; {user_command(machine, command, TERM='linux')} 2>&1 |"
                            f" tee -i {self.pipe.path}")
        else:
            self.active = self.on_panel = Console(machine, ON_PANEL)
            self.on_panel.start_shell(GREETING)
            self.text.start_shell(f"echo '{SUGGESTIONS}'" * machine.has_host)

    def take_key(self, key: bytes) -> None:
        if key == SWITCH and not self.command:
            self.active = self.on_panel if self.active is self.text else self.text
            self.active.activate()
        elif key in KEYPAD and self.machine.model.has_keypad:
            self.machine.panel.press(*divmod(KEYPAD.index(key), 4), HOLD_US)
        else:
            self.active.type(key)

    def status(self) -> list[str]:
        state = self.machine.state
        light = (f"luminance {state['luminance']}/{state['max_luminance']}"
                 if state["power"] == state["supply"] == "1" else "power off")
        faults = f" | {state['faults']} faults" * (state["faults"] != "0")
        hint = (f"Running: {self.command}" if self.command else
                TERMINAL_HELP if self.active is self.text else PANEL_HELP)
        return [f"Ctrl-] quits | emulated {self.machine.model.part} | {light}{faults}",
                " ".join(hint.split()), *[KEYPAD_HELP] * self.machine.model.has_keypad]

    def draw(self, terminal: Terminal, screen: list[bytes]) -> None:
        columns, rows = terminal.size
        status = [line[:columns] for line in self.status()[:max(rows // 4, 1)]]
        room, has_text = rows - len(status), self.active is self.text
        self.picture = picture_lines(terminal, self.machine.view, room - TEXT_ROWS * has_text)
        text = text_lines(screen, columns, room - len(self.picture)) if has_text else []
        terminal.draw([*self.picture, *status, *text])

    def collect(self, reads: int) -> None:
        for _ in range(reads):
            if not (data := self.pipe.read()):
                return
            self.output = (self.output + data)[-MAX_OUTPUT_BYTES:]
            if reads > 1:
                self.machine.pause(LAST_BYTES_SECONDS)

    def follow(self, terminal: Terminal) -> int:
        while True:
            status, *screen = self.machine.look(STATUS, *self.text.files)
            if status and self.command:
                self.machine.settle()
            self.collect(LAST_READS if status else 1)
            self.draw(terminal, screen)
            keys = terminal.keys()
            if status or QUIT in keys:
                return int(status or 0)
            for key in keys:
                self.take_key(key)

    def run(self) -> int:
        """Return the exit status. A command's output and last picture stay in the terminal."""
        with suppress(EOFError):
            with full_screen(keeps_ctrl_c=False) as terminal:
                status = self.follow(terminal)
            if self.command:
                print(*self.picture, sep="\n", flush=True)
                sys.stdout.buffer.write(self.output)
            return status
        return 1
