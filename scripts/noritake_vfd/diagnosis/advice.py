# SPDX-License-Identifier: GPL-2.0-only
"""Turns the findings into the overlay's line for config.txt."""

from .trials import Findings

# The firmware drops the rest.
LONGEST_LINE = 98


def _lines(overlay: str, kept: list[list[str]], added: list[str]) -> list[str]:
    first, more = [f"dtoverlay={overlay}", *kept[0]], kept[1:]
    if len(",".join(first + added)) <= LONGEST_LINE:
        first += added
    else:
        more = [added, *more]
    return [",".join(first), *(f"dtparam={','.join(words)}" for words in more if words)]


def advise(findings: Findings, overlay: str, present: list[list[str]] | None) -> str:
    """`present` are the parameters of the overlay's entry, line by line, if that is known."""
    if not findings.passed and not findings.failed:
        return "There is no faster form to try here. Keep the overlay's line as it is."
    failed = [trial.form for trial in findings.failed]
    added = findings.passed + [trial.otherwise for trial in findings.failed if trial.otherwise]
    kept = [[word for word in words if word.partition("=")[0] not in added + failed]
            for words in present or [[]]]
    said = [f"{label}: {', '.join(forms)}." for label, forms in (
        ("Faster forms that work", findings.passed), ("Forms that do not work", failed)) if forms]
    said.append("Keep this in config.txt, in place of the overlay's entry:" if present else
                "Keep this in config.txt, with any other parameters that your entry has:")
    return "\n".join([*said, "", *_lines(overlay, kept, added), ""])
