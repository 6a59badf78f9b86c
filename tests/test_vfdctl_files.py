# SPDX-License-Identifier: GPL-2.0-only
"""What vfdctl makes of image files and fonts, which needs no guest."""

import io
import sys

import pytest
from PIL import Image

from rig import debian
from rig.demo import font
from rig.host import ROOT, cache_dir

sys.path.insert(0, str(ROOT / "scripts"))
from noritake_vfd.errors import VfdError  # noqa: E402
from noritake_vfd.files import SPLEEN, load_image  # noqa: E402
from noritake_vfd.graphics import typeset  # noqa: E402

PLAIN = "P1\n# a comment\n3 2\n0 1 1\n1 1 0\n"
FONT_FOLDER = "noritake_vfd.files.spleen.FOLDER"
ROWS = [b"\xff\0\0", b"\0\0\xff"]


@pytest.fixture
def load(tmp_path):
    def from_bytes(data, size=(64, 16)):
        (tmp_path / "image").write_bytes(data)
        return load_image(str(tmp_path / "image"), size).rows
    return from_bytes


def png(mode, colour):
    file = io.BytesIO()
    Image.new(mode, (1, 1), colour).save(file, "PNG")
    return file.getvalue()


@pytest.mark.parametrize("data", [
    PLAIN.encode(), PLAIN.encode("utf-8-sig"), PLAIN.encode("utf-16"),
    PLAIN.replace("\n", "\r\n").encode(), b"P1 3 2 011110", b"P4\n3 2\n\x60\xc0",
    b"P4 #a\n3 #b\n2\n\x7f\xdf\n", b"P4\n3 2\n\x60\xc0P4\n3 2\n\0\0"])
def test_pbm_needs_no_pillow(load, monkeypatch, data):
    monkeypatch.setitem(sys.modules, "PIL", None)
    assert load(data) == ROWS


def test_other_formats_name_the_package(load, monkeypatch):
    data = png("L", 0)
    monkeypatch.setitem(sys.modules, "PIL", None)
    with pytest.raises(VfdError, match="apt install python3-pil"):
        load(data)


@pytest.mark.parametrize("data, cause", [
    (b"", "empty"), (b"P1 0 2 ", "above 0"), (b"P1 3 2 01111", "5 dots"),
    (b"P1 3 2 011112", "'2'"), (b"P4 3 2\n\x60", "1 bytes"), (b"P4 3 2\r\n\x60\xc0", "3 bytes"),
    (b"P4 999999999 999999999\n", "0 bytes"), (b"words", "unknown"),
    (png("RGB", "red")[:45], "truncated")])
def test_a_bad_file_is_named_with_its_cause(load, data, cause):
    with pytest.raises(VfdError, match=f"cannot show .*image: .*{cause}"):
        load(data)


@pytest.mark.parametrize("mode, colour, level", [
    ("RGB", "blue", 255), ("RGBA", (255, 255, 255, 0), 0), ("I;16", 0x2000, 0x20)])
def test_colours(load, mode, colour, level):
    assert load(png(mode, colour)) == [bytes([level])]


def test_shrinking_keeps_proportions_and_averages(load):
    assert load(b"P1 4 2 0001 0011", (2, 16)) == [bytes([255, 63])]


@pytest.fixture
def spleen(monkeypatch):
    font.glyphs()
    folder = cache_dir() / f"spleen-{debian.codename()}/usr/share/consolefonts"
    monkeypatch.setattr(FONT_FOLDER, folder)


@pytest.mark.parametrize("text, size", [
    ("Hi", (64, 64)), ("12:34", (80, 32)), ("Hello, wide world", (120, 48)),
    ("one\ntwo\nthree\nfour", (40, 64)), ("x" * 21, (126, 12)), ("x" * 200, (125, 64))])
def test_text_takes_the_largest_font_that_fits(spleen, text, size):
    drawn = typeset(text, SPLEEN, (126, 64))
    assert drawn.size == size and any(map(any, drawn.rows))


def test_text_errors(spleen, monkeypatch, tmp_path):
    with pytest.raises(VfdError, match="U\\+732B"):
        typeset("猫", SPLEEN, (126, 64))
    monkeypatch.setattr(FONT_FOLDER, tmp_path)
    with pytest.raises(VfdError, match="apt install fonts-spleen"):
        typeset("a", SPLEEN, (126, 64))
