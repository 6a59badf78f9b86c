# SPDX-License-Identifier: GPL-2.0-only
"""The attach command, which makes a panel on a serial port and keeps it."""

import re
from contextlib import suppress
from pathlib import Path

from ..boot import Attachment, read_attachment
from ..errors import VfdError
from ..files import save_settings
from ..kernel import Attached, Port, attached, find_port, load_discipline, udev_properties
from ..terminal import Menu, warn
from ..upkeep import settings_to_save

# The udev property that has a port's model and parameters.
WORDS = "VFD_ATTACH"
MODEM_MANAGER = Path("/usr/sbin/ModemManager")
# Those of every CH340 and of most CP2102s, which 3D printers and Zigbee sticks have too.
COMMON_SERIALS = ("", "0001")
NOTE_SECONDS = 3


def _match(path: str, port: Port, known: dict[str, str]) -> str:
    if not port.folder:
        raise VfdError("udev does not see a pty. Start vfdctl from whatever makes it.")
    link = Path(path) if path.startswith("/dev/serial/") else port.by_id
    if not link:
        return f'KERNEL=="{port.name}"'
    match = f'SYMLINK=="{link.relative_to("/dev")}"'
    if known.get("ID_SERIAL_SHORT", "") in COMMON_SERIALS and "ID_PATH" in known:
        warn("this adapter has no serial number of its own, so the rule is for its present socket.")
        match += f', ENV{{ID_PATH}}=="{known["ID_PATH"]}"'
    return match


def _rule(match: str, wanted: Attachment) -> str:
    return ", \\\n\t".join((
        'ACTION!="remove", SUBSYSTEM=="tty"', match, f'ENV{{{WORDS}}}="{" ".join(wanted.words)}"',
        'ENV{ID_MM_DEVICE_IGNORE}="1", ENV{ID_MM_PORT_IGNORE}="1"',
        'TAG+="systemd", ENV{SYSTEMD_WANTS}+="noritake-vfd-attach@%k.service"'))


def _may_be_probed(known: dict[str, str]) -> bool:
    return MODEM_MANAGER.exists() and known.get("ID_MM_CANDIDATE") == "1" and "1" not in (
        known.get("ID_MM_DEVICE_IGNORE"), known.get("ID_MM_PORT_IGNORE"))


def _keep(held: Attached) -> bool:
    """Returns whether the port has gone. Nobody can read the settings then, so note them."""
    panel, is_gone = held.panel, False
    # Not at once, or the defaults might replace what udev has yet to restore.
    part, settings = panel.part, None
    with suppress(KeyboardInterrupt):
        while not (is_gone := held.ends_within(NOTE_SECONDS)):
            with suppress(OSError, KeyError):
                settings = settings_to_save(panel)
    if settings:
        with suppress(OSError, KeyError):
            settings = settings_to_save(panel)
        try:
            save_settings(panel.name, part, settings)
        except VfdError as error:
            warn(f"the settings are not saved: {error}")
    return is_gone


def attach(panel_name: str | None, tty: str, words: list[str], as_rule: bool) -> None:
    """make a panel of a module on a serial port, such as a USB adapter, until this ends"""
    if panel_name is not None:
        raise VfdError("attach goes by the port. Leave --panel out.")
    port = find_port(tty)
    known = udev_properties(port.node)
    model, *parameters = re.findall(r"[^,\s]+", " ".join(words) or known.get(WORDS, "")) or [""]
    wanted = read_attachment(model, parameters)
    if wanted.baud and not port.can_do(wanted.baud):
        rates = ", ".join(str(baud) for baud in wanted.module_bauds if port.can_do(baud))
        raise VfdError(f"{port.node} cannot do {wanted.baud} baud. Set the module to one of:"
                       f" {rates}.")
    if as_rule:
        return print(_rule(_match(tty, port, known), wanted))

    port.require_free()
    latency_ms = port.latency_ms if wanted.latency_ms is None else wanted.latency_ms
    with attached(port, load_discipline(wanted.ldisc), wanted.properties, latency_ms,
                  (tty, *wanted.words)) as held:
        for remark in held.remarks:
            warn(f"{remark}.")
        if _may_be_probed(known):
            warn("ModemManager may probe this port whenever it appears, and the module would run"
                 " that as commands. The rule that --rule prints keeps it off.")
        panel = held.panel
        nodes = f"{panel.fb} and {panel.card}" if panel.fb_name else panel.card
        print(f"The {panel.part} on {panel.name} is {nodes}, until Ctrl-C.", flush=True)
        is_gone = _keep(held)
    print(f"{port.node} has hung up or been unplugged." if is_gone else "The panel is detached.")


def register(menu: Menu) -> None:
    command = menu.add("attach", attach)
    command.add_argument("tty", metavar="TTY", help="the port, such as /dev/ttyUSB0")
    command.add_argument("words", metavar="WORD", nargs="*",
                         help="the part number, then the overlay's parameters, such as baud=9600,"
                              " parity=even, cts, rotation=180 or keypad; also latency=MS and"
                              " ldisc=N")
    command.add_argument("--rule", dest="as_rule", action="store_true",
                         help="only print a udev rule that does this whenever the port appears")
