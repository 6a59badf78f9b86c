# SPDX-License-Identifier: GPL-2.0-only
"""Every model on SPI, dot for dot, with each choice of optional wires."""

import pytest

from rig import agent, picture
from rig.models import GU84, GU126, GU144, MODELS
from rig.tree import Wiring

BARE = [Wiring(model.name, model, settings="text=fault replies=0") for model in MODELS]
WIRED = [Wiring(f"{model.name}_wired", model, settings="text=fault",
                pins="res vcc" if model is GU84 else "res vcc mb") for model in MODELS]
WIRINGS = BARE + WIRED


def test_noise(panel):
    for seed in range(2):
        panel.show(picture.noise(panel.size, seed))
