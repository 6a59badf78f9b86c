# SPDX-License-Identifier: GPL-2.0-only
"""The reasoning of the bring-up check: which pattern to show next, and what an answer means.

Pure: the caller describes the panel, and supplies the function that shows a pattern and asks
about it. It may use protocol and graphics.
"""

from .examination import Sees, examine
from .setup import Setup

__all__ = ["Sees", "Setup", "examine"]
