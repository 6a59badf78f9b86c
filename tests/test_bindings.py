# SPDX-License-Identifier: GPL-2.0-only
"""The schema accepts each property on the models and buses that have it, and nowhere else."""

import re

import pytest

from rig import schema
from rig.host import ROOT
from rig.models import CORE, GU84, GU126, GU144, GU280, GW64, MODELS
from rig.overlays import FAMILIES, GU7000, GU7003, GU7003B, K612A4


def data(count):
    return f"data-gpios = {', '.join(f'<&gpio {pin} 0>' for pin in range(count))};"


ENABLE, RS, RW = (f"{name}-gpios = <&gpio {pin} 0>;"
                  for pin, name in enumerate(("enable", "rs", "rw"), 8))
BUSY = "busy-gpios = <&gpio 16 0>;"
KEYMAP = "linux,keymap = <0x00000002 0x0303001c>;"
PORT = "gpio-controller; #gpio-cells = <2>;"
HOG = "lamp-hog { gpio-hog; gpios = <0 0>; output-low; };"
K610 = (GU126, GU144, K612A4)
SERIES = (GU7000, GU7003, GU7003B)
BUSES = ("spi", "uart", "i2c", "parallel")
SERIAL = BUSES[:3]


def on(models, *buses):
    return {(model, bus) for model in models for bus in buses or BUSES if bus in model.buses}


def least(model, bus):
    """The least that a node on `bus` has."""
    strobes = RW if model.is_gu7000 else f"{ENABLE} {RS if model.ending == '7806A' else ''}"
    return {"spi": "reg = <0>;", "uart": "", "i2c": f"reg = <{0x50 if model.is_gu7000 else 0x38}>;",
            "parallel": f"{data(8)} {strobes}"}[bus]


def names(count):
    return "gpio-line-names = " + ", ".join(f'"line{n}"' for n in range(count)) + ";"


RATES = {GW64: (2400, 4800, 9600, 19200), GU126: (4800, 9600, 19200, 38400),
         GU144: (1200, 2400, 4800, 9600, 19200, 38400, 57600, 76800), GU280: (9600, 19200, 38400),
         K612A4: (4800, 9600, 19200, 38400), GU7000: (9600, 19200, 38400, 115200)}
PORTS = on(K610, *SERIAL) | on([GU280], "parallel")
NOWHERE = set()
# Properties, and the only places that may have them.
PLACES = {
    "": on(FAMILIES),
    "reset-gpios = <&gpio 17 1>; vcc-supply = <&vcc>; rotation = <270>;": on(FAMILIES),
    "reset-gpios = <&gpio 17 1>; noritake,refresh-reset;": on(FAMILIES),
    "noritake,refresh-reset;": NOWHERE,
    "noritake,idle-timeout-sec = <86400>; noritake,idle-luminance = <4>;": on(FAMILIES),
    "noritake,idle-timeout-sec = <86401>;": NOWHERE,
    "noritake,idle-luminance = <7>;": on(FAMILIES) - on([GU280]),
    "noritake,idle-luminance = <8>;": on([GU84, *SERIES]),
    "noritake,idle-luminance = <9>;": on([GU84]),
    BUSY: on(FAMILIES) - on([GU84]),
    "spi-max-frequency = <1000000>;": on(FAMILIES, "spi"),
    "spi-max-frequency = <2000000>;": on(SERIES, "spi"),
    "spi-cpol;": on(FAMILIES, "spi"),
    "spi-cpha;": on(FAMILIES, "spi"),
    'noritake,clock-edge = "falling";': on([*CORE, K612A4], "spi") | on(K610, "parallel"),
    "noritake,lsb-first;": on([*K610, *SERIES], "spi"),
    "current-speed = <9600>;": on(FAMILIES, "uart"),
    'noritake,parity = "none";': on(FAMILIES, "uart"),
    'noritake,parity = "even";': on([GW64, *K610], "uart"),
    'noritake,parity = "odd";': on([GW64], "uart"),
    "noritake,busy-cts;": on(FAMILIES, "uart"),
    "noritake,auto-send;": on(K610, "uart"),
    "noritake,buffered;": on([GW64, GU144], *SERIAL),
    "noritake,packet-mode;": on([GU144], *SERIAL),
    "noritake,strip-writes;": on(K610),
    "noritake,area-writes;": on(K610),
    "noritake,area-writes; noritake,strip-writes;": NOWHERE,
    "noritake,plain-operands;": on([GU280], *SERIAL),
    "noritake,plain-data;": on([GU280], *SERIAL),
    "noritake,quick-letter;": on([GU280]),
    "noritake,hardware-scroll;": on(model for model in SERIES if model.can_scroll),
    "noritake,bottom-anchor;": on([GW64]),
    "noritake,lock-eeprom;": on(K610),
    "noritake,column-order;": on([GU84]),
    RW: on([GU280, GU7000], "parallel"),
    f"{RW} noritake,i80;": on([GU280, GU7000], "parallel"),
    f"{KEYMAP} keypad,num-rows = <4>; keypad,num-columns = <4>; poll-interval = <1000>;"
    " noritake,follow-held-keys; autorepeat;": on(K610, *SERIAL),
    f"{KEYMAP} interrupts = <4 2>;": on(K610, "spi", "i2c"),
    f"{KEYMAP} interrupts-extended = <&gpio 4 2>;": on(K610, "spi", "i2c"),
    f"{PORT} {names(7)} {HOG}": PORTS,
    f"{PORT} {names(8)}": on(K610, *SERIAL),
    f"{PORT} noritake,port-inputs = <255>;": on(K610, *SERIAL),
    f"{PORT} {KEYMAP}": NOWHERE,
}
# A node, and the word that the complaint must have; none if the node is good.
CASES = [
    *((model, least(model, bus), None if bus in model.buses else "reg|data-gpios")
      for model in MODELS for bus in BUSES),
    *((model, f"current-speed = <{rate}>;", None if rate in RATES[model] else "current-speed")
      for model in RATES for rate in (*RATES[GU144], 115200)),
    *((GU126, f"reg = <0>; {extra}", word) for extra, word in [
        ("rotation = <45>;", "rotation"),
        ("spi-max-frequency = <999>;", "spi-max-frequency"),
        ("spi-max-frequency = <1000001>;", "spi-max-frequency"),
        ('noritake,clock-edge = "both";', "clock-edge"),
        ('noritake,clock-edge = "rising"; spi-cpha;', "clock-edge"),
        ('noritake,clock-edge = "falling"; spi-cpol; spi-cpha;', "clock-edge"),
        ('noritake,clock-edge = "falling"; spi-cpol;', None),
        ('noritake,clock-edge = "rising"; spi-cpol; spi-cpha;', None),
        ("reset-gpios = <&gpio 1 1>, <&gpio 2 1>;", "reset-gpios"),
        ("noritake,unheard-of;", "unheard-of"),
        ("interrupts = <4 2>;", "keymap"),
        ("poll-interval = <20>;", "keymap"),
        ("autorepeat;", "keymap"),
        ("noritake,follow-held-keys;", "keymap"),
        ("linux,keymap = <0x04000002>;", "keymap"),
        (f"{KEYMAP} keypad,num-rows = <5>;", "num-rows"),
        (f"{KEYMAP} keypad,num-columns = <3>;", "num-columns"),
        (f"{KEYMAP} poll-interval = <0>;", "poll-interval"),
        (f"{KEYMAP} poll-interval = <1001>;", "poll-interval"),
        ("gpio-controller;", "gpio-cells"),
        ("gpio-controller; #gpio-cells = <3>;", "gpio-cells"),
        ("noritake,port-inputs = <1>;", "gpio-controller"),
        (f"{PORT} noritake,port-inputs = <256>;", "port-inputs"),
        (HOG, "gpio-hog"),
        (ENABLE, "data-gpios"),
    ]),
    (GU144, "reg = <0x39>;", "reg"),
    (GU144, f"{BUSY} noritake,busy-cts;", "busy-cts"),
    (GU144, f"reg = <0>; {data(8)} {ENABLE}", "reg"),
    (GU144, f"{data(4)} {ENABLE}", "data-gpios"),
    (GU144, data(8), "enable-gpios|conditional"),
    (GU144, f"{data(8)} {ENABLE} {RS}", "rs-gpios"),
    (GU280, f"{data(4)} {ENABLE} {RS}", None),
    (GU280, f"{data(6)} {ENABLE} {RS}", "data-gpios"),
    (GU280, f"{data(8)} {ENABLE}", "rs-gpios"),
    (GU280, f"{data(8)} {RS} {RW}", "enable-gpios|conditional"),
    (GU280, f"{data(8)} {RS} {RW} noritake,i80;", None),
    (GU280, f"{data(8)} {RS} {ENABLE} noritake,i80;", "rw-gpios"),
    (GU7000, f"{data(8)} {RW} {ENABLE}", None),
    (GU7000, f"{data(8)} {ENABLE}", "rw-gpios"),
    (GU7000, f"{data(4)} {RW}", "data-gpios"),
    (GU7000, f"{data(8)} {RW} {RS}", "rs-gpios"),
    (GU7003, "reg = <0>; spi-max-frequency = <2000001>;", "spi-max-frequency"),
    (GU7003B, "reg = <0x71>;", None),
    (GU7003B, "reg = <0x38>;", "reg"),
    (GU144, "reg = <0x50>;", "reg"),
]


def node(model, body):
    """A property stands once, or dtc would refuse the node."""
    return f'compatible = "{model.compatible}"; {body.replace(f"{RW} {RW}", RW)}'


def test_the_binding_and_its_examples_pass():
    assert schema.check() == ""


@pytest.fixture(scope="module")
def accepted():
    trials = [(extra, model, bus) for extra in PLACES for model, bus in on(FAMILIES)]
    found = schema.findings([node(model, f"{least(model, bus)} {extra}")
                             for extra, model, bus in trials])
    return [trial for trial, finding in zip(trials, found) if not finding]


@pytest.mark.parametrize("extra", PLACES)
def test_where_a_property_is_allowed(accepted, extra):
    assert {(model, bus) for what, model, bus in accepted if what == extra} == PLACES[extra]


@pytest.fixture(scope="module")
def verdicts():
    return dict(zip(CASES, schema.findings([node(model, body) for model, body, _ in CASES])))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case[0].name} {case[1][-60:]}")
def test_values_and_combinations(verdicts, case):
    if word := case[2]:
        assert re.search(word, verdicts[case])
    else:
        assert verdicts[case] == ""


def test_the_driver_and_the_manual_name_the_same_vendor_words():
    def words(*paths):
        return {word for path in paths for word in re.findall(r"noritake,[a-z0-9-]+",
                                                              path.read_text())}

    others = {"noritake,vfd", *(model.compatible for model in MODELS)}
    described = words(schema.BINDING) - others
    assert words(*(ROOT / "drivers").rglob("*.[ch]")) - others == described
    assert words(ROOT / "Documentation/device-tree.md") - others == described
