# SPDX-License-Identifier: GPL-2.0-only
"""Tests the parts of the schema that the driver's table of rules does not describe.

These are addresses, the lines of the parallel bus, the SPI mode and the GPIO controller.
test_rules.py tests which property suits which model and bus.
"""

import re

import pytest

from rig import schema
from rig.host import ROOT
from rig.models import GU126, GU144, GU280, MODELS
from rig.overlays import GU7000, GU7003B


def data(count):
    return f"data-gpios = {', '.join(f'<&gpio {pin} 0>' for pin in range(count))};"


def names(count):
    return "gpio-line-names = " + ", ".join(f'"line{n}"' for n in range(count)) + ";"


ENABLE, RS, RW = (f"{name}-gpios = <&gpio {pin} 0>;"
                  for pin, name in enumerate(("enable", "rs", "rw"), 8))
PORT = "gpio-controller; #gpio-cells = <2>;"
HOG = "lamp-hog { gpio-hog; gpios = <0 0>; output-low; };"
# Each case is a model, its properties, and a pattern for the error, or None for a valid node.
CASES = [
    *((GU126, f"reg = <0>; {extra}", pattern) for extra, pattern in [
        ('noritake,clock-edge = "rising"; spi-cpha;', "clock-edge"),
        ('noritake,clock-edge = "falling"; spi-cpol; spi-cpha;', "clock-edge"),
        ('noritake,clock-edge = "falling"; spi-cpol;', None),
        ("spi-lsb-first;", None),
        ("reset-gpios = <&gpio 1 1>, <&gpio 2 1>;", "reset-gpios"),
        ("noritake,unknown;", "noritake,unknown"),
        ("linux,keymap = <0x04000002>;", "keymap"),
        ("gpio-controller;", "gpio-cells"),
        ("gpio-controller; #gpio-cells = <3>;", "gpio-cells"),
        (f"{PORT} {names(8)} {HOG}", None),
        (names(8), "gpio-controller"),
        (HOG, "gpio-hog"),
    ]),
    (GU144, "spi-lsb-first;", "reg"),
    (GU144, "reg = <0x38>; spi-lsb-first;", "spi-lsb-first"),
    (GU144, "reg = <0x39>;", "reg"),
    (GU144, "reg = <0x50>;", "reg"),
    (GU7003B, "reg = <0x71>;", None),
    (GU7003B, "reg = <0x38>;", "reg"),
    (GU144, f"reg = <0>; {data(8)} {ENABLE}", "reg"),
    (GU144, f"{data(4)} {ENABLE}", "data-gpios"),
    (GU144, data(8), "enable-gpios|conditional"),
    (GU280, f"{data(4)} {ENABLE} {RS}", None),
    (GU280, f"{data(6)} {ENABLE} {RS}", "data-gpios"),
    (GU280, f"{data(8)} {ENABLE}", "rs-gpios"),
    (GU280, f"{data(8)} {RS} {RW}", "enable-gpios|conditional"),
    (GU280, f"{data(8)} {RS} {RW} noritake,i80;", None),
    (GU280, f"{data(8)} {ENABLE} {RS} {PORT} {names(7)} {HOG}", None),
    (GU280, f"{data(8)} {ENABLE} {RS} {PORT} {names(8)}", "gpio-line-names"),
    (GU7000, f"{data(8)} {ENABLE}", "rw-gpios"),
    (GU7000, f"{data(4)} {RW}", "data-gpios"),
]


@pytest.fixture(scope="module")
def errors():
    return dict(zip(CASES, schema.findings([f'compatible = "{model.compatible}"; {body}'
                                            for model, body, _ in CASES])))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case[0].name} {case[1][-60:]}")
def test_the_schema_accepts_or_refuses(errors, case):
    if pattern := case[2]:
        assert re.search(pattern, errors[case])
    else:
        assert errors[case] == ""


def test_the_driver_and_the_manual_name_the_schemas_vendor_properties():
    def words(*paths):
        return {word for path in paths for word in re.findall(r"noritake,[a-z0-9-]+",
                                                              path.read_text())}

    others = {"noritake,vfd", *(model.compatible for model in MODELS)}
    described = words(schema.BINDING) - others
    # Only vfdctl sets this property, for a virtual panel. No device tree may have it.
    assert words(*(ROOT / "drivers").rglob("*.[ch]")) - others == described | {"noritake,virtual"}
    assert words(ROOT / "Documentation/device-tree.md") - others == described
