# SPDX-License-Identifier: GPL-2.0-only
"""The text that a user can paste into a bug report."""

from collections.abc import Iterable, Mapping

TITLE = "vfdctl check"
# Only the user can read it.
LABEL = "(please copy the part number and any firmware version from the module's label)"


def report(facts: Mapping[str, str], answers: Iterable[str], outcome: str,
           log: Iterable[str]) -> str:
    """A fact that is empty is left out."""
    rows = [f"{name + ':':12}{value}" for name, value in {**facts, "Label": LABEL}.items() if value]
    parts = [TITLE, "\n".join(rows), "\n".join(answers), outcome, "\n".join(log)]
    return "\n\n".join(part.strip() for part in parts if part) + "\n"
