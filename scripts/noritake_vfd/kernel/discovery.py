# SPDX-License-Identifier: GPL-2.0-only
"""Finds panels through sysfs, so that no framebuffer number is assumed."""

from pathlib import Path

from ..errors import VfdError
from .panel import ATTACHED_DEVICES, BUSES, Panel


def _answers_to(panel: Panel, word: str) -> bool:
    part = panel.part.lower()
    if word.startswith("/"):
        word = str(Path(word).resolve()).replace("/pts/", "/pts").rpartition("/")[2]
    return word == panel.name or word.lower() in (
        part, part.partition("-")[0], panel.fb_name, panel.card_name)


def _described_panels() -> list[Path]:
    """The devices that the device tree makes panels, whether the driver has them or not."""
    return [path.parents[1] for bus in BUSES
            for path in Path("/sys/bus", bus).glob("devices/*/of_node/compatible")
            if path.read_bytes().startswith(b"noritake,")]


def has_one_panel() -> bool:
    return len([*_described_panels(), *ATTACHED_DEVICES.glob("*")]) == 1


def has_only_attached_panels() -> bool:
    return any(ATTACHED_DEVICES.glob("*")) and not _described_panels()


def _why_none() -> str:
    nodes = _described_panels()
    on_a_port = "on a serial port, run the likes of 'sudo vfdctl attach /dev/ttyUSB0 MODEL'."
    if not nodes and not board():
        return f"no panel is attached. For a module {on_a_port}"
    if not nodes:
        return ("the device tree names no panel. Name the module, as in"
                " 'sudo vfdctl setup gu126x64d-k610a4', and reboot. That puts its dtoverlay line"
                f" in config.txt. Or, {on_a_port}")
    name = nodes[0].name
    if not any(Path("/sys/bus").glob("*/drivers/noritake-vfd")):
        return (f"{name} is a panel, but the driver is not loaded. If 'sudo dkms status' lacks"
                " this kernel, install its headers and run 'sudo dkms autoinstall'; then reboot.")
    return f"the driver has not taken {name}. 'sudo dmesg | grep {name}' gives the reason."


def find_panels() -> list[Panel]:
    """At least one."""
    groups = Path("/sys/bus").glob("*/drivers/noritake-vfd/*/vfd")
    panels = [Panel(group.parent.resolve()) for group in groups]
    if not panels:
        raise VfdError(_why_none())
    return sorted(panels, key=lambda panel: panel.name)


def choose_panel(word: str | None) -> Panel:
    """The one panel that --panel names, or the only one."""
    panels = find_panels()
    matches = [panel for panel in panels if word is None or word and _answers_to(panel, word)]
    if len(matches) == 1:
        return matches[0]
    problem = f"{len(matches)} panels fit" if matches else f"no panel is called '{word}'"
    names = ", ".join(f"{panel.name} ({panel.part})" for panel in matches or panels)
    raise VfdError(f"{problem}. Give --panel one of: {names}.")


def board() -> list[str]:
    """The machine's compatibles, such as raspberrypi,4-model-b and brcm,bcm2711."""
    path = Path("/sys/firmware/devicetree/base/compatible")
    return path.read_text().strip("\0").split("\0") if path.exists() else []
