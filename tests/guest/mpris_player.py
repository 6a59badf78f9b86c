# SPDX-License-Identifier: GPL-2.0-only
"""Runs in a guest: a player on the system's D-Bus, under the name and the policy of shairport-sync.

The real one plays only what an AirPlay sender gives it. This one is slow with its first answer,
and SIGUSR1 turns its volume up.
"""

import signal
import time

from jeepney import DBusAddress, MessageType, message_bus, new_method_return, new_signal
from jeepney.io.blocking import open_dbus_connection

PLAYER = "org.mpris.MediaPlayer2.Player"
STATE = {"PlaybackStatus": ("s", "Playing"), "Volume": ("d", 0.5), "Position": ("x", 0),
         "Metadata": ("a{sv}", {"xesam:title": ("s", "Über"), "xesam:artist": ("as", ["Ah", "Bé"]),
                                "mpris:length": ("x", 95_000_000)})}


def louder(*_):
    STATE["Volume"] = ("d", 0.85)
    bus.send(new_signal(
        DBusAddress("/org/mpris/MediaPlayer2", interface="org.freedesktop.DBus.Properties"),
        "PropertiesChanged", "sa{sv}as", (PLAYER, {"Volume": STATE["Volume"]}, [])))


bus = open_dbus_connection("SYSTEM")
signal.signal(signal.SIGUSR1, louder)
bus.send(message_bus.RequestName("org.mpris.MediaPlayer2.ShairportSync"))
delay = 3
while message := bus.receive():
    if message.header.message_type == MessageType.method_call:
        time.sleep(delay)
        delay = 0
        bus.send(new_method_return(message, "a{sv}", (STATE,)))
