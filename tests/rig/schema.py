# SPDX-License-Identifier: GPL-2.0-only
"""Runs dt-schema's tools on the binding, and on nodes that claim to follow it."""

import sys
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from . import debian, fdt
from .host import ROOT, RigError, cached, run

BINDING = ROOT / "dt-bindings/noritake,vfd.yaml"
# Surroundings in which dt-schema's own rules find nothing. Nodes may refer to &gpio and &vcc.
FRAME = """/dts-v1/;
/ {
    compatible = "test"; model = "test"; #address-cells = <1>; #size-cells = <1>;
    interrupt-parent = <&gpio>;
    gpio: gpio { gpio-controller; #gpio-cells = <2>;
                 interrupt-controller; #interrupt-cells = <2>; };
    vcc: supply { };
    host { #address-cells = <1>; #size-cells = <0>; display { %s }; };
};
"""


def _fetch(folder: Path) -> None:
    # Debian 13 has no dt-schema, and a jsonschema too new for that of Debian 12.
    with debian.archive("bookworm") as archive:
        archive.unpack(folder, "dt-schema", "python3-jsonschema")


def tool(name: str) -> list[str | Path]:
    """The command that starts one of dt-schema's tools."""
    usr = cached("dt-schema-bookworm", _fetch) / "usr"
    # Python 3.12 warns of escapes in the tools' own source, which says nothing of the binding.
    return ["env", f"PYTHONPATH={usr}/lib/python3/dist-packages", sys.executable,
            "-Wignore::SyntaxWarning", usr / "bin" / name]


def printed(*command: str | Path) -> str:
    """The tools report on stderr, and most exit with 0 whatever they found."""
    return run("sh", "-c", '"$@" 2>&1', "sh", *command)


def validate(folder: Path, blobs: Sequence[Path]) -> str:
    processed = folder / "processed.json"
    if errors := printed(*tool("dt-mk-schema"), "--json", "--outfile", processed, BINDING.parent):
        raise RigError(errors)
    return printed(*tool("dt-validate"), "--schema", processed, *blobs)


def findings(bodies: Sequence[str]) -> list[str]:
    """What is wrong with each display node, given as the source between its braces."""
    with TemporaryDirectory() as name:
        folder = Path(name)
        blobs = [fdt.compile_to(folder / f"{number}.dtb", FRAME % body)
                 for number, body in enumerate(bodies)]
        report = validate(folder, blobs)
    found = dict.fromkeys(map(str, blobs), "")
    for line in report.splitlines():
        blob, _, message = line.partition(": ")
        if blob in found:
            found[blob] += f"{message}\n"
        elif not line.startswith("\t"):
            raise RigError(f"dt-validate printed:\n{report}")
    return list(found.values())


def check() -> str:
    """What is wrong with the binding itself and its examples."""
    with TemporaryDirectory() as name:
        source = run(*tool("dt-extract-example"), BINDING)
        examples = fdt.compile_to(Path(name) / "examples.dtb", source)
        return (printed(*tool("dt-doc-validate"), "--url-path", BINDING.parent, BINDING)
                or validate(Path(name), [examples]))
