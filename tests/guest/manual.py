# SPDX-License-Identifier: GPL-2.0-only
"""Takes commands from the manual, so that the tests run what the reader is given."""

import re

from rig.host import ROOT


def commands(page, heading):
    """The indented commands under a heading, each with its continuation lines."""
    text = (ROOT / "Documentation" / page).read_text()
    _, found, rest = text.partition(f"# {heading}\n")
    assert found, f"{page} has no heading {heading!r}"
    return re.findall(r"^    (\S(?:.*\\\n)*.*)", rest.partition("\n#")[0], re.MULTILINE)
