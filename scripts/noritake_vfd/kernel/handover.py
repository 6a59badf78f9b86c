# SPDX-License-Identifier: GPL-2.0-only
"""Moves consoles to a framebuffer, and remembers how to move them back."""

import os
import shutil
import subprocess
from collections.abc import Collection
from pathlib import Path

from ..errors import VfdError
from .vt import CONSOLES, activate, framebuffer_of, has_fbcon, is_bound, is_text, map_to, unbind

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


def _saved_font(console: int) -> Path:
    return SAVED / f"tty{console}.psf"


def _saved_origin(console: int) -> Path:
    return SAVED / f"tty{console}.fb"


def require_movable() -> None:
    """That this user, on this system, can move consoles at all."""
    if os.geteuid():
        raise VfdError("only root may move a console. Use sudo.")
    if not has_fbcon():
        raise VfdError("this kernel draws no consoles. Boot one with CONFIG_FRAMEBUFFER_CONSOLE.")
    if not shutil.which("setfont"):
        raise VfdError("setfont is missing. Run 'sudo apt install kbd'.")


def require_text(console: int) -> None:
    if not is_text(console):
        raise VfdError(f"a graphical session holds console {console}."
                       " Name another, as in 'vfdctl console 2'.")


def move_console(console: int, fb: str, font: Path) -> None:
    """Also switches to it."""
    before = framebuffer_of(console, via=fb) if is_bound() else ""
    SAVED.mkdir(parents=True, exist_ok=True)
    # The font goes first, since the old one may be taller than the panel. But only a
    # framebuffer console takes a font.
    if not before:
        map_to(console, fb, via=fb)
    old_font, origin = _saved_font(console), _saved_origin(console)
    _setfont(console, *([] if old_font.exists() else ["-O", str(old_font)]), font)
    map_to(console, fb, via=fb)
    if before not in ("", fb) and not origin.exists():
        origin.write_text(before)
    activate(console)


def consoles_on(fb: str, only: int | None) -> list[int]:
    return [each for each in CONSOLES if only in (None, each) and framebuffer_of(each, fb) == fb]


def _home(console: int, fb: str, vfd_names: Collection[str]) -> str:
    """Where the console came from, or else the first display that is no VFD, or nothing."""
    origin = _saved_origin(console)
    others = sorted(f"/dev/{path.name}" for path in Path("/sys/class/graphics").glob("fb[0-9]*")
                    if path.name not in vfd_names)
    choices = [origin.read_text(), *others] if origin.exists() else others
    return next((each for each in choices if each != fb and Path(each).exists()), "")


def return_consoles(consoles: list[int], fb: str, vfd_names: Collection[str]) -> bool:
    """Whether each found another display. If not, the kernel stops drawing consoles.

    `vfd_names` are the framebuffers of all panels, such as fb1.
    """
    homes = {each: _home(each, fb, vfd_names) for each in consoles}
    for console, home in homes.items():
        font = _saved_font(console)
        if home:
            map_to(console, home, via=fb)
            if font.exists():
                _setfont(console, font)
        font.unlink(missing_ok=True)
        _saved_origin(console).unlink(missing_ok=True)
    all_housed = all(homes.values())
    if not all_housed:
        unbind()
    return all_housed
