# SPDX-License-Identifier: GPL-2.0-only
"""The one error that every layer raises. It uses no other layer."""


class VfdError(Exception):
    """A failure whose message names the cause and what to do next."""
