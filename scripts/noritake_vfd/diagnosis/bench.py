# SPDX-License-Identifier: GPL-2.0-only
"""What a diagnosis needs of the panel and of the person who looks at it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Protocol

from ..graphics import Picture


@dataclass(frozen=True)
class Pattern:
    """Frames to show in turn, in the glass's own orientation."""

    frames: Iterable[Picture]
    # Each goes as a full-screen write. Otherwise the planner sends what has changed.
    whole: bool = True
    # Goes first, once, as a full-screen write.
    start: Picture | None = None


class Bench(Protocol):
    def sees(self, question: str, pattern: Pattern) -> bool: ...

    def use(self, forms: Collection[str]) -> None:
        """Turns these faster forms on, and the others off."""
