# SPDX-License-Identifier: GPL-2.0-only
"""vfdctl's table of models."""

import sys

from rig.host import ROOT
from rig.models import GU144, MODELS

sys.path.insert(0, str(ROOT / "scripts"))
from noritake_vfd import protocol  # noqa: E402


def test_the_models_are_the_drivers():
    assert [(each.part, each.size) for each in protocol.MODELS] == [
        (each.part, (each.width, each.height)) for each in MODELS]


def test_an_unlisted_part_is_checked_as_its_siblings_are():
    assert protocol.habits_of("GU1x8D-K610A8") == protocol.find_model(GU144.part).commands.habits
    assert protocol.habits_of("GU1x8D-0000") == protocol.Habits()
