# SPDX-License-Identifier: GPL-2.0-only
"""The vfdctl command."""


class VfdError(Exception):
    """A failure whose message names the cause and what to do next."""
