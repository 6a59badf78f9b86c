# SPDX-License-Identifier: GPL-2.0-only
"""A bad device tree fails the probe with a message that names the property."""

import pytest

from rig.models import GU84, GU126, GU280, GW64
from rig.tree import Wiring

CASES = [
    ("rotation", GU126, "spi", "", "rotation = <45>;"),
    ("rotation", GU126, "spi", "", "rotation = <360>;"),
    ("rotation", GU126, "spi", "", "rotation;"),
    ("spi-max-frequency", GU126, "spi", "", "spi-max-frequency = <4000000>;"),
    ("spi-max-frequency", GU126, "spi", "", "spi-max-frequency = <0>;"),
    ("busy-gpios", GU84, "spi", "", "busy-gpios = <&@_gpio 12 0>;"),
    ("busy-gpios", GW64, "spi", "", "busy-gpios = <0xdead 1 0>;"),
    ("reset-gpios", GW64, "spi", "", "reset-gpios = <0xdead 1 0>;"),
    ("vcc-supply", GW64, "spi", "", "vcc-supply = <0xdead>;"),
    ("noritake,clock-edge", GU126, "spi", "", 'noritake,clock-edge = "both";'),
    ("noritake,clock-edge", GU126, "spi", "", 'noritake,clock-edge = "rising"; spi-cpha;'),
    ("noritake,strip-writes", GU280, "spi", "", "noritake,strip-writes;"),
    ("noritake,column-order", GW64, "spi", "", "noritake,column-order;"),
    ("noritake,lsb-first", GU84, "spi", "", "noritake,lsb-first;"),
]
WIRINGS = [Wiring(f"bad{index}", *case[1:]) for index, case in enumerate(CASES)]


@pytest.mark.parametrize("index", range(len(CASES)), ids=[case[0] for case in CASES])
def test_probe_names_the_property(use, index):
    panel = use(f"bad{index}")
    assert not panel.bound
    assert CASES[index][0] in panel.messages()
    assert panel.state("bytes") == 0
