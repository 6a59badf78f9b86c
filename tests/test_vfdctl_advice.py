# SPDX-License-Identifier: GPL-2.0-only
"""The line that `vfdctl check` makes of config.txt, and where it will put its report."""

import os
import sys

import pytest

from rig.host import ROOT
from rig.models import CORE

sys.path.insert(0, str(ROOT / "scripts"))
from noritake_vfd.boot import Board, Config, Request, add_entry, find_overlay  # noqa: E402
from noritake_vfd.diagnosis import Findings, advise  # noqa: E402
from noritake_vfd.errors import VfdError  # noqa: E402
from noritake_vfd.files import overlay_parameters, save_report  # noqa: E402
from noritake_vfd.protocol import habits_of  # noqa: E402

OVERLAY = "gu144x16d-k610a8"
AREA_WRITES, = habits_of("GU144x16D-K610A8").trials


@pytest.mark.parametrize("text, parameters", [
    (f"dtoverlay={OVERLAY}", []),
    (f"\ufeffdtoverlay={OVERLAY},uart,baud=9600 \r\n", ["uart", "baud=9600"]),
    (f"#dtoverlay={OVERLAY},i2c\n[pi4]\n\tdtoverlay={OVERLAY}:uart\n", ["uart"]),
    (f"dtoverlay={OVERLAY}\n# keys\ndtparam=keypad,key0=1\ndtoverlay=\ndtparam=audio=on",
     ["keypad", "key0=1"]),
    (f"dtoverlay={OVERLAY},uart # mine\n", ["uart"]),
    (f"[pi5]\ndtoverlay={OVERLAY},uart\n[pi4]\ndtoverlay={OVERLAY},i2c\n", ["i2c"]),
    (f"dtoverlay={OVERLAY}-mine,uart\n", None),
    (f"dtoverlay={OVERLAY}\ndtoverlay={OVERLAY},spi0-1\n", None),
])
def test_the_present_line(tmp_path, monkeypatch, text, parameters):
    (tmp_path / "config.txt").write_bytes(text.encode() + b"\n# \xe9\n")
    monkeypatch.setattr("noritake_vfd.files.partition.PLACES",
                        (tmp_path / "missing", tmp_path / "config.txt"))
    assert overlay_parameters(OVERLAY, Board(("pi4",))) == parameters


@pytest.mark.parametrize("findings, present, lines", [
    (Findings(["area_writes"]), "area_writes=off,uart", f"dtoverlay={OVERLAY},uart,area_writes"),
    (Findings([], [AREA_WRITES]), "area_writes,uart", f"dtoverlay={OVERLAY},uart,strip_writes"),
    (Findings([], [AREA_WRITES]), "uart,keypad,key0=1,area_writes",
     f"dtoverlay={OVERLAY},uart,keypad,key0=1,strip_writes"),
    (Findings(["area_writes"]), "x" * 59, f"dtoverlay={OVERLAY},{'x' * 59},area_writes"),
    (Findings(["area_writes"]), "x" * 60, f"dtoverlay={OVERLAY},{'x' * 60}\ndtparam=area_writes"),
])
def test_the_line_to_keep(findings, present, lines):
    advice = advise(findings, OVERLAY, present.split(","))
    assert advice.endswith(f":\n\n{lines}\ndtoverlay=\n")
    if "x" not in present:
        words = advice.split("'")[1].removeprefix(f"sudo vfdctl setup {OVERLAY}").split()
        config = Config({"config.txt": f"dtoverlay={OVERLAY},{present}\n"}.get)
        edit = add_entry(config, Request(find_overlay(OVERLAY), words, Board(), bool))
        assert edit.texts["config.txt"].endswith(f"\n{lines}\ndtoverlay=\n")


@pytest.mark.parametrize("model", CORE, ids=lambda model: model.name)
def test_every_parameter_that_is_advised_is_the_overlays(model):
    manual = (ROOT / "dt-bindings/overlays/README").read_text()
    section = manual.partition(f"Name:   {model.part.lower()}")[2].partition("Name:")[0]
    habits = habits_of(model.part)
    names = [name for trial in habits.trials for name in (trial.form, trial.otherwise) if name]
    names += [habits.mixup.parameter] if habits.mixup else []
    assert names and all(f"\n        {name} " in section for name in names)


def test_a_report_replaces_an_earlier_one(tmp_path):
    path = str(tmp_path / "report")
    save_report(path, "title\na long report\n")
    save_report(path, "title\nshort\n")
    assert (tmp_path / "report").read_text() == "title\nshort\n"


@pytest.mark.parametrize("name, cause", [
    ("notes", "holds something else"), ("link", "symbolic links"), ("pipe", "seek"),
    ("nowhere/report", "No such file"), (".", "Is a directory")])
def test_a_report_replaces_nothing_else(tmp_path, name, cause):
    (tmp_path / "notes").write_text("mine")
    (tmp_path / "empty").touch()
    (tmp_path / "link").symlink_to("empty")
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(VfdError, match=cause):
        save_report(str(tmp_path / name), "title\n")
    assert [(tmp_path / each).read_text() for each in ("notes", "empty")] == ["mine", ""]
