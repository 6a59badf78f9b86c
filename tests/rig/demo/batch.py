# SPDX-License-Identifier: GPL-2.0-only
"""The demo without a terminal. It runs the user's command, or types a few commands itself."""

import sys

from ..host import RigError, progress
from .console import (IN_TERMINAL, ON_PANEL, PROMPT, STATUS, Console, Pipe, parse_screen,
                      user_command)
from .machine import Machine

GREETING = "uname -sr | cut -d. -f1,2"
# The output of the last command fits the 12 columns of the narrowest module.
TOUR = ("vfdctl list --get model", "ls /dev/vfd/fb", "echo Hello, $(uname)")
# The pauses make the recording easy to follow.
KEY_SECONDS, READING_SECONDS = 0.05, 0.5
PROMPT_SECONDS = 120


def _await_prompt(console: Console, bare: bool) -> None:
    """Wait until the cursor's line is only a prompt, or with `bare` false until it is not."""
    deadline = console.machine.now + PROMPT_SECONDS
    while True:
        lines, _, row = parse_screen(*console.machine.look(*console.files))
        if (lines[row].rstrip() == PROMPT.rstrip()) == bare:
            return
        if console.machine.now > deadline:
            raise RigError("\n".join([f"the shell is stuck after {PROMPT_SECONDS} s:", *lines]))


def tour(machine: Machine) -> None:
    console = Console(machine, ON_PANEL)
    machine.guest.put("/sys/class/graphics/fbcon/cursor_blink", 0)
    console.start_shell(GREETING)
    _await_prompt(console, True)
    for command in TOUR if machine.has_host else TOUR[1:]:
        progress(f"Typing: {command}")
        machine.pause(READING_SECONDS)
        for key in command.encode():
            console.type(bytes([key]))
            machine.pause(KEY_SECONDS)
        _await_prompt(console, False)
        console.type(b"\r")
        _await_prompt(console, True)
    machine.settle()


def run(machine: Machine, command: str, seconds: float) -> int:
    """Run the command for `seconds` at most, pass its output on, and return its exit status."""
    output, errors = Pipe(machine, "output"), Pipe(machine, "errors")

    def pass_on() -> None:
        for pipe, stream in ((output, sys.stdout.buffer), (errors, sys.stderr.buffer)):
            stream.write(pipe.read())
            stream.flush()

    progress(f"Running: {command}")
    Console(machine, IN_TERMINAL).start(f"{user_command(machine, command, TERM='dumb')}"
                                        f" </dev/null >{output.path} 2>{errors.path}")
    deadline = machine.now + seconds
    while not (status := machine.look(STATUS)[0]) and machine.now < deadline:
        pass_on()
    pass_on()
    if not status:
        progress(f"The command was stopped after {seconds:g} s. DURATION= gives it more time")
        return 0
    machine.settle()
    return int(status)
