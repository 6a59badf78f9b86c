# SPDX-License-Identifier: GPL-2.0-only
"""The types that the subcommands share."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import TypeAlias

Arguments: TypeAlias = Namespace
# Declares a subcommand by name and function, whose docstring is its help.
Add: TypeAlias = Callable[[str, Callable[[Arguments], None]], ArgumentParser]
