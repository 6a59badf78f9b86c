# SPDX-License-Identifier: GPL-2.0-only
"""Unpacks Debian packages of any architecture, without root and without installing them."""

import platform
import re
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .host import RigError, cache_dir, locked, progress, run

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
# Old lists name versions that have left the archive.
LISTS_FRESH_SECONDS = 3600


def codename() -> str:
    return platform.freedesktop_os_release().get("VERSION_CODENAME", "unknown")


def sources() -> str:
    """The machine's own Debian mirrors, as a sources.list."""
    targets = run("apt-get", "indextargets", "--no-release-info", "--format",
                  "$(REPO_URI) $(RELEASE) $(COMPONENT)", "Created-By: Packages")
    wanted = re.compile(rf"\S+ ({codename()}|(old)*stable)(-updates|-security)? main")
    lines = sorted({line for line in targets.splitlines() if wanted.fullmatch(line)})
    if not lines:
        raise RigError(f"apt's configuration names no Debian mirror for {codename()}")
    return "".join(f"deb [signed-by={KEYRING}] {line}\n" for line in lines)


class Archive:
    """Debian's archive, seen through a private apt state that also knows arm64."""

    def __init__(self, state: Path) -> None:
        self.state = state
        self.config = state / "apt.conf"
        self.update_error = ""

    def update(self) -> None:
        stamp = self.state / "updated"
        if stamp.exists() and time.time() - stamp.stat().st_mtime < LISTS_FRESH_SECONDS:
            return
        progress("Reading Debian's package lists")
        for folder in ("lists/partial", "archives/partial", "empty"):
            (self.state / folder).mkdir(parents=True, exist_ok=True)
        (self.state / "status").touch()
        (self.state / "sources.list").write_text(sources())
        host = run("dpkg", "--print-architecture").strip()
        self.config.write_text(f"""
            #clear APT::Update;
            #clear APT::Architectures;
            #clear APT::Default-Release;
            APT::Architectures {{ "{host}"; "arm64"; }};
            Acquire::Languages "none";
            Acquire::Retries "3";
            Acquire::GzipIndexes "false";
            Acquire::IndexTargets::deb::DEP-11::DefaultEnabled "false";
            Dir::State "{self.state}";
            Dir::State::status "{self.state}/status";
            Dir::Cache "{self.state}";
            Dir::Cache::pkgcache "pkgcache.bin";
            Dir::Etc::sourcelist "{self.state}/sources.list";
            Dir::Etc::sourceparts "{self.state}/empty";
        """)
        try:
            run("apt-get", "-c", self.config, "update", "--error-on=any")
            stamp.touch()
        except RigError as error:
            # Another vendor's repository for the same release fails Debian's keyring,
            # which matters only if a package then proves to be missing.
            self.update_error = str(error)

    def dependency(self, package: str, prefix: str) -> str:
        """The name of the package that `package` depends on and that starts with `prefix`."""
        with self._explained():
            record = run("apt-cache", "-c", self.config, "show", "--no-all-versions", package)
        found = re.search(rf"^Depends:.*? ({re.escape(prefix)}[^\s,:]*)", record, re.MULTILINE)
        if not found:
            raise RigError(f"{package} depends on no {prefix}* package")
        return found[1]

    def unpack(self, folder: Path, *packages: str) -> None:
        for package in packages:
            progress(f"Fetching {package}")
            with tempfile.TemporaryDirectory(dir=folder) as downloads, self._explained():
                run("apt-get", "-c", self.config, "download", package, cwd=Path(downloads))
                run("dpkg-deb", "-x", next(Path(downloads).glob("*.deb")), folder)

    def unpack_with_dependencies(self, root: Path, *packages: str) -> None:
        """Unpack arm64 packages, keeping the links of a merged /usr."""
        progress(f"Fetching {' '.join(packages)} for the guest")
        with tempfile.TemporaryDirectory(dir=root.parent) as downloads, self._explained():
            run("apt-get", "-c", self.config, "-o", "APT::Architecture=arm64",
                "-o", "Dir::Cache::pkgcache=", "-o", f"Dir::Cache::archives={downloads}",
                "-o", "APT::Sandbox::User=root", "install", "--download-only", "--yes",
                "--no-install-recommends", *packages)
            for package in sorted(Path(downloads).glob("*.deb")):
                run("sh", "-c", 'dpkg-deb --fsys-tarfile "$1" |'
                    ' tar -x --keep-directory-symlink -C "$2"', "sh", package, root)

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except RigError as error:
            raise RigError(f"{error}{self.update_error}") from None


@contextmanager
def archive() -> Iterator[Archive]:
    state = cache_dir() / f"apt-{codename()}"
    with locked(state):
        opened = Archive(state)
        opened.update()
        yield opened
