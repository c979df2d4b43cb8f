#!/usr/bin/env python3
"""Rectify limbs, and measure the results with trimesh.

Usage: scripts/conformance_socket.py [SCAN...]

A clearance of 6 and one of -3 must be right to 0.25 mm everywhere below the rim, tip included. A change
of volume by -4 % must be right to 0.1 %, over all and between two heights. It tries the limb recipe's
scan, and any AOP files or meshes in millimetres that are named.
"""

import importlib
import shlex
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from common import ROOT, build, install, shell
from conformance import verdict
from conformance_scan import extreme_distances

RECIPE_SCAN = ROOT / "scripts/recipes/stump.obj"
CLEARANCES = (6.0, -3.0)
CLEARANCE_ALLOWED = 0.25
PERCENT = -4.0
PERCENT_ALLOWED = 0.1

# trimesh has no type stubs.
Mesh = Any


def lofted(sections: str, options: str) -> Mesh:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "solid.stl"
        shell(f"loft {options} | curve-export --to stl -o {shlex.quote(str(file))}", sections)
        return importlib.import_module("trimesh").load_mesh(file)


def without_lid(solid: Mesh) -> Mesh:
    """The solid, less the flat face across its rim."""
    is_below_rim = solid.triangles[:, :, 2].min(axis=1) < solid.bounds[1][2]
    return solid.submesh([is_below_rim.nonzero()[0]], append=True)


def distances(skin: Mesh, other: Mesh) -> Any:  # noqa: ANN401
    """The extreme distances to another mesh, from all the corners and the middles of the edges and faces."""
    middles = skin.vertices[skin.edges_unique].mean(axis=1)
    points = importlib.import_module("numpy").vstack([skin.vertices, middles, skin.triangles_center])
    return extreme_distances(points, other)


def check_clearance(name: str, sections: str, limb: Mesh, clearance: float) -> bool:
    socket = lofted(sections, f"--step 2 --clearance {clearance}")
    gaps = distances(without_lid(socket), without_lid(limb))
    is_right_side = (socket.volume - limb.volume) * clearance > 0
    good = socket.is_watertight and is_right_side and abs(gaps - abs(clearance)).max() <= CLEARANCE_ALLOWED
    return verdict(good, f"{name}: a clearance of {clearance:g} is {gaps.min():.3f} to {gaps.max():.3f} mm")


def check_volume(name: str, sections: str, limb: Mesh) -> Iterator[bool]:
    low, high = limb.bounds[:, 2]
    middle = f"{low + (high - low) / 4},{high - (high - low) / 4}"
    for what, heights, before in (
        ("all", "", limb.volume),
        ("the middle half", f",{middle}", lofted(sections, f"--trim {middle}").volume),
    ):
        percent = 100 * (lofted(sections, f"--volume {PERCENT}{heights}").volume - limb.volume) / before
        good = abs(percent - PERCENT) <= PERCENT_ALLOWED
        yield verdict(good, f"{name}: the volume of {what} changes by {percent:.4f} %")


def check(scan: Path) -> Iterator[bool]:
    option = "" if scan.suffix.lower() == ".aop" else "--limb"
    if scan == RECIPE_SCAN:
        option += " --units m"
    sections = shell(f"curve-import {option} {shlex.quote(str(scan))} | cluster --tol 0.25", quiet=True)
    limb = lofted(sections, "")
    for clearance in CLEARANCES:
        yield check_clearance(scan.name, sections, limb, clearance)
    yield from check_volume(scan.name, sections, limb)


def main() -> int:
    scans = [RECIPE_SCAN, *(Path(name).resolve() for name in sys.argv[1:])]
    if not all(scan.is_file() for scan in scans):
        print(__doc__, file=sys.stderr)
        return 2
    build()
    install("libigl==2.6.3", "trimesh", "rtree", "scipy==1.17.1")
    results = [result for scan in scans for result in check(scan)]
    print(f"socket conformance: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
