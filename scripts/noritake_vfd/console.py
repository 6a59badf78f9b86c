# SPDX-License-Identifier: GPL-2.0-only
"""The console command."""

import os
import shutil
import subprocess
from pathlib import Path

from . import VfdError, fonts, vt
from .command import Add, Arguments
from .framebuffer import Framebuffer
from .panel import Panel, choose, find_all
from .picture import Picture

# For each moved console, its earlier font and framebuffer. A reboot undoes the move too.
SAVED = Path("/run/vfdctl")
SETFONT_SECONDS = 30


def _setfont(console: int, *arguments: str | Path) -> None:
    try:
        subprocess.run(["setfont", "-C", f"/dev/tty{console}", *arguments], check=True, text=True,
                       capture_output=True, timeout=SETFONT_SECONDS)
    except subprocess.SubprocessError as error:
        reason = str(getattr(error, "stderr", "") or error).strip()
        raise VfdError(f"cannot set the font of console {console}: {reason}."
                       " Try another console.") from None


def _use_small_font(console: int, font: Path) -> None:
    saved = SAVED / f"tty{console}.psf"
    _setfont(console, *([] if saved.exists() else ["-O", str(saved)]), font)


def _move_here(panel: Panel, console: int) -> None:
    font = fonts.path(fonts.SMALLEST)
    if not vt.is_text(console):
        raise VfdError(f"a graphical session holds console {console}."
                       " Name another, as in 'vfdctl console 2'.")
    before = vt.framebuffer(panel, console) if vt.is_bound() else ""
    SAVED.mkdir(parents=True, exist_ok=True)
    # The font goes first, since the old one may be taller than the panel. But only a
    # framebuffer console takes a font.
    if not before:
        vt.move(panel, console, panel.fb)
    _use_small_font(console, font)
    vt.move(panel, console, panel.fb)
    origin = SAVED / f"tty{console}.fb"
    if before not in ("", panel.fb) and not origin.exists():
        origin.write_text(before)
    vt.activate(console)
    columns, rows = (dots // cell for dots, cell in zip(Framebuffer(panel).size, fonts.SMALLEST))
    print(f"Console {console} is on {panel.name}, with {rows} lines of {columns} characters.")


def _home(panel: Panel, console: int) -> str:
    """Where the console came from, or else the first display that is no VFD, or nothing."""
    origin = SAVED / f"tty{console}.fb"
    ours = {each.child("graphics/fb*") for each in find_all()}
    others = sorted(f"/dev/{path.name}" for path in Path("/sys/class/graphics").glob("fb[0-9]*")
                    if path.name not in ours)
    choices = [origin.read_text(), *others] if origin.exists() else others
    return next((fb for fb in choices if fb != panel.fb and Path(fb).exists()), "")


def _move_back(panel: Panel, wanted: int | None) -> None:
    consoles = [each for each in vt.CONSOLES
                if wanted in (None, each) and vt.framebuffer(panel, each) == panel.fb]
    if not consoles:
        subject = f"console {wanted} is not" if wanted else "no console is"
        raise VfdError(f"{subject} on {panel.name}. 'vfdctl console' moves one there.")
    homes = {each: _home(panel, each) for each in consoles}
    for console, home in homes.items():
        font = SAVED / f"tty{console}.psf"
        if home:
            vt.move(panel, console, home)
            if font.exists():
                _setfont(console, font)
        font.unlink(missing_ok=True)
        (SAVED / f"tty{console}.fb").unlink(missing_ok=True)
    if not all(homes.values()):
        vt.unbind()
        print("There is no other display, so no console shows until the next 'vfdctl console'.")
    if not vt.is_showing(panel):
        Framebuffer(panel).show(Picture([b"\0"]))


def console(arguments: Arguments) -> None:
    """move a console to the panel, with a font that fits, or back"""
    if arguments.number not in (None, *vt.CONSOLES):
        raise VfdError(f"there is no console {arguments.number}. Give 1 to {vt.CONSOLES[-1]}.")
    panel = choose(arguments.panel)
    if os.geteuid():
        raise VfdError("only root may move a console. Use sudo.")
    if not vt.has_fbcon():
        raise VfdError("this kernel draws no consoles. Boot one with CONFIG_FRAMEBUFFER_CONSOLE.")
    if not shutil.which("setfont"):
        raise VfdError("setfont is missing. Run 'sudo apt install kbd'.")
    if arguments.back:
        _move_back(panel, arguments.number)
    else:
        _move_here(panel, arguments.number or 1)


def register(add: Add) -> None:
    command = add("console", console)
    command.add_argument("number", metavar="N", type=int, nargs="?",
                         help="the console; by default 1, and with --back all on the panel")
    command.add_argument("--back", action="store_true",
                         help="return it to its earlier display and font")
