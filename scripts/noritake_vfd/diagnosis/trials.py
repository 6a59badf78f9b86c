# SPDX-License-Identifier: GPL-2.0-only
"""Tries each faster form on a panel that works."""

from collections.abc import Collection
from dataclasses import dataclass, field

from ..graphics import Picture
from ..protocol import Trial
from .bench import Bench, Pattern
from .setup import Setup


@dataclass(frozen=True)
class Findings:
    passed: list[str] = field(default_factory=list)
    failed: list[Trial] = field(default_factory=list)


def try_forms(setup: Setup, bench: Bench, offered: Collection[str]) -> Findings:
    """Those that pass stay on for the next, since the user will keep them together."""
    findings, dark = Findings(), Picture.of_dots(setup.size, lambda x, y: False)
    for trial in (each for each in setup.habits.trials if each.form in offered):
        bench.use([*findings.passed, trial.form])
        # It blinks, or a module that takes nothing might keep a right picture from before.
        picture = trial.picture(setup.size)
        if bench.sees(f"Trying {trial.form}: watch three blinks. Does {trial.sign} come and go,"
                      " with nothing else?", Pattern([dark, picture, picture], trial.whole)):
            findings.passed.append(trial.form)
        else:
            findings.failed.append(trial)
    return findings
