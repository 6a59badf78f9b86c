# SPDX-License-Identifier: GPL-2.0-only
"""The names of keys, and the keypad's layouts. An overlay knows only the codes."""

import difflib
import re
from collections.abc import Iterable, Iterator

from ..errors import VfdError

# Runs of names from linux/input-event-codes.h, without KEY_, after the code of the first.
_RUNS = {
    1: "esc 1 2 3 4 5 6 7 8 9 0 minus equal backspace tab q w e r t y u i o p leftbrace rightbrace"
       " enter leftctrl a s d f g h j k l semicolon apostrophe grave leftshift backslash z x c v b"
       " n m comma dot slash rightshift kpasterisk leftalt space capslock f1 f2 f3 f4 f5 f6 f7 f8"
       " f9 f10",
    74: "kpminus", 78: "kpplus", 87: "f11 f12", 96: "kpenter",
    102: "home up pageup left right end down pagedown insert delete macro mute volumedown volumeup"
         " power",
    119: "pause", 128: "stop", 138: "help menu", 142: "sleep", 158: "back forward",
    161: "ejectcd ejectclosecd nextsong playpause previoussong stopcd record rewind",
    183: "f13 f14 f15 f16 f17 f18 f19 f20 f21 f22 f23 f24", 207: "play fastforward",
    224: "brightnessdown brightnessup", 352: "ok select", 358: "info"}
KEY_NAMES = {name: code for first, names in _RUNS.items()
             for code, name in enumerate(names.split(), first)}

# Row by row. The first is the overlays' default, and has the labels of a common 4x4 keypad.
LAYOUTS = {name: tuple(KEY_NAMES[key] for key in keys.split()) for name, keys in (
    ("digits", "1 2 3 a  4 5 6 b  7 8 9 c  kpasterisk 0 enter d"),
    ("menu", "home up pageup volumeup  left enter right volumedown  end down pagedown playpause"
             "  esc space tab backspace"))}
KEY_CODES = LAYOUTS["digits"]


def _code(word: str, name: str) -> int:
    plain = name.lower().removeprefix("key_")
    if plain not in KEY_NAMES:
        near = difflib.get_close_matches(plain, KEY_NAMES, 1, 0.6)
        raise VfdError(f"'{word}' is not valid: there is no key '{name}'. "
                       + f"Did you mean {''.join(near)}? " * bool(near)
                       + "Give a name such as up, enter or key_5, or a key code from 0 to 767.")
    return KEY_NAMES[plain]


def with_key_codes(words: Iterable[str]) -> Iterator[str]:
    """Replace a layout, as in keypad=menu, and names, as in key3=esc, with the codes.

    A single key wins over the layout, wherever it stands.
    """
    words = list(words)
    for name, _, value in (word.partition("=") for word in words):
        if name == "keypad" and value.lower() in LAYOUTS:
            yield "keypad"
            yield from (f"key{key}={code}" for key, code in enumerate(LAYOUTS[value.lower()]))
    for word in words:
        name, _, value = word.partition("=")
        if re.fullmatch(r"key\d+", name) and value[:1].isalpha():
            yield f"{name}={_code(word, value)}"
        elif not (name == "keypad" and value.lower() in LAYOUTS):
            yield word
