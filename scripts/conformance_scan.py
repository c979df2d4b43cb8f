"""The part of conformance_limb.py that measures curve-import --limb against the scan, by trimesh."""

import importlib
import io
import re
import shlex
import tempfile
from collections.abc import Iterator
from pathlib import Path

from common import shell
from conformance import verdict
from limb_meshes import Array, Mesh, random_motion, spoilt

REBUILD = "cluster --tol 0.25 | loft"
MOTION = re.compile(r"(?:turned by (\S+)° about (\S+), and|upright, and is) moved by (\S+)")
# libigl ranks the points, which trimesh is too slow to, and trimesh measures so many from each end.
MEASURED = 50
PERCENT_ALLOWED = 0.2


def imported(mesh: Mesh, other: Mesh | None = None) -> tuple[str, str]:
    """The sections of a mesh, aligned to another if one is given, and the command's notes."""
    with tempfile.TemporaryDirectory() as folder:
        mesh.export(Path(folder) / "scan.stl")
        option = ""
        if other is not None:
            other.export(Path(folder) / "other.stl")
            option = "--align-to other.stl"
        notes = shell(f"cd {shlex.quote(folder)}; curve-import --limb scan.stl {option} 2>&1 > sections.csv")
        return (Path(folder) / "sections.csv").read_text(), notes


def reported_motion(notes: str) -> Array:
    numpy, trimesh = map(importlib.import_module, ("numpy", "trimesh"))
    degrees, pivot, shift = MOTION.findall(notes)[0]
    direction = numpy.array((pivot or "0,0,1").split(","), float)
    motion = trimesh.transformations.rotation_matrix(numpy.radians(float(degrees or 0)), direction)
    motion[:3, 3] = numpy.array(shift.split(","), float)
    return motion


def lofted(sections: str) -> Mesh:
    """The open mesh between the rings that cluster and loft make."""
    numpy, trimesh = map(importlib.import_module, ("numpy", "trimesh"))
    rings = io.StringIO(shell(REBUILD, sections))
    rows = numpy.loadtxt(rings, delimiter=",", skiprows=1, usecols=range(4))
    number = numpy.arange(len(rows)).reshape(int(rows[-1, 0]), -1)
    a, b, c, d = number[:-1, :-1], number[:-1, 1:], number[1:, 1:], number[1:, :-1]
    faces = numpy.concatenate([numpy.dstack([a, b, c]), numpy.dstack([a, c, d])]).reshape(-1, 3)
    return trimesh.Trimesh(rows[:, 1:], faces, process=False)


def extreme_distances(points: Array, target: Mesh) -> Array:
    """The distances to a mesh of the points that are nearest to it, and of those that are farthest."""
    numpy, trimesh, igl = map(importlib.import_module, ("numpy", "trimesh", "igl"))
    vertices, faces = numpy.array(target.vertices), numpy.array(target.faces)
    order = numpy.argsort(igl.point_mesh_squared_distance(points, vertices, faces)[0])
    return trimesh.proximity.closest_point(target, points[[*order[:MEASURED], *order[-MEASURED:]]])[1]


def farthest(source: Mesh, target: Mesh) -> float:
    """The greatest distance from the vertices and the centres of the faces of one mesh to another."""
    points = importlib.import_module("numpy").concatenate([source.vertices, source.triangles_center])
    return float(extreme_distances(points, target).max())


def volume(mesh: Mesh) -> float:
    """By the divergence theorem, with a field to which level openings add nothing."""
    return abs(float((mesh.triangles_center[:, 0] * mesh.face_normals[:, 0] * mesh.area_faces).sum()))


def below(mesh: Mesh, z: float) -> Mesh:
    trimesh = importlib.import_module("trimesh")
    vertices, faces, _ = trimesh.intersections.slice_faces_plane(
        mesh.vertices, mesh.faces, [0, 0, -1], [0, 0, z]
    )
    return trimesh.Trimesh(vertices, faces, process=False)


def check_loft(name: str, given: Mesh, truth: Mesh, allowed: float) -> bool:
    """truth is the clean scan in millimetres, where the given one lies. Only a reported brim is excused."""
    sections, notes = imported(given)
    loft = lofted(sections)
    whole = truth.copy().apply_transform(reported_motion(notes))
    has_brim = "the brim is not level" in notes
    scan = below(whole, loft.bounds[1, 2]) if has_brim else whole

    out, back = farthest(loft, whole), farthest(scan, loft)
    change = 100 * (volume(loft) / volume(scan) - 1)
    text = f"{name}: loft to scan {out:.3f} mm, scan to loft {back:.3f} mm, volume {change:+.3f} %"
    text += ", below the brim" * has_brim
    return verdict(max(out, back) <= allowed and abs(change) <= PERCENT_ALLOWED, text)


def check_alignment(name: str, mesh: Mesh, seed: int) -> bool:
    """Each vertex of a moved copy must come to where that of the scan itself does."""
    numpy = importlib.import_module("numpy")
    moved = mesh.copy().apply_transform(random_motion(seed))
    own = mesh.copy().apply_transform(reported_motion(imported(mesh)[1]))
    moved.apply_transform(reported_motion(imported(moved, mesh)[1]))
    distance = numpy.linalg.norm(moved.vertices - own.vertices, axis=1).max()
    return verdict(distance < 0.1, f"{name}: a moved copy is aligned to within {distance:.4f} mm")


def check_scan(name: str, mesh: Mesh, seed: int = 1) -> Iterator[bool]:
    yield check_loft(name, mesh, mesh, 0.75)
    moved = mesh.copy().apply_transform(random_motion(seed))
    yield check_loft(f"{name}, spoilt", spoilt(mesh, seed), moved, 1.0)
    yield check_alignment(name, mesh, seed)
