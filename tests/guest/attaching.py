# SPDX-License-Identifier: GPL-2.0-only
"""Runs `vfdctl attach` from the checkout, in a guest that has Debian's Python under /mnt."""

import itertools

from rig import userland

PACKAGES = ["kmod", "python3"]
VFDCTL = "chroot /mnt python3 /tmp/scripts/vfdctl"
TIMEOUT_SECONDS = 120
_numbers = itertools.count()


def set_up(guest):
    guest.put("/tmp/scripts.tar", userland.checkout(guest.folder))
    guest.run("tar -xf /tmp/scripts.tar -C /tmp && mkdir -p /dev/pts /mnt/lib/modules &&"
              " mount -t devpts none /dev/pts && mount --bind /dev/pts /mnt/dev/pts &&"
              " mount --bind /lib/modules /mnt/lib/modules", 600)


class Attach:
    """A `vfdctl attach` in the background. The constructor waits until the panel exists."""

    def __init__(self, guest, arguments):
        self.guest, self.out = guest, f"/tmp/attach{next(_numbers)}"
        guest.run(f"({VFDCTL} attach {arguments} & echo $! >{self.out}.pid; wait $!;"
                  f" echo status $?) >{self.out} 2>&1 &")
        guest.expect(self.out, "until Ctrl-C", TIMEOUT_SECONDS)
        self.pid = guest.read(f"{self.out}.pid")
        self.fb, _, self.card = guest.read(self.out).rpartition(" is ")[2].split(",")[0].split()

    def ended(self):
        """Wait until vfdctl has ended. Return its output and its exit status."""
        self.guest.expect(self.out, "status ", TIMEOUT_SECONDS)
        said, _, status = self.guest.read(self.out).rpartition("status ")
        assert "Traceback" not in said, said
        return said, int(status)

    def kill(self, signal="TERM"):
        self.guest.run(f"kill -{signal} {self.pid}")
        return self.ended()
