# SPDX-License-Identifier: GPL-2.0-only
"""A module that resets by itself, wherever replies are wired."""

import pytest

from rig import agent, keys, picture
from rig.models import GU126, GU144, GU280, GW64
from rig.tree import Wiring

LCD = "d4 d5 d6 d7 enable rs rw"
REPLYING = [
    Wiring("a4_spi", GU126),
    Wiring("a4_uart", GU126, "uart", settings="bad-hex=digits"),
    Wiring("a8_spi", GU144, settings="bad-hex=literal"),
    Wiring("a8_i2c", GU144, "i2c"),
    Wiring("packets", GU144, "uart", "", "noritake,packet-mode;", "packet=1"),
    Wiring("gw64", GW64, "uart"),
    Wiring("lcd4", GU280, "parallel", LCD),
    Wiring("lcd8", GU280, "parallel", f"d0 d1 d2 d3 {LCD}"),
]
WIRINGS = [
    *REPLYING,
    Wiring("polled", GU144, properties=keys.KEYMAP, settings="key-scan=1"),
    Wiring("forgetful", GU280, "parallel", LCD, settings="keeps-address=0"),
]
replying = pytest.mark.panels(*(each.label for each in REPLYING))


@pytest.fixture
def watched(panel):
    """With the default interval, and its first repaint a minute away."""
    panel.unbind()
    panel.bind()
    panel["luminance"] = 2
    yield
    panel["refresh_interval"] = 0


@replying
def test_a_reset_at_rest_is_mended_within_2_s(guest, panel, watched):
    frame = picture.noise(panel.size, "rest")
    # Whatever the host takes between two calls is the guest's time too.
    panel["refresh_interval"] = 86400
    panel.show(frame)
    for tenths in range(8):
        *_, shown = guest.batch(agent.sleep(3 + tenths / 10),
                                agent.put(f"{panel.emulator}/control", b"brown-out"),
                                agent.sleep(0.001), panel.expecting(frame, 2))
        assert not shown.result, tenths
        assert panel.state("luminance") == 2
    assert panel.counters()["recoveries"] >= 8
    panel.settle()
    panel.control("clear")


@pytest.mark.panels("lcd4")
def test_a_7806a_that_was_away_for_long(guest, panel, watched):
    frame = picture.noise(panel.size, "away")
    panel["refresh_interval"] = 86400
    panel.show(frame)
    guest.call(agent.put(f"{panel.emulator}/control", b"unplug=9000000"), agent.sleep(9),
               panel.expecting(frame, 2))
    panel.settle()
    panel.control("clear")


@replying
def test_an_interval_of_0_is_silence(guest, panel):
    guest.sleep(1)
    before = panel.counters()["bytes"]
    guest.sleep(30)
    assert panel.counters()["bytes"] == before


@pytest.mark.panels("a4_spi", "lcd4", "forgetful")
def test_watching_costs_little_and_raises_no_alarm(guest, panel, watched):
    panel["refresh_interval"] = 86400
    panel.show(picture.noise(panel.size, "calm"))
    before, _, after = guest.batch(agent.get(panel.counters_file), agent.sleep(30),
                                   agent.get(panel.counters_file))
    sent = [int(each.text.split("bytes: ")[1].split()[0]) for each in (before, after)]
    assert 0 < sent[1] - sent[0] <= 30 * 16
    assert panel.counters()["recoveries"] == 0


@pytest.mark.panels("a4_spi", "a4_uart", "a8_spi", "a8_i2c")
def test_a_reset_that_leaves_the_sum_right_is_noticed(guest, panel):
    """19H and a character that make 100H stand for the one reset in 256."""
    frame = picture.with_dots(panel.size, (3, 3), (90, 9))
    panel.show(picture.with_dots(panel.size, (3, 3)))
    guest.call(agent.put(f"{panel.emulator}/control", b"feed 19 e7"), panel.drawing(frame),
               agent.sleep(2), panel.expecting(frame, 0))
    panel.settle()
    assert panel.state("hex") == 0
    panel.control("clear")


def test_polling_for_keys_hides_no_such_reset(guest):
    panel = guest.panels["polled"]
    frame = picture.noise(panel.size, "polled")
    panel.draw(frame)
    panel.expect(frame)
    assert b"\x1b\x52" in panel.trace()
    guest.call(agent.put(f"{panel.emulator}/control", b"feed 19 e7"), agent.sleep(2),
               panel.expecting(frame, 0))
