# SPDX-License-Identifier: GPL-2.0-only
"""Saves the check's report."""

import os
from contextlib import suppress

from ..errors import VfdError


def _open_own(path: str, flags: int) -> int:
    # This runs under sudo, perhaps in a folder where others can lay a link.
    return os.open(path, flags | os.O_NOFOLLOW | os.O_NONBLOCK, 0o644)


def save_report(path: str, text: str) -> None:
    """Replaces nothing but an earlier report, which it knows by the first line."""
    title, is_new = text.partition("\n")[0].encode(), not os.path.lexists(path)
    try:
        with open(path, "xb+" if is_new else "rb+", opener=_open_own) as file:
            if file.read(len(title)) not in (b"", title):
                raise VfdError(f"{path} holds something else")
            file.seek(0)
            file.truncate()
            file.write(text.encode())
            if is_new:
                with suppress(KeyError, ValueError, OSError):
                    os.fchown(file.fileno(), *(int(os.environ[f"SUDO_{each}ID"]) for each in "UG"))
    except OSError as error:
        raise VfdError(f"{path}: {error.strerror or error}") from None
