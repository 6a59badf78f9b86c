# SPDX-License-Identifier: GPL-2.0-only
"""The reasoning of the bring-up check: which pattern to show next, and what an answer means.

Pure: the caller describes the panel, and supplies the Bench that shows a pattern and asks about
it. It may use protocol and graphics.
"""

from .advice import advise, advise_attached
from .bench import Bench, Pattern
from .examination import examine
from .reporting import report
from .setup import Setup
from .trials import Findings, try_forms
from .verdicts import caution

__all__ = ["Bench", "Findings", "Pattern", "Setup", "advise", "advise_attached", "caution",
           "examine", "report", "try_forms"]
