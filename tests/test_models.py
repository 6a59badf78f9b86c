# SPDX-License-Identifier: GPL-2.0-only
"""Every other list of models, against the driver's table."""

import re
import sys

import pytest

from rig import build, kernels, models, schema
from rig.host import ROOT, run
from test_host import BUILD, make

sys.path.insert(0, str(ROOT / "scripts"))
from noritake_vfd import protocol  # noqa: E402


@pytest.fixture(scope="module")
def table():
    """The rows by their id."""
    make("unit", "list-models")
    rows = [line.split() for line in run(BUILD / "unit/list-models").splitlines()]
    return {row[0]: models.Model(row[1], *map(int, row[2:5]), tuple(row[5:])) for row in rows}


def test_an_id_is_its_part_number_in_lower_case(table):
    assert list(table) == [row.part.lower() for row in table.values()]


def test_the_rig(table):
    assert list(models.MODELS) == list(table.values())


def test_vfdctl(table):
    assert [(each.part, each.size) for each in protocol.MODELS] == [
        (each.part, (each.width, each.height)) for each in table.values()]


def test_the_schema(table):
    listed = re.search(r"(?m)^  compatible:\n    enum:\n((?:      - .*\n)+)",
                       schema.BINDING.read_text())[1]
    assert re.findall(r"- noritake,(\S+)", listed) == list(table)


def test_the_overlays(table):
    assert {path.name for path in (ROOT / "dt-bindings/overlays").glob("*-overlay.dts")} == {
        f"{name}-overlay.dts" for name in table}


def test_every_bus_module_loads_for_every_model(table, tmp_path):
    build.modules(kernels.chosen(), build.DRIVER, tmp_path)
    buses = list(tmp_path.glob("noritake-vfd-*.ko"))
    assert len(buses) == sum("MODULE_LICENSE" in path.read_text()
                             for path in (build.DRIVER / "bus").glob("*.c"))
    # Nothing may load the line discipline unasked, since it would replace any other.
    buses.remove(discipline := tmp_path / "noritake-vfd-tty.ko")
    assert run("modinfo", "--field=alias", discipline) == ""
    for module in buses:
        aliases = run("modinfo", "--field=alias", module)
        assert set(re.findall(r"(?m)^of:N\*T\*Cnoritake,([a-z0-9-]+)$", aliases)) == set(table)
        if module.stem.endswith("-spi"):
            assert set(re.findall(r"(?m)^spi:(.*)", aliases)) == set(table)


def test_vfdctl_checks_an_unlisted_part_as_its_siblings():
    sibling = protocol.find_model(models.GU144.part)
    assert protocol.habits_of("GU1x8D-K610A8") == sibling.commands.habits
    assert protocol.habits_of("GU1x8D-0000") == protocol.Habits()
