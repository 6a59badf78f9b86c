# SPDX-License-Identifier: GPL-2.0-only
"""Follows MPD (Music Player Daemon), with the library python-mpd2."""

import os
import socket
import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from .track import (PAUSED, PLAYING, STOPPED, Report, Track, as_number, as_text, as_volume,
                    name_of_file)

DEFAULT_PORT = "6600"
DEFAULT_SOCKET = "/run/mpd/socket"
STATES = {"play": PLAYING, "pause": PAUSED}
# After this long with no news, connect again: a server on another machine may be gone unnoticed.
ANSWER_SECONDS, IDLE_SECONDS = 10, 120


@dataclass(frozen=True)
class Server:
    host: str
    port: str
    password: str

    @classmethod
    def from_environment(cls) -> "Server":
        """MPD_HOST is a host or a socket, perhaps after a password and @, as for mpc."""
        given = os.environ.get("MPD_HOST", "")
        password, at, host = given.partition("@")
        if not (password and at):
            password, host = "", given
        return cls(host, os.environ.get("MPD_PORT", ""), password)

    def __str__(self) -> str:
        return f"MPD on {self.host or 'this machine'}"


def _track(status: dict[str, Any], song: dict[str, Any]) -> Track:
    title, station = as_text(song.get("title")), as_text(song.get("name"))
    # A radio station sends its own name, and the artist as a part of the title.
    return Track(STATES.get(status.get("state", ""), STOPPED),
                 title or station or name_of_file(as_text(song.get("file"))),
                 as_text(song.get("artist") or song.get("albumartist")) or station * bool(title),
                 as_text(song.get("album")), as_number(status.get("elapsed")) or 0,
                 time.monotonic(), as_number(status.get("duration")) or 0,
                 as_volume(status.get("volume")))


def follow_mpd(server: Server, report: Report) -> None:
    """Return after a long silence, and raise an exception if the connection fails."""
    from mpd import MPDClient

    client = MPDClient()
    client.timeout, client.idletimeout = ANSWER_SECONDS, IDLE_SECONDS
    is_local = not (server.host or server.port) and os.access(DEFAULT_SOCKET, os.W_OK)
    client.connect(DEFAULT_SOCKET if is_local else server.host or "localhost",
                   server.port or DEFAULT_PORT)
    try:
        if server.password:
            client.password(server.password)
        while True:
            client.command_list_ok_begin()
            client.status()
            client.currentsong()
            report({"mpd": _track(*client.command_list_end())})
            try:
                client.idle("player", "mixer", "playlist")
            except socket.timeout:
                return
    finally:
        with suppress(OSError):
            client.disconnect()
