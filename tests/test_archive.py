# SPDX-License-Identifier: GPL-2.0-only
"""Choosing a guest kernel while Debian's archive is between two builds."""

import pytest

from rig.host import RigError
from rig.kernels import at_hand

NAMES = [f"linux-headers-{release}" for release in (
    "6.1.0-9-arm64", "6.1.0-50-arm64", "6.1.0-59-arm64", "6.1.0-60-cloud-arm64", "6.12-arm64",
    "6.12.99+deb12-arm64", "6.12.122+deb12-arm64", "6.12.123+deb12-arm64-16k",
    "6.12.123+deb12-common", "7.3.4+deb13-arm64-16k")]


@pytest.mark.parametrize("named, chosen", [
    ("6.1.0-50-arm64", "6.1.0-50-arm64"),
    ("6.1.0-58-arm64", "6.1.0-59-arm64"),
    ("6.12.121+deb12-arm64", "6.12.122+deb12-arm64"),
    ("7.3.3+deb13-arm64-16k", "7.3.4+deb13-arm64-16k"),
    ("7.3+deb13-arm64-16k", "7.3.4+deb13-arm64-16k"),
])
def test_a_build_that_has_left_is_replaced_by_the_latest_of_its_kind(named, chosen):
    assert at_hand(f"linux-headers-{named}", NAMES) == f"linux-headers-{chosen}"


def test_another_series_is_no_stand_in():
    with pytest.raises(RigError, match="neither linux-headers-7.2.9"):
        at_hand("linux-headers-7.2.9+deb13-arm64-16k", NAMES)
