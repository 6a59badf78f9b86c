# SPDX-License-Identifier: GPL-2.0-only
"""Turns the findings into the overlay's line for config.txt."""

from .trials import Findings

# The firmware drops the rest.
LONGEST_LINE = 98


def _lines(overlay: str, kept: list[str], added: list[str]) -> list[str]:
    first = [f"dtoverlay={overlay}", *kept]
    if len(line := ",".join(first + added)) <= LONGEST_LINE or not added:
        return [line]
    return [",".join(first), f"dtparam={','.join(added)}"]


def advise(findings: Findings, overlay: str, parameters: list[str] | None) -> str:
    """`parameters` are those of the present line, if that is known."""
    if not findings.passed and not findings.failed:
        return "There is no faster form to try here. Keep the overlay's line as it is."
    failed = [trial.form for trial in findings.failed]
    added = findings.passed + [trial.otherwise for trial in findings.failed if trial.otherwise]
    kept = [word for word in parameters or () if word.partition("=")[0] not in added + failed]
    said = [f"{label}: {', '.join(forms)}." for label, forms in (
        ("Faster forms that work", findings.passed), ("Forms that do not work", failed)) if forms]
    said.append("The line to keep in config.txt, from the next boot on:" if parameters is not None
                else "The line to keep in config.txt, with any other parameters that yours has:")
    return "\n".join([*said, "", *_lines(overlay, kept, added), ""])
