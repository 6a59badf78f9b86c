# SPDX-License-Identifier: GPL-2.0-only
"""A panel's settings in sysfs, saved and restored."""

from ..files import save_settings, saved_settings
from ..kernel import Panel, has_one_panel

# Not power, nor a luminance of 0: a panel that boots dark looks broken.
SETTINGS = ("luminance", "threshold", "dither", "invert", "update", "refresh_interval", "key_scan",
            "idle_luminance", "idle_timeout")
# These have a property, and a default without it.
DESCRIBED = {"idle_timeout": ("noritake,idle-timeout-sec", 0),
             "idle_luminance": ("noritake,idle-luminance", 1)}


def settings_to_save(panel: Panel) -> dict[str, str]:
    values = {name: panel[name] for name in SETTINGS if name in panel}
    if values["luminance"] == "0":
        del values["luminance"]
    # A value that nobody has set must not hide the overlay's next one.
    for name, (described, default) in DESCRIBED.items():
        cell = panel.described(described)
        if values.get(name) == str(int.from_bytes(cell, "big") if cell else default):
            values[name] = ""
    return values


def save_panel(panel: Panel) -> None:
    save_settings(panel.name, panel.part, settings_to_save(panel))


def restore_panel(panel: Panel) -> list[str]:
    """Returns a complaint for each value that the driver refuses. The others apply."""
    path, values = saved_settings(panel.name, panel.part, has_one_panel())
    complaints = []
    for name in SETTINGS:
        if name in values and name in panel and panel[name] != values[name]:
            try:
                panel[name] = values[name]
            except PermissionError:
                raise
            except OSError as error:
                complaints.append(f"{path}: {panel.name} refuses {name}={values[name]}:"
                                  f" {error.strerror}.")
    return complaints
