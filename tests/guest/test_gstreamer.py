# SPDX-License-Identifier: GPL-2.0-only
"""GStreamer's kmssink, with the manual's command."""

import shutil
import tempfile
from pathlib import Path

import pytest

from manual import commands
from rig import debian, picture, userland
from rig.models import CORE
from rig.tree import Wiring

WIRINGS = [Wiring(model.name, model) for model in CORE]
# Only these plugins are copied. Their packages depend on hundreds of others that they do not need.
PLUGINS = ("videotestsrc", "videoconvertscale", "kms")
# The timeout is long because virtual time passes quickly while the guest waits for its disk.
TIMEOUT_SECONDS = 300


def unpack(root):
    with debian.archive() as archive, tempfile.TemporaryDirectory(dir=root.parent) as others:
        archive.unpack_with_dependencies(root, "gstreamer1.0-tools", "libdrm2",
                                         "libgstreamer-plugins-base1.0-0")
        archive.unpack(Path(others), "gstreamer1.0-plugins-base:arm64",
                       "gstreamer1.0-plugins-bad:arm64")
        for name in PLUGINS:
            plugin = next(Path(others).rglob(f"libgst{name}.so"))
            shutil.copy(plugin, root / plugin.relative_to(others))


def DISK():
    return userland.disk(f"gstreamer-{debian.codename()}-{'-'.join(PLUGINS)}", unpack)


@pytest.fixture
def alone(guest, panel):
    """Bind only this panel, because kmssink opens the first card of the driver that it is given."""
    for each in guest.panels.values():
        if each.bound:
            each.unbind()
    panel.bind()
    panel["refresh_interval"] = 0
    panel.show(picture.noise(panel.size, "before"))


@pytest.mark.parametrize("scale", [False, True], ids=["cropped", "scaled"])
def test_kmssink_plays_and_releases_the_panel(guest, panel, alone, scale):
    line = commands("drawing.md", "GStreamer")[scale]
    line = line.replace("videotestsrc", "videotestsrc pattern=white num-buffers=45")
    line = line.replace("width=126,height=64", "width=%d,height=%d" % panel.size)
    guest.run(f"(chroot /mnt {line} >/tmp/log 2>&1; echo status $? >>/tmp/log) &")
    try:
        panel.expect(picture.of_bytes(panel.size, b"\xff", True), TIMEOUT_SECONDS)
    finally:
        guest.expect("/tmp/log", "status ", TIMEOUT_SECONDS)
        print(guest.read("/tmp/log"))
    assert "Got EOS" in guest.read("/tmp/log") and guest.read("/tmp/log").endswith("status 0")
    panel.expect(picture.noise(panel.size, "before"))
