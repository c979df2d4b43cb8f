#!/usr/bin/env python3
"""Carve limbs in LinuxCNC's interpreter, and measure the ball's centres against the surfaces.

Usage: scripts/conformance_limb.py [SAMPLES]

The moves that rs274 prints are turned back into ball centres. They must be 6 +- 0.1 mm from the lofted
rings' mesh, 6 +- 0.05 mm from the ruled surface between those rings, and 6 +- 1.5875 mm from the mirrored
source. libigl measures the distances.

With SAMPLES, a folder that holds limb/Example.AOP and limb/ampscan_stl_file.stl, those two are tried as
well.

Scans, clean and spoilt, also go through curve-import --limb. conformance_scan.py measures those.
"""

import cmath
import csv
import importlib
import math
import shlex
import struct
import sys
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path

import conformance_scan
from common import build, install, shell
from conformance import interpret, verdict
from limb_meshes import plain_thigh, stump

BALL = 6.0
SIXTEENTH = 1.5875
# On Example.AOP, either diagonal of a twisted patch is up to 0.12 mm off the ruled surface that the patch
# spans. Cutting it into so many parts each way leaves a sixteenth of that.
RULED_PARTS = 4
REBUILD = "cluster --tol 0.5 | loft --step 2 --around 180"
CUT = f"carve --ball {BALL} --pitch 3 | post-gcode --rotary --dialect linuxcnc --feed 2000"

Point = Sequence[float]
Triangle = Sequence[Point]


def rings(stream: str) -> list[list[Point]]:
    paths = groupby(csv.DictReader(stream.splitlines()), key=lambda row: row["path"])
    return [[[float(row[axis]) for axis in "xyz"] for row in rows] for _, rows in paths]


def skin(stream: str, parts: int = 1) -> list[Triangle]:
    """The open mesh between rings whose points are in line, with each patch cut into parts each way."""
    numpy = importlib.import_module("numpy")
    net = numpy.array(rings(stream))
    for _ in ("along", "round"):
        inner = numpy.linspace(net[:-1], net[1:], parts, endpoint=False, axis=1)
        net = numpy.concatenate([inner.reshape(-1, *net.shape[1:]), net[-1:]]).swapaxes(0, 1)
    return [
        triangle
        for lower, upper in pairwise(net.tolist())
        for (a, b), (c, d) in zip(pairwise(lower), pairwise(upper), strict=True)
        for triangle in ((a, b, d), (a, d, c))
    ]


def distances(points: Sequence[Point], mesh: Sequence[Triangle]) -> tuple[float, float]:
    """The least and the greatest distance from some points to a mesh."""
    numpy, igl = map(importlib.import_module, ("numpy", "igl"))
    corners, faces = numpy.array(mesh).reshape(-1, 3), numpy.arange(3 * len(mesh)).reshape(-1, 3)
    squares = igl.point_mesh_squared_distance(numpy.array(points), corners, faces)[0]
    return math.sqrt(squares.min()), math.sqrt(squares.max())


def centres(rs274: str, program: str) -> Iterator[Point]:
    """Along each move that turns the work. X is z, A the angle, and Z the radius of the tip."""
    for move in interpret(rs274, program):
        for t in (0.0, 0.25, 0.5, 0.75) if move.feed and move.a[0] != move.a[1] else ():
            along, tip, angle = (start + t * (end - start) for start, end in (move.x, move.z, move.a))
            centre = cmath.rect(tip + BALL, math.radians(angle))
            yield centre.real, centre.imag, along


def check_carving(rs274: str, name: str, sections: str, source: str) -> Iterator[bool]:
    """sections go down the pipe, and source is the true surface, as rings."""
    lofted = shell(f"xform --mirror x | {REBUILD}", sections)
    points = list(centres(rs274, shell(CUT, lofted, quiet=True)))
    mirrored = [[(-x, y, z) for x, y, z in triangle] for triangle in skin(source)]
    for what, mesh, allowed in (
        ("lofted surface", skin(lofted), 0.1),
        ("same, with its patches ruled", skin(lofted, RULED_PARTS), 0.05),
        ("mirrored source", mirrored, SIXTEENTH),
    ):
        low, high = distances(points, mesh)
        good = BALL - allowed <= low and high <= BALL + allowed
        yield verdict(good, f"{name}: the centres are {low:.4f} to {high:.4f} mm from the {what}")


def check_scan(file: Path) -> bool:
    """A scan, sliced, clustered and lofted, must be within 1/16 inch of its mesh, both ways."""
    mesh = [(row[3:6], row[6:9], row[9:12]) for row in struct.iter_unpack("<12fH", file.read_bytes()[84:])]
    lofted = shell(f"curve-import --slice 4 --outermost {shlex.quote(str(file))} | {REBUILD}", quiet=True)
    points = [point for ring in rings(lofted) for point in ring]
    low, high = points[0][2] + 10, points[-1][2] - 10
    vertices = [corner for triangle in mesh for corner in triangle]
    out, back = (
        distances([point for point in some if low <= point[2] <= high], other)[1]
        for some, other in ((points, mesh), (vertices, skin(lofted)))
    )
    text = (
        f"{file.name}: the loft is within {out:.4f} mm of the mesh, and the mesh within {back:.4f} mm of it"
    )
    return verdict(max(out, back) <= SIXTEENTH, text)


def main() -> int:
    if len(sys.argv) > 2 or (sys.argv[1:] and not Path(sys.argv[1]).is_dir()):
        print(__doc__, file=sys.stderr)
        return 2
    build()
    install("libigl==2.6.3", "trimesh", "rtree", "scipy==1.17.1")
    rs274 = shell("scripts/get-rs274 target/linuxcnc").strip()
    # The table has 12 points a section, so its true surface is the spline through all of them.
    table = shell("xform tests/data/limb.csv")
    results: list[bool] = []
    results += check_carving(rs274, "limb.csv", table, shell("loft --step 1 --around 360", table))
    results += conformance_scan.check_scan("our stump", stump(80, 90))
    results += conformance_scan.check_scan("our thin arm", stump(80, 90, length=160, radius=20))
    thigh = plain_thigh()
    results.append(conformance_scan.check_loft("our plain thigh", thigh, thigh, 0.75))
    for folder in (Path(name).resolve() / "limb" for name in sys.argv[1:]):
        example = shell(f"curve-import {shlex.quote(str(folder / 'Example.AOP'))}")
        results += check_carving(rs274, "Example.AOP", example, example)
        results.append(check_scan(folder / "ampscan_stl_file.stl"))
        for name in ("ampscan_stl_file.stl", "provel_test_stl_file.stl"):
            mesh = importlib.import_module("trimesh").load(folder / name)
            results += conformance_scan.check_scan(name, mesh)
    print(f"limb conformance: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
