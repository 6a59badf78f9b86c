# SPDX-License-Identifier: GPL-2.0-only
"""Turns the findings into the overlay's line for config.txt, or the line of 'vfdctl attach'."""

import shlex

from ..boot import entry_lines
from .trials import Findings

NO_FORMS = "There is no faster form to try here."


def _failed(findings: Findings) -> list[str]:
    return [trial.form for trial in findings.failed]


def _added(findings: Findings) -> list[str]:
    return findings.passed + [trial.otherwise for trial in findings.failed if trial.otherwise]


def _to_keep(findings: Findings, present: list[str]) -> list[str]:
    settled = _added(findings) + _failed(findings)
    return [word for word in present if word.partition("=")[0] not in settled] + _added(findings)


def _results(findings: Findings) -> list[str]:
    return [f"{label}: {', '.join(forms)}." for label, forms in (
        ("Faster forms that work", findings.passed), ("Forms that do not work", _failed(findings)))
        if forms]


def advise(findings: Findings, overlay: str, present: list[str] | None) -> str:
    """`present` are the parameters of the overlay's entry, if that is known."""
    if not (said := _results(findings)):
        return f"{NO_FORMS} Keep the overlay's line as it is."
    if present is None:
        said.append("Keep this in config.txt, with any other parameters that your entry has:")
    else:
        change = [*_added(findings), *(f"{word}=off" for word in _failed(findings))]
        said.append(f"'sudo vfdctl setup {overlay} {' '.join(change)}' puts this in"
                    " config.txt, in place of the overlay's entry:")
    return "\n".join([*said, "", *entry_lines(overlay, _to_keep(findings, present or [])), ""])


def advise_attached(findings: Findings, arguments: list[str]) -> str:
    if not (said := _results(findings)):
        return NO_FORMS
    return "\n".join([*said, "Attach it like this from now on, and in its udev rule:", "",
                      f"sudo vfdctl attach {shlex.join(_to_keep(findings, arguments))}", ""])
