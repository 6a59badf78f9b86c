# SPDX-License-Identifier: GPL-2.0-only
"""The one list of parts, and finding one by what the user has typed."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace

from ..errors import VfdError
from .overlays import FAMILIES, Overlay

_CORE = "gu84x16d-k610a1 gw64x16c-k610a gu126x64d-k610a4 gu144x16d-k610a8 gu280x16g-7806a".split()
_NAMED = _CORE + """gu144x40d-k610a4 gu180x32d-k610a4 gu126x32f-k612a4 gu128x64d-k610a8
    gu160x32d-k610a8 gu256x32d-k610a8 gu240x64d-k612a8 gu140x32f-7806a""".split()
_USUAL = "7000 7000b 7003 7003b 7900 7900b"
_GU7000 = {"gu112x16g": _USUAL, "gu140x16g": f"{_USUAL} 7903 7903b", "gu140x16j": _USUAL,
           "gu280x16g": "7000 7000b 7003 7003b", "gu128x32d": _USUAL,
           "gu140x32f": f"{_USUAL} 7903 7903b 7703a", "gu128x64d": _USUAL, "gu128x64f": _USUAL,
           "gu256x64c": _USUAL, "gu256x64d": "7000 7000b 7900 7900b"}
LIST_WIDTH = 80

OVERLAYS = tuple(replace(FAMILIES[name.partition("-")[2]], name=name) for name in (
    *_NAMED, *(f"{glass}-{ending}" for glass in _GU7000 for ending in _GU7000[glass].split())))


def _listed(overlays: Sequence[Overlay]) -> str:
    """In short lines, with one for each glass of the GU-7000 series."""
    names = [overlay.name for overlay in overlays]
    lines = textwrap.wrap(", ".join(name for name in names if name in _NAMED), LIST_WIDTH - 2,
                          break_on_hyphens=False)
    for glass, endings in _GU7000.items():
        if offered := [each for each in endings.split() if f"{glass}-{each}" in names]:
            lines.append(f"{glass}-{', -'.join(offered)}")
    return "".join(f"\n  {line}" for line in lines)


def find_overlay(model: str, kind: str = "") -> Overlay:
    """By the part number in either case. With `kind`, only a part that has such a bus."""
    word = model.strip().lower()
    usable = [each for each in OVERLAYS if not kind or kind in each.buses.values()]
    for overlay in OVERLAYS:
        # A first half means a core module even where a GU-7000 shares it.
        if word == overlay.name or word == overlay.glass and (
                overlay.name in _CORE or word not in _GU7000):
            if overlay not in usable:
                raise VfdError(f"the {overlay.name} has no {kind}. Give one of:{_listed(usable)}")
            return overlay
    begun = [each for each in usable if each.name.startswith(word)]
    alike = [each for each in usable if each.glass == word.partition("-")[0]]
    problem = ("name the module" if not word else
               f"'{model}' is only the start of a part number" if begun else
               f"there is no module '{model}'")
    raise VfdError(f"{problem}. Give one of:{_listed(begun or alike or usable)}")
