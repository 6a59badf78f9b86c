# SPDX-License-Identifier: GPL-2.0-only
"""Runs dt-schema's tools on the binding, and on nodes that claim to follow it."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from . import fdt
from .host import ROOT, RigError, run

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


def printed(*command: str | Path) -> str:
    """The tools report on stderr, and most exit with 0 whatever they found."""
    return run("sh", "-c", '"$@" 2>&1', "sh", *command)


def validate(folder: Path, blobs: Sequence[Path]) -> str:
    processed = folder / "processed.json"
    if errors := printed("dt-mk-schema", "--json", "--outfile", processed, BINDING.parent):
        raise RigError(errors)
    return printed("dt-validate", "--schema", processed, *blobs)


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
        examples = fdt.compile_to(Path(name) / "examples.dtb", run("dt-extract-example", BINDING))
        return (printed("dt-doc-validate", "--url-path", BINDING.parent, BINDING)
                or validate(Path(name), [examples]))
