#!/usr/bin/env python3
"""Read our STEP files with OpenCASCADE.

Usage: scripts/conformance_step.py [SAMPLES]

Each surface must be a valid shape, pass within the tolerance of the points that `loft` writes, and, if it is
a solid, have the volume of a fine mesh to 0.3 %. Curves must have the lengths that `curve-info` gives. With
SAMPLES, real airfoils and a real scan are tried too.
"""

import csv
import importlib
import random
import shlex
import struct
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from common import build, install, shell
from conformance import verdict

TOLERANCE = 0.01
VOLUME_SHARE = 0.003
POINTS_TRIED = 300
HALVINGS = 50

NACA = "curve-import scripts/recipes/naca2412.dat | xform --close"
HALF_HULL = (
    "printf '%s\\n' path,x,y,z,corner a,0,0,0,1 a,150,0,0,1 a,340,150,0,1 a,400,500,0,1"
    " b,0,-40,1000,1 b,280,0,1000,1 b,540,150,1000,1 b,600,500,1000,1"
    " c,0,20,2500,1 c,90,80,2500,1 c,200,220,2500,1 c,300,560,2500,1"
)
WEDGES = (
    "for level in 0,0.4 30,0 60,0.4; do z=${level%,*} w=${level#*,};"
    " printf '%s\\n' path,x,y,z,corner w$z,{50\\,$w,0\\,5,0\\,-5,50\\,-$w,50\\,$w},$z,1; done"
)

Point = tuple[float, float, float]


def occ(name: str) -> Any:  # noqa: ANN401
    """A class of OpenCASCADE, whose module is the start of its name."""
    return getattr(importlib.import_module(f"OCP.{name.split('_')[0]}"), name)


def read(step: str) -> Any:  # noqa: ANN401
    with tempfile.NamedTemporaryFile("w", suffix=".step") as file:
        file.write(step)
        file.flush()
        reader = occ("STEPControl_Reader")()
        reader.ReadFile(file.name)
    reader.TransferRoots()
    return reader.OneShape()


def parts(shape: object, kind: str) -> Iterator[Any]:
    explorer = occ("TopExp_Explorer")(shape, getattr(occ("TopAbs_ShapeEnum"), f"TopAbs_{kind}"))
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def level_curve(surface: Any, z: float) -> Any:  # noqa: ANN401
    """The curve of a face that is at z, or nearest to it. A face rises with its second parameter."""
    u, _, low, high = surface.Bounds()
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        if surface.Value(u, middle).Z() < z:
            low = middle
        else:
            high = middle
    return surface.VIso(high)


def distance(curve: Any, point: Point) -> float:  # noqa: ANN401
    place = occ("gp_Pnt")(*point)
    feet = occ("GeomAPI_ProjectPointOnCurve")(place, curve)
    to_ends = [place.Distance(end) for end in (curve.StartPoint(), curve.EndPoint())]
    return float(min(to_ends + [feet.Distance(foot + 1) for foot in range(feet.NbPoints())]))


def farthest(shape: object, points: list[Point]) -> float:
    """The greatest distance of a point from the shape's curved faces, at the point's own z."""
    surfaces = [occ("BRep_Tool").Surface_s(occ("TopoDS").Face(face)) for face in parts(shape, "FACE")]
    curved = [surface for surface in surfaces if "Plane" not in type(surface).__name__]
    return max(min(distance(level_curve(face, point[2]), point) for face in curved) for point in points)


def volume(shape: object) -> float:
    properties = occ("GProp_GProps")()
    occ("BRepGProp").VolumePropertiesGK_s(shape, properties, 1e-3, False, False)
    return float(properties.Mass())


def mesh_volume(sections: str, height: float) -> float:
    with tempfile.NamedTemporaryFile() as file:
        shell(f"loft --step {height / 200} --around 720 | curve-export --to stl -o {file.name}", sections)
        triangles = Path(file.name).read_bytes()[84:]
    total = 0.0
    for ax, ay, az, bx, by, bz, cx, cy, cz in struct.iter_unpack("<12x9f2x", triangles):
        total += ax * (by * cz - bz * cy) - ay * (bx * cz - bz * cx) + az * (bx * cy - by * cx)
    return total / 6


def check_surface(name: str, script: str, *, is_open: bool = False) -> bool:
    sections = shell(script, quiet=True)
    step = shell(f"curve-export --to step --surface --tol {TOLERANCE}", sections)
    shape = read(step)
    rings = shell(f"loft {'--open' if is_open else ''}", sections)
    points = [(float(row["x"]), float(row["y"]), float(row["z"])) for row in csv.DictReader(rings.split())]
    apart = farthest(shape, random.Random(1).sample(points, POINTS_TRIED))

    # The reader widens a tolerance where it has to mend a gap.
    gap = occ("ShapeAnalysis_ShapeTolerance")().Tolerance(shape, 1)
    solids = len(list(parts(shape, "SOLID")))
    is_valid = occ("BRepCheck_Analyzer")(shape).IsValid() and solids == (not is_open) and gap < 1e-4
    text = f"{len(list(parts(shape, 'FACE')))} faces, {len(step) // 1000} kB, {apart:.4f} from loft"
    error = 0.0
    if not is_open:
        error = volume(shape) / mesh_volume(sections, points[-1][2] - points[0][2]) - 1
        text += f", volume {100 * error:+.3f} %"
    is_good = is_valid and apart <= TOLERANCE and abs(error) <= VOLUME_SHARE
    return verdict(is_good, f"{name}: {'valid' if is_valid else f'INVALID, gap {gap}'}, {text}")


def check_curves(name: str, script: str, unit: str = "mm", millimetres: float = 1) -> bool:
    paths = shell(script, quiet=True)
    shape = read(shell(f"curve-export --to step --units {unit}", paths))
    length = 0.0
    for edge in parts(shape, "EDGE"):
        curve = occ("BRepAdaptor_Curve")(occ("TopoDS").Edge(edge))
        length += occ("GCPnts_AbscissaPoint").Length_s(curve, 1e-9)
    report = csv.DictReader(shell("curve-info --summary", paths).splitlines())
    error = length / (millimetres * sum(float(row["length"]) for row in report)) - 1
    is_valid = occ("BRepCheck_Analyzer")(shape).IsValid()
    return verdict(is_valid and abs(error) < 1e-5, f"{name}: its length is off by {error:.0e}")


def wing(root: str, tip: str) -> str:
    root += " | xform --scale 250 --translate 0,0,0"
    tip += " | xform --scale 150 --rotate -3 --translate 40,0,600"
    return f"xform <({root} | wf-fit) <({tip} | wf-fit)"


def checks(samples: Path | None) -> Iterator[bool]:
    yield check_surface("wing", wing(NACA, NACA))
    yield check_surface("limb", "cluster --tol 0.5 tests/data/limb.csv")
    yield check_surface(
        "stump with a tip", "curve-import --limb scripts/recipes/stump.obj | cluster --tol 0.25"
    )
    yield check_surface("chined hull", f"{HALF_HULL} | xform --mirror-join x")
    yield check_surface("half hull", HALF_HULL, is_open=True)
    yield check_surface("an edge that is sharp halfway", WEDGES)

    yield check_curves("airfoil", f"{NACA} | xform --scale 200 | wf-fit")
    yield check_curves("drawing", "curve-import scripts/recipes/plywood.dxf")
    yield check_curves("drawing in inches", "curve-import scripts/recipes/tag.svg", "in", 25.4)
    name = shlex.quote('"a\');#1=\\ \N{DEGREE SIGN}"')
    helix = f"printf '%s\\n' path,x,y,z,bulge {name},{{9\\,0\\,0\\,1,-9\\,0\\,4\\,-3,0\\,0\\,4\\,}}"
    yield check_curves("helix with an awkward name", helix)

    if samples:
        root, tip = (
            f"curve-import {shlex.quote(str(samples / 'airfoil' / name))} | xform --close"
            for name in ("clarky.dat", "e387.dat")
        )
        yield check_surface("Clark Y to E387", wing(root, tip))
        scan = shlex.quote(str(samples / "limb/ampscan_stl_file.stl"))
        yield check_surface("scanned limb", f"curve-import --limb {scan} | cluster --tol 0.25")


def main() -> int:
    install("cadquery-ocp-novtk")
    build()
    results = list(checks(Path(sys.argv[1]).resolve() if sys.argv[1:] else None))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
